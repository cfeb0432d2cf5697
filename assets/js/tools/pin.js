// Pins the current result, so that the next is drawn against it.
import { assign, element, icon } from "../dom.js";
import { thisTab } from "../storage.js";
import { addTool } from "../widgets.js";

export const order = 20;

export function start(root, session) {
  const key = `pin.${session.page.name}`;
  const label = element("span");
  const onclick = () => pin(session.context.pinned ? null : { ...session.lastGood, data: session.usesData });
  const title = "Keep this result in view, and compare the next with it";
  const node = element(
    "button",
    { type: "button", class: "btn btn-sm btn-quiet", title, onclick },
    icon("pin-angle"),
    label,
  );

  function pin(pinned) {
    thisTab.write(key, pinned);
    assign(label, "textContent", pinned ? "Unpin" : "Pin");
    node.classList.toggle("on", Boolean(pinned));
    session.setContext({ pinned });
  }
  pin(thisTab.read(key, null));
  addTool(root, node);
}
