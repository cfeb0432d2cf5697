// Keys, and the buttons that change only how the page is laid out.
(() => {
  const root = document.documentElement;
  const SLIDE_KEYS = { ArrowRight: "1", ArrowLeft: "-1", PageDown: "1", PageUp: "-1" };
  const OWNS_ARROWS = "[role=slider], [role=tab]";
  const isPresenting = () => root.classList.contains("presenting");
  const find = (selector) => document.querySelector(selector);
  const scrollToTop = () => scrollTo({ top: 0, behavior: "instant" });

  function present(on) {
    root.classList.toggle("presenting", on);
    almlab.press("slides", "start");
    scrollToTop();
    find("#result").focus({ preventScroll: true });
  }

  const ROW_PX = 100;

  // When presenting, the charts take the height that the live controls leave.
  const measure = new ResizeObserver(([{ target }]) => {
    if (isPresenting()) root.style.setProperty("--presented-height", `${target.offsetHeight}px`);
  });
  almlab.watchSettings = (side) => {
    if (side) measure.observe(side);
    // A pin, a warning or a long headline pushes them down.
    const charts = isPresenting() ? [...document.querySelectorAll("#pane .panel:nth-child(-n + 2) .chart")] : [];
    const tops = charts.map((chart) => chart.getBoundingClientRect().top + window.scrollY);
    const top = Math.max(...tops.filter((own) => own < tops[0] + ROW_PX));
    if (tops.length && top < innerHeight) root.style.setProperty("--above-charts", `${Math.ceil(top) + 14}px`);
    else root.style.removeProperty("--above-charts");
  };

  /** On a phone the settings are a sheet at the foot of the screen. This is the height that it leaves. */
  const freeHeight = () =>
    innerHeight - (getComputedStyle(find("#settings")).position === "fixed" ? find("#settings").offsetHeight : 0);

  function unfoldDock(unfolded) {
    root.classList.toggle("dock-open", unfolded);
    find("#dock-handle").ariaExpanded = `${unfolded}`;
    // A slider is no use without a chart to watch.
    const { top, bottom } = find("#pane .panel").getBoundingClientRect();
    if (unfolded && top > 0)
      scrollBy({ top: Math.min(top, Math.max(0, bottom + 8 - freeHeight())), behavior: "instant" });
  }

  /** Brings what a lesson's step is about into view: the controls that it moves, and the first row of panels. */
  function spotlight() {
    const [side, card, panel] = ["#settings", ".lesson", "#pane .panel"].map(find);
    if (!card || !panel) return;
    if (side.querySelector(".moved")) unfoldDock(true);
    const marked = [...side.querySelectorAll(".in-lesson")].filter((control) => control.offsetParent);
    if (marked.length) {
      const [frame, { top }, { bottom }] = [side, marked[0], marked.at(-1)].map((node) => node.getBoundingClientRect());
      if (top < frame.top || bottom > frame.bottom)
        side.scrollTop += top - frame.top - Math.max(8, (frame.height - bottom + top) / 2);
    }
    if (getComputedStyle(card).position !== "sticky") return scrollToTop();
    const ceiling = parseFloat(getComputedStyle(card).top) + card.offsetHeight;
    const { top, bottom } = panel.getBoundingClientRect();
    scrollBy({ top: Math.min(bottom + 4 - freeHeight(), top - ceiling), behavior: "instant" });
  }
  almlab.spotlightSoon = () => requestAnimationFrame(() => requestAnimationFrame(spotlight));

  document.addEventListener(
    "keydown",
    (event) => {
      const { key, target } = event;
      if (event.ctrlKey || event.metaKey || event.altKey || !find("#model-page")) return;
      const cell = target.matches(".grid-editor input[type=text]") && target.closest("td");
      const row = cell && { ArrowUp: cell.parentNode.previousSibling, ArrowDown: cell.parentNode.nextSibling }[key];
      const tabs = [...document.querySelectorAll("[role=tab]")];
      const place = tabs.indexOf(target);
      const tab =
        place >= 0 &&
        tabs.at({ ArrowLeft: place - 1, ArrowRight: (place + 1) % tabs.length, Home: 0, End: -1 }[key] ?? Infinity);
      const next = tab || row?.cells?.[cell.cellIndex].querySelector("input");
      if (next) {
        event.preventDefault();
        event.stopPropagation();
        next.focus();
        return tab ? next.click() : next.select();
      }
      if (target.matches("input:not([type=checkbox]), textarea, select") || target.closest(".modal")) return;
      if (key.toLowerCase() === "p" || (key === "Escape" && isPresenting())) return present(!isPresenting());
      // A slider or a tab in focus keeps its arrows. Page Up and Page Down, which clickers send, always step.
      if (!isPresenting() || !SLIDE_KEYS[key] || (key.startsWith("Arrow") && target.matches(OWNS_ARROWS))) return;
      event.preventDefault();
      event.stopPropagation();
      almlab.press("slides", SLIDE_KEYS[key]);
    },
    true,
  );

  // After a drag with the mouse, the arrows go back to the slides.
  document.addEventListener(
    "pointerup",
    () => isPresenting() && document.activeElement.matches(OWNS_ARROWS) && document.activeElement.blur(),
  );

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    if (!event.target.matches(".grid-editor:not(.rule-editor) :is(input, select)") || !/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    const { control, part } = JSON.parse(event.target.id);
    almlab.press(control, `paste:${part}`, text);
  });

  const CLICKS = {
    "#present": () => present(true),
    "#stop-presenting": () => present(false),
    "#dock-handle": () => unfoldDock(!root.classList.contains("dock-open")),
    ".copy-link": (button) => almlab.copyLink(button),
    // dbc.DropdownMenu does not say when it opens.
    "[data-menu] > * > [aria-expanded=false]": (button) =>
      almlab.pressTool(button.closest("[data-menu]").dataset.menu, "open"),
    // Either link would have Dash build the page again, the second without its values.
    ".skip-link": (link, event) => (event.preventDefault(), find(link.hash).focus()),
    ".app-header .nav-link.active": (_, event) => (event.preventDefault(), event.stopPropagation()),
  };
  document.addEventListener(
    "click",
    (event) => {
      for (const [selector, act] of Object.entries(CLICKS))
        if (event.target.closest(selector)) act(event.target.closest(selector), event);
    },
    true,
  );
})();
