// Presentation mode: no navigation, large type, a few live controls, and the saved scenarios as slides.
import { assign, button, element, iconButton } from "../dom.js";
import { openScenario, savedScenarios } from "../saved-scenarios.js";
import { thisBrowser } from "../storage.js";
import { addTool } from "../widgets.js";

export const order = 90;

const SLIDERS_AT_FIRST = 3;
const STEPS = { ArrowRight: 1, ArrowLeft: -1, PageDown: 1, PageUp: -1 };
const html = document.documentElement;
const isPresenting = () => html.classList.contains("presenting");
// Outlives the page, since the next scenario may be on another.
let slide = -1;

function addStars(root, page) {
  const key = `presented.${page}`;
  const controls = [...root.querySelectorAll(".side-panel .control[data-names]")];
  const sliders = [...root.querySelectorAll(".side-panel .control:not([hidden]) .slider")].slice(0, SLIDERS_AT_FIRST);
  const first = sliders.map((slider) => slider.closest(".control").dataset.names);
  const chosen = new Set(thisBrowser.read(key, first));
  for (const control of controls) {
    const { names } = control.dataset;
    const title = control.querySelector(".control-label").firstChild.textContent;
    const star = iconButton(
      "easel2",
      `Keep live when presenting: ${title}`,
      () => {
        if (!chosen.delete(names)) chosen.add(names);
        thisBrowser.write(key, [...chosen]);
        show();
      },
      "icon-button star",
    );
    const show = () => (star.ariaPressed = `${control.classList.toggle("presented", chosen.has(names))}`);
    control.querySelector(".reset").after(star);
    show();
  }
}

export function start(root, session) {
  const caption = element("span", { class: "slide-name", "aria-live": "polite" });
  const previous = iconButton("chevron-left", "Previous scenario", () => step(-1));
  const next = iconButton("chevron-right", "Next scenario", () => step(1));
  const leave = iconButton("fullscreen-exit", "Stop presenting (Esc)", () => present(false));
  const bar = element("div", { class: "slide-bar" }, previous, caption, next, leave);

  function update() {
    const all = savedScenarios();
    const idle = all.length ? `${all.length} saved: step with ← →` : "Save scenarios to step through them";
    assign(caption, "textContent", all[slide] ? `${all[slide].name} (${slide + 1} of ${all.length})` : idle);
    previous.disabled = slide <= 0;
    next.disabled = slide >= all.length - 1;
    if (isPresenting()) root.querySelectorAll(".group:has(.presented)").forEach((group) => (group.open = true));
  }

  function step(by) {
    const scenario = savedScenarios()[slide + by];
    if (!scenario) return;
    slide += by;
    update();
    openScenario(scenario, session);
  }

  function present(on) {
    html.classList.toggle("presenting", on);
    slide = -1;
    update();
    scrollTo({ top: 0, behavior: "instant" });
    root.querySelector("#result").focus({ preventScroll: true });
    document.dispatchEvent(new Event("almlab:theme"));
  }

  function onKey(event) {
    const { key, target } = event;
    const typing =
      target.matches("input:not([type=range], [type=checkbox]), textarea, select") || target.closest("dialog");
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key.toLowerCase() === "p" || (key === "Escape" && isPresenting())) return present(!isPresenting());
    // A slider or a tab in focus keeps its arrows. Page Up and Page Down, which clickers send, always step.
    const ownsArrows = key.startsWith("Arrow") && target.matches("[type=range], [role=tab]");
    if (!isPresenting() || !STEPS[key] || ownsArrows) return;
    event.preventDefault();
    step(STEPS[key]);
  }

  document.addEventListener("keydown", onKey, { signal: session.signal });
  // After a drag with the mouse, the arrows go back to the slides.
  root.addEventListener(
    "pointerup",
    ({ target }) => isPresenting() && target.matches("[type=range], [role=tab]") && target.blur(),
  );
  session.addEventListener("reply", () => (addStars(root, session.page.name), update()), { once: true });
  // The charts take the height that the chosen controls leave.
  const measure = new ResizeObserver(([{ target }]) => {
    if (isPresenting()) root.style.setProperty("--presented-height", `${target.offsetHeight}px`);
  });
  measure.observe(root.querySelector(".side-panel"));
  session.signal.addEventListener("abort", () => measure.disconnect());
  const presentButton = button("easel2", "Present", () => present(true));
  presentButton.title = "Present (P)";
  addTool(root, presentButton, bar);
}
