"""Starts a real server and drives it in Chromium. Shared by the browser tests and the benchmarks."""

import contextlib
import os
import re
import shutil
import subprocess
import sys

from playwright.sync_api import expect

from almlab.components.web.drawing import names_of
from almlab.pages import model_pages

PAGES = {page.name: page for page in model_pages()}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"]
LAPTOP = {"width": 1366, "height": 768}
COMMAND = [sys.executable, "-c", "import sys; from almlab.cli import main; sys.exit(main())"]

expect.set_options(timeout=20_000)

# Dash takes a few turns of the event loop from a click to its request, so the page must be quiet for several frames.
_COUNT_REQUESTS = """window.inFlight = 0;
const plainFetch = fetch;
window.fetch = (...given) => {
    inFlight++;
    const answer = plainFetch(...given);
    answer.then((own) => own.clone().arrayBuffer()).catch(() => {}).finally(() => inFlight--);
    return answer;
};"""
_SETTLED = """async () => {
    const find = (selector) => document.querySelector(selector);
    for (let quiet = 0, end = Date.now() + 60000; quiet < 5; ) {
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 4)));
        const busy = find(`.dash-graph--pending, .chart:not(:has(.main-svg)), .doing:not([hidden]), .collapsing,
            :is(.slider-line, .timeline):not(:has([role=slider]))`);
        quiet = !inFlight && !busy && find('[data-status="ready"]') ? quiet + 1 : 0;
        if (Date.now() > end) throw new Error(`${find("[data-status]")?.dataset.status}: ${busy?.className}`);
    }
}"""


def find_chromium():
    """The headless shell is Chromium without its windows, and starts pages faster."""
    usual = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "msedge"]
    names = [os.environ.get("ALMLAB_CHROMIUM"), *usual]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextlib.contextmanager
def running_server(*options, port=0, command=COMMAND, **popen):
    """Yields the server's address, without the final slash."""
    command = [*command, "serve", "--no-browser", "--port", str(port), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **popen) as process:
        try:
            yield next(found[0] for line in process.stdout if (found := re.search(r"http://\S+", line))).rstrip("/")
        finally:
            process.kill()


class Visitor:
    """One person's browser tab. `faults` collects console errors and requests to other hosts."""

    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.add_init_script(_COUNT_REQUESTS)
        page.on("request", lambda request: self._is_local(request.url) or self.faults.append(request.url))

    def _is_local(self, url):
        return url.startswith((self.address, "data:", "blob:"))

    def open(self, path):
        self.page.goto(path if path.startswith("http") else self.address + path)
        return self.settle()

    def settle(self):
        """Waits until everything in view shows the current values."""
        self.page.wait_for_selector("[data-status]", timeout=60_000)
        self.page.evaluate(_SETTLED)
        return self

    def control(self, name):
        """A parameter's control, with its group unfolded."""
        control = self.page.locator(f'.control[data-names~="{name}"]').first
        if not control.is_visible():
            page = PAGES[self.page.locator("[data-model]").get_attribute("data-model")]
            group = next(group for group in page.groups if name in names_of(page, group))
            self.page.locator(".accordion-button.collapsed").get_by_text(group.title, exact=True).click()
            self.settle()
        return control

    def type(self, name, text, position=0):
        box = self.control(name).locator("input[type=text]").nth(position)
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def value(self, name, position=0):
        return self.control(name).locator("input[type=text]").nth(position).input_value()

    def drag(self, name, start, end, *, position=0, steps=10, pause_ms=30):
        """Drags a slider between two fractions of its length."""
        slider = self.control(name).locator(".dash-slider-root").nth(position)
        slider.scroll_into_view_if_needed()
        box = slider.bounding_box()
        for step in range(steps + 1):
            fraction = start + (end - start) * step / steps
            self.page.mouse.move(box["x"] + 0.1 + (box["width"] - 0.2) * fraction, box["y"] + box["height"] / 2)
            if step == 0:
                self.page.mouse.down()
            self.page.wait_for_timeout(pause_ms)
        self.page.mouse.up()
        return self.settle()

    def click(self, label, role="button"):
        leaving = self.page.query_selector("#model-page") if role == "link" else None
        self.page.get_by_role(role, name=label, exact=True).click()
        if leaving:
            leaving.wait_for_element_state("hidden")
        return self.settle()

    def tab(self, title):
        return self.click(title, "tab")

    def preset(self, name):
        self.page.get_by_label("Start from").select_option(name)
        return self.settle()

    def panel(self, name):
        """A panel, scrolled into view and up to date."""
        panel = self.page.locator(f'[data-panel="{name}"]')
        panel.evaluate(
            """node => { node.scrollIntoView({block: "center", behavior: "instant"});
                return new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))); }"""
        )
        self.settle()
        return panel

    def series(self, panel):
        """What a chart shows: each trace's y values, by name."""
        chart = self.panel(panel).locator(".js-plotly-plot")
        return chart.evaluate("node => Object.fromEntries(node.data.map(trace => [trace.name, trace.y]))")

    def offer_file(self, path):
        """Opens the dialog for the page's first kind of file, and chooses one."""
        if not self.page.get_by_role("dialog").count():
            self.page.locator(".data-box button").first.click()
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name="Choose a file").click()
        chooser.value.set_files(path)
        self.page.wait_for_selector("#matching, .modal .note.tone-bad")
        return self.settle().page.get_by_role("dialog")

    def load_file(self, path, *, columns=None, constants=None, skip_bad_rows=False, button="Load"):
        """Loads a file, matching fields to `columns` and `constants`. Returns the text of its report."""
        dialog = self.offer_file(path)
        for name, column in (columns or {}).items():
            self.field(name).locator("select").first.select_option(label=column)
        for name, constant in (constants or {}).items():
            self.field(name).locator("select").first.select_option(label="One value for all rows…")
            box = self.field(name).locator(".constant > *")
            if box.evaluate("node => node.tagName") == "SELECT":
                box.select_option(constant)
            else:
                box.fill(constant)
                box.blur()
        if skip_bad_rows:
            dialog.get_by_label("Rows that cannot be read").select_option(label="Leave them out")
        self.settle()
        dialog.get_by_role("button", name=button, exact=True).click()
        self.page.wait_for_selector("#drop-zone", timeout=120_000)
        self.settle()
        report = dialog.inner_text()
        self.click("Done")
        return report

    def field(self, name):
        """A field's row in the matching dialog."""
        self.settle().page.locator("details.more-fields").evaluate_all(
            "nodes => nodes.forEach(node => node.open = true)"
        )
        return self.page.locator(f'[data-field="{name}"]')

    def link(self):
        self.page.wait_for_timeout(400)  # the address is written a few times a second at most
        return self.page.url

    @property
    def headline(self):
        return self.page.locator(".headline").inner_text()
