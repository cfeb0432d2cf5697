// Controls without a slider: a choice, a switch, and text.
import { assign, element, same } from "../dom.js";
import { readValue } from "../link.js";
import { framed } from "./frame.js";

// Each input is {node, show(value)}, and serves as a table's cell too.

export function selectInput(field, label, onValue) {
  const choices = field.optional ? [[null, field.none], ...field.labels] : field.labels;
  const node = element(
    "select",
    {
      class: "form-select form-select-sm",
      "aria-label": label,
      onchange: () => onValue(choices[node.selectedIndex][0]),
    },
    ...choices.map(([value, text]) => element("option", { value: value ?? "" }, text)),
  );
  return {
    node,
    show: (value) =>
      assign(
        node,
        "selectedIndex",
        choices.findIndex(([own]) => same(own, value)),
      ),
  };
}

export function switchInput(field, label, onValue) {
  const onchange = () => onValue(node.checked);
  const node = element("input", {
    type: "checkbox",
    role: "switch",
    class: "form-check-input",
    "aria-label": label,
    onchange,
  });
  return { node, show: (value) => assign(node, "checked", value === true) };
}

export function textInput(field, label, onValue) {
  const isText = field.kind === "text" || field.kind === "date";
  let shown = null;
  const node = element("input", {
    type: field.kind === "date" ? "date" : "text",
    class: "form-control form-control-sm",
    "aria-label": label,
    placeholder: field.optional ? field.none : null,
    onchange() {
      shown = node.value;
      onValue(node.value === "" && field.optional ? null : isText ? node.value : readValue(node.value));
    },
  });
  return {
    node,
    show(value) {
      const text = value == null ? "" : typeof value === "string" ? value : JSON.stringify(value);
      if (text !== shown) node.value = shown = text;
    },
  };
}

const control =
  (makeInput, place) =>
  ({ fields }, session) => {
    const [field] = fields;
    const { node, show } = makeInput(field, null, (value) => session.set({ [field.name]: value }));
    return framed(session, fields, { input: node, ...place(node) }, () => show(session.get(field.name)));
  };

export const choice = control(selectInput, (node) => ({ below: [node] }));
export const text = control(textInput, (node) => ({ below: [node] }));
export const toggle = control(switchInput, (node) => ({ beside: [element("span", { class: "form-switch" }, node)] }));
