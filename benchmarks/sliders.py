"""In Chromium: a key press on a slider against a bare Dash page, repaints in a drag, and the first load's size.

Name pages to measure only those: `sliders.py stress ruin`.
"""

import statistics
import subprocess
import sys
from pathlib import Path

from measuring import report

from playwright.sync_api import sync_playwright

from almlab.pages import model_pages

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from driving import LAPTOP, QUIET, Visitor, find_chromium, running_server

PRESSES = 15
# A slider that changes the charts on the first screen, with the link that opens the page.
SLIDERS = {
    "overview": ("/", "survival_limit"),
    "liquidity": ("/liquidity", "runoff"),
    "rates": ("/rates", "core_share"),
    "income": ("/income", "pass_through"),
    "behaviour": ("/behaviour", "noise"),
    "banks": ("/banks", "shock"),
    "stress": ("/stress?preset=run", "stressed_duration"),
    "terms": ("/terms", "min_cash"),
    "deposits": ("/deposits", "b2"),
    "ruin": ("/ruin", "gamma1"),
    "losses": ("/losses", "probability"),
    "rating": ("/rating", "k4"),
}

TRANSFERRED = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"
# Both pages are timed alike: from the key going down to the frame after a chart was last drawn.
WATCH = """() => {
  if (window.watching) return;
  window.watching = true;
  window.paints = [];
  addEventListener("keydown", (event) => { window.pressed = event.timeStamp; paints.length = 0; }, true);
  // A timer would wait behind Dash's own, which run after the frame has been painted.
  const note = () => scheduler.postTask(() => paints.push(performance.now()), { priority: "user-blocking" });
  const afterFrame = () => requestAnimationFrame(note);
  for (const chart of document.querySelectorAll(".js-plotly-plot")) chart.on("plotly_afterplot", afterFrame);
}"""


def press(page, slider, settle) -> float:
    page.bring_to_front()
    page.evaluate(WATCH)
    slider.focus()
    page.keyboard.press("ArrowLeft")  # always on to a new value, so that no result comes from the cache
    page.wait_for_timeout(400)
    settle()
    page.wait_for_timeout(60)
    return page.evaluate("paints.at(-1) - pressed")


def repaints_in_a_drag(visitor: Visitor, name: str) -> tuple[int, bool]:
    page, slider = visitor.page, visitor.control(name).locator(".dash-slider-root").first
    box = slider.bounding_box()
    page.evaluate(
        """() => { window.dragging = true;
        const charts = [...document.querySelectorAll(".js-plotly-plot")];
        window.repaints = charts.map(() => 0);
        charts.forEach((chart, place) => chart.on("plotly_afterplot", () => (repaints[place] += dragging))); }"""
    )
    page.mouse.move(box["x"] + 0.15 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    start, done = page.evaluate("performance.now()"), 0.0
    while done < 1:
        page.mouse.move(box["x"] + (0.15 + 0.7 * done) * box["width"], box["y"] + box["height"] / 2)
        done = (page.evaluate("performance.now()") - start) / 2000
    repaints = page.evaluate("dragging = false, Math.max(...repaints)")
    page.mouse.up()
    drawn = """() => JSON.stringify([[...document.querySelectorAll('.js-plotly-plot')].slice(0, 2).map(own => own.data),
        document.querySelector('.headline').innerText])"""
    after_drag = visitor.settle().page.evaluate(drawn)
    return repaints, after_drag == visitor.open(visitor.link()).page.evaluate(drawn)


def main(names: list[str]) -> bool:
    assert set(SLIDERS) >= {page.name for page in model_pages()} - {"book"}  # the book has no slider
    command = [sys.executable, str(Path(__file__).with_name("bare_dash.py"))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as yardstick:
        try:
            with running_server() as address, sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
                bare = Visitor(browser.new_page(viewport=LAPTOP), "").page  # watched as ours is
                bare.goto(yardstick.stdout.readline())
                bare.wait_for_function("document.querySelectorAll('.scatterlayer .trace').length === 8")
                return all([measure(browser, address, bare, name) for name in names or SLIDERS])  # noqa: C419
        finally:
            yardstick.kill()


def measure(browser, address: str, bare, name: str) -> bool:
    path, parameter = SLIDERS[name]
    visitor = Visitor(browser.new_page(viewport=LAPTOP), address).open(path)
    size = visitor.page.evaluate(TRANSFERRED)
    # Over a classroom's plain HTTP a browser takes gzip, which is larger than Brotli.
    with browser.new_page(viewport=LAPTOP, extra_http_headers={"Accept-Encoding": "gzip"}) as page:
        with_gzip = Visitor(page, address).open(path).page.evaluate(TRANSFERRED)
    slider = visitor.control(parameter).get_by_role("slider").first
    visitor.drag(parameter, 0.7, 0.7, steps=1)
    times = [
        (press(visitor.page, slider, visitor.settle), press(bare, bare.get_by_role("slider"), lambda: None))
        for _ in range(PRESSES + 2)
    ]
    ours, theirs = (statistics.median(column) for column in zip(*times[2:], strict=True))
    visitor.page.bring_to_front()
    repaints, ends_right = repaints_in_a_drag(visitor, parameter)
    visitor.page.close()
    met = [
        report(
            f"{name}: key press to paint / bare Dash",
            ours / theirs,
            at_most=1.2,
            detail=f"{ours:.0f} / {theirs:.0f} ms",
        ),
        report(
            f"{name}: repaints in a 2 s drag", repaints, at_least=10, detail=f"ends on the last value: {ends_right}"
        ),
        report(f"{name}: first load, MB", size / 1e6, at_most=2.2),
        report(f"{name}: first load with gzip, MB", with_gzip / 1e6, at_most=2.2),
    ]
    return all(met) and ends_right and not visitor.faults


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
