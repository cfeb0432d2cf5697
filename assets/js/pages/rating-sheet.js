// The seven balance-sheet items. While all are given the sliders show their ratios; moving one takes over from them.
import { framed } from "../controls/frame.js";
import { numberBox } from "../controls/numbers.js";
import { element } from "../dom.js";

function sheetLens(session, items, ratios) {
  const isComplete = (values = {}) =>
    items.every((name) => typeof (name in values ? values[name] : session.stored(name)) === "number");
  const eachRatio = (value) => Object.fromEntries(Object.keys(ratios).map((name) => [name, value(name)]));

  function read(name) {
    if (!Object.hasOwn(ratios, name) || !isComplete()) return session.stored(name);
    const above = ratios[name].above.reduce((sum, item) => sum + session.stored(item), 0);
    const ratio = above / session.stored(ratios[name].below);
    return Number.isFinite(ratio) ? Number(ratio.toFixed(4)) : null;
  }

  function write(values) {
    const names = Object.keys(values);
    if (names.some((name) => items.includes(name))) {
      return isComplete(values) ? { ...values, ...eachRatio((name) => ratios[name].standard) } : values;
    }
    if (!isComplete() || !names.some((name) => Object.hasOwn(ratios, name))) return values;
    const shown = eachRatio((name) => read(name) ?? 0);
    return { ...shown, ...Object.fromEntries(items.map((name) => [name, null])), ...values };
  }

  // A ratio that follows from the items is not a change of its own, and has nothing to reset.
  const isChanged = session.isChanged.bind(session);
  session.isChanged = (name) => !(Object.hasOwn(ratios, name) && isComplete()) && isChanged(name);

  return { read, write, locked: () => false };
}

export function build({ fields, names, data: ratios }, session) {
  session.lens = sheetLens(session, names, ratios);
  const controls = fields.map((field) => {
    const box = numberBox(field, null, (value) => session.set({ [field.name]: value }));
    const parts = { input: box.node, beside: [box.node] };
    return framed(session, [{ ...field, help: "" }], parts, () => box.show(session.get(field.name)));
  });
  const node = element("div", { class: "rating-sheet" }, ...controls.map((control) => control.node));
  return { node, update: () => controls.forEach((control) => control.update()) };
}
