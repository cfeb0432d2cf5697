// What surrounds every control: its label, symbol and help, the marks, the reset button and its message.
import { assign, element, iconButton } from "../dom.js";

let count = 0;
const newId = () => `control-${++count}`;

function symbolOf(text) {
  const [letter, subscript] = text.split("_");
  return element("span", { class: "symbol" }, letter, subscript && element("sub", {}, subscript));
}

/** `input` is what the label names, `beside` shares the label's line, and `below` follows it. */
function frame(session, fields, { label, input, beside = [], below = [] }) {
  const names = fields.map(({ name }) => name);
  const { symbol, help } = fields.length === 1 ? fields[0] : {};
  const title = label || fields[0].label;
  const assumed = element("span", { class: "assumed", hidden: true }, "assumed");
  const message = element("p", { class: "control-message", id: newId() });
  const hint = help && element("p", { class: "control-help" }, help);
  const reset = iconButton(
    "arrow-counterclockwise",
    `Reset: ${title}`,
    () => {
      session.reset(names);
      if (reset.matches(":focus-visible")) node.querySelector("input, select")?.focus(); // the button is about to hide
    },
    "icon-button reset",
  );
  const words = [title, symbol && ", ", symbol && symbolOf(symbol), " ", assumed];
  if (input) input.id = newId();
  input?.setAttribute("aria-describedby", message.id);
  const heading = element(input ? "label" : "span", { class: "control-label", for: input?.id }, ...words);
  const node = element(
    "fieldset",
    { class: "control", "data-names": names.join(" "), "aria-label": input ? null : title },
    element("div", { class: "control-head" }, heading, reset, ...beside),
    ...below,
    hint,
    message,
  );

  function update() {
    const problems = session.problems.filter(({ parameters }) => parameters.some((name) => names.includes(name)));
    const changed = names.some((name) => session.isChanged(name));
    assign(message, "textContent", problems.map((problem) => problem.message).join(" "));
    assign(
      assumed,
      "hidden",
      changed ||
        (session.usesData && session.preset.bringsData) ||
        !names.some((name) => session.preset.assumed.includes(name)),
    );
    assign(
      node,
      "disabled",
      names.some((name) => session.lens.locked(name)),
    );
    if (input) assign(input, "ariaInvalid", `${problems.length > 0}`);
    if (problems.length && !node.matches(".invalid")) node.closest("details")?.setAttribute("open", "");
    node.classList.toggle("changed", changed);
    node.classList.toggle("invalid", problems.length > 0);
  }
  return { node, update };
}

/** A frame whose own `show` runs on every update too. */
export function framed(session, fields, parts, show) {
  const { node, update } = frame(session, fields, parts);
  return {
    node,
    update() {
      update();
      show();
    },
  };
}
