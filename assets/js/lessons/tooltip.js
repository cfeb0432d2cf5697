// One tooltip for every element with `data-terms`. It can be hovered, and stays until it is left or dismissed.
import { element } from "../dom.js";

const SHOW_MS = 350;
const HIDE_MS = 200;
const GAP_PX = 6;

/** `describe(host)` gives the tooltip's content. Returns a function to call when elements have been replaced. */
export function startTooltip(root, signal, describe) {
  const tip = element("div", { class: "term-tip", role: "tooltip", hidden: true });
  document.body.append(tip);
  let [shown, hovered, focused, timer] = [null, null, null, null];
  let byKeyboard = false;

  function place() {
    const box = shown.getBoundingClientRect();
    // Below a control's label is its slider, so that tooltip goes above, or else below the whole control.
    const control = shown.closest(".control")?.getBoundingClientRect();
    const [above, below] = [box.top - tip.offsetHeight - GAP_PX, (control ?? box).bottom + GAP_PX];
    tip.style.top = `${above >= 0 ? above : below}px`;
    tip.style.left = `${Math.max(GAP_PX, Math.min(box.left, document.documentElement.clientWidth - tip.offsetWidth - GAP_PX))}px`;
  }

  function show(hosts) {
    clearTimeout(timer);
    shown = hosts?.[0].isConnected ? hosts[0] : null;
    tip.hidden = !shown;
    if (!shown) return;
    tip.replaceChildren(...describe(hosts));
    place();
  }

  function dismiss() {
    hovered = focused = null;
    show(null);
  }

  function onPointerOver({ target, buttons, pointerType }) {
    if (tip.contains(target)) return clearTimeout(timer);
    const host = buttons && pointerType !== "touch" ? null : target.closest("[data-terms]");
    if (!host && !shown && !hovered) return;
    hovered = host && [host];
    clearTimeout(timer);
    timer = setTimeout(() => show(hovered ?? focused), host ? SHOW_MS : HIDE_MS);
  }

  function onKey(event) {
    byKeyboard = event.key === "Tab";
    if (event.key !== "Escape" || !shown) return;
    event.stopPropagation(); // this Escape is not for a presentation or a menu
    dismiss();
  }

  // A control's terms take no tab stop of their own: they show when the keyboard reaches the control.
  function onFocus({ target }) {
    const hosts = target.termHosts ?? (target.matches("[data-terms]") ? [target] : null);
    focused = target.termHosts && !byKeyboard ? null : hosts;
    show(focused);
  }

  const listen = (node, event, listener) =>
    node.addEventListener(event, listener, { signal, capture: true, passive: true });
  listen(document, "pointerover", onPointerOver);
  listen(document, "pointerdown", ({ target }) => {
    byKeyboard = false;
    if (!tip.contains(target) && !target.closest("[data-terms]")) dismiss();
  });
  listen(document, "keydown", onKey);
  listen(document, "scroll", () => shown && place());
  listen(root, "focusin", onFocus);
  listen(root, "focusout", () => focused && dismiss());
  listen(root, "input", () => shown && dismiss());
  signal.addEventListener("abort", () => tip.remove());
  return () => shown && !shown.isConnected && dismiss();
}
