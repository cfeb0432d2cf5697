// On a phone the settings are a sheet at the foot of the screen, folded away until they are wanted.
import { element, icon } from "./dom.js";

const sidePanel = (root) => root.querySelector(".side-panel");

/** The height of the window that the sheet leaves free. */
export function freeHeight(root) {
  const side = sidePanel(root);
  return innerHeight - (getComputedStyle(side).position === "fixed" ? side.offsetHeight : 0);
}

export function unfoldDock(root, unfolded = true) {
  document.documentElement.classList.toggle("dock-open", unfolded);
  root.querySelector(".dock-handle").ariaExpanded = `${unfolded}`;
}

export function startDock(root) {
  function onclick() {
    const opening = !root.closest(".dock-open");
    unfoldDock(root, opening);
    // A slider is no use without a chart to watch.
    const { top, bottom } = root.querySelector("[role=tabpanel]:not([hidden]) .panel").getBoundingClientRect();
    if (opening && top > 0) scrollBy({ top: Math.min(top, Math.max(0, bottom + 8 - freeHeight(root))) });
  }
  const attributes = { type: "button", class: "dock-handle", onclick };
  sidePanel(root).prepend(element("button", attributes, icon("sliders"), "Settings", icon("chevron-up")));
  unfoldDock(root, false);
}
