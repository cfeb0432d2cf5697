// Small helpers for building elements. Text always goes in as text.

/** element("button", {class: "btn", onclick}, "Label") */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.filter((child) => child || child === 0));
  return node;
}

export const icon = (name) => element("i", { class: `bi bi-${name}`, "aria-hidden": "true" });

export const iconButton = (name, label, onclick, style = "icon-button") =>
  element("button", { type: "button", class: style, title: label, "aria-label": label, onclick }, icon(name));

export const button = (name, label, onclick, style = "btn-quiet") =>
  element("button", { type: "button", class: `btn btn-sm ${style}`, onclick }, name && icon(name), label);

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** Sets a property only if it differs, which spares the browser a new layout. */
export function assign(node, property, value) {
  if (node[property] !== value) node[property] = value;
}

/** Brings an item to the middle of a row that scrolls sideways, and leaves the page where it is. */
export function centreInRow(item, row) {
  const [own, frame] = [item.getBoundingClientRect(), row.getBoundingClientRect()];
  row.scrollLeft += (own.left + own.right - frame.left - frame.right) / 2;
}

/** Runs `rebuild`, and gives the focus back to whatever takes the place of the element that had it. */
export function keepingFocus(node, rebuild) {
  const stops = () => [...node.querySelectorAll("button, summary, a[href], input, [tabindex]")];
  const place = node.contains(document.activeElement) ? stops().indexOf(document.activeElement) : -1;
  rebuild();
  if (place < 0 || node.contains(document.activeElement)) return;
  const heir = stops().findLast((stop, index) => index <= place && !stop.disabled);
  if (!heir) node.tabIndex = -1;
  (heir ?? node).focus({ preventScroll: true });
}

/** The address of a route of this app, also behind a proxy's path prefix. */
export const route = (path) =>
  JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix + path;

/** Opens another page of the app without a reload, as Dash's own links do. */
export function navigate(href) {
  history.pushState({}, "", href);
  window.dispatchEvent(new CustomEvent("_dashprivate_pushstate"));
  scrollTo({ top: 0, behavior: "instant" });
}

/** The clipboard API needs HTTPS or loopback, which a classroom's server may not have. */
export async function copyText(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const box = element("textarea", { class: "visually-hidden" }, text);
  document.body.append(box);
  box.select();
  document.execCommand("copy");
  box.remove();
}
