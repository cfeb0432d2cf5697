// Menus, messages and file pickers for the tools.
import { Refusal } from "./api.js";
import { element, icon, iconButton, keepingFocus } from "./dom.js";

/** A passing message. One that reports a failure stays until it is closed. */
export function notify(text, tone = "good") {
  document.querySelector(".notice")?.remove();
  const role = tone === "bad" ? "alert" : "status";
  const notice = element("div", { class: `notice tone-${tone}`, role }, element("span", {}, text));
  notice.append(iconButton("x-lg", "Close the message", () => notice.remove()));
  (document.querySelector("dialog[open]") ?? document.body).append(notice);
  if (tone !== "bad") setTimeout(() => notice.remove(), 4000);
}

/** Wraps a handler so that a refusal is shown. */
export const reporting =
  (handler) =>
  async (...values) => {
    try {
      await handler(...values);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      notify(error.message, "bad");
    }
  };

/** A button that unfolds a small panel. `fill()` gives its content each time it opens. */
export function menu(iconName, label, fill) {
  const body = element("div", { class: "menu-body" });
  const summary = element("summary", { class: "btn btn-sm btn-quiet" }, icon(iconName), label);
  const node = element("details", { class: "menu" }, summary, body);
  node.refill = () => keepingFocus(body, () => body.replaceChildren(...fill().filter(Boolean)));
  summary.addEventListener("click", () => node.open || node.refill());
  node.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    node.open = false;
    summary.focus();
  });
  // Tabbing out closes it, or it would cover what has the focus.
  node.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget && !node.contains(relatedTarget)) node.open = false;
  });
  return node;
}

document.addEventListener("pointerdown", ({ target }) => {
  for (const open of document.querySelectorAll(".menu[open]")) open.open = open.contains(target);
});

export const menuItem = (iconName, label, onclick) =>
  element("button", { type: "button", class: "menu-item", onclick: reporting(onclick) }, icon(iconName), label);

/** Asks for files, and gives them to `onFiles`. */
export function pickFiles(onFiles, attributes = {}) {
  const input = element("input", { type: "file", ...attributes });
  input.addEventListener(
    "change",
    reporting(() => onFiles([...input.files])),
  );
  input.click();
}

export const addTool = (root, ...nodes) => root.querySelector(".page-tools").append(...nodes);
