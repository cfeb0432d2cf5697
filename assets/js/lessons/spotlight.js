// Brings what a step is about into view: the controls that it moves, and the charts.
import { freeHeight, unfoldDock } from "../dock.js";

/** Marks and unfolds the controls of these parameters, and unmarks the rest. */
export function spotlight(root, names, moved = false) {
  const marked = [];
  for (const control of root.querySelectorAll(".control[data-names]")) {
    const isNamed = control.dataset.names.split(" ").some((name) => names.includes(name));
    control.classList.toggle("in-lesson", isNamed);
    control.classList.toggle("moved", isNamed && moved);
    if (isNamed) marked.push(control);
  }
  const side = root.querySelector(".side-panel");
  const groups = new Set(marked.map((control) => control.closest(".group")).filter(Boolean));
  for (const group of groups) group.open = true;
  if (groups.size && moved) unfoldDock(root);
  // Other groups between them would push the marked controls apart, and out of view.
  if (groups.size > 1) for (const group of side.querySelectorAll(".group")) group.open = groups.has(group);
  const boxes = marked
    .filter((control) => side.contains(control) && control.offsetParent)
    .map((control) => control.getBoundingClientRect());
  if (!boxes.length) return;
  const [frame, top, bottom] = [side.getBoundingClientRect(), boxes[0].top, boxes.at(-1).bottom];
  if (top < frame.top || bottom > frame.bottom)
    side.scrollTop += top - frame.top - Math.max(8, (frame.height - bottom + top) / 2);
}

/** Once the step is painted, scrolls just far enough to show the first row of panels whole. */
export function showCharts(root, session) {
  const scroll = () => {
    const panel = root.querySelector("[role=tabpanel]:not([hidden]) .panel");
    const card = root.querySelector(".lesson");
    if (!card || getComputedStyle(card).position !== "sticky") return scrollTo({ top: 0, behavior: "instant" });
    const ceiling = parseFloat(getComputedStyle(card).top) + card.offsetHeight;
    const { top, bottom } = panel.getBoundingClientRect();
    scrollBy({ top: Math.min(bottom + 4 - freeHeight(root), top - ceiling), behavior: "instant" });
  };
  scroll();
  if (session.busy) session.addEventListener("painted", scroll, { once: true, signal: session.signal });
}
