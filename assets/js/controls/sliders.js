// Controls made of sliders: one number, shares that add up to 100%, and a number for each key.
import { assign, element } from "../dom.js";
import { framed } from "./frame.js";
import { numberBox, slider, unitOf } from "./numbers.js";

const unitLabel = (field) => element("span", { class: "unit" }, unitOf(field));

/** An amount that the preset leaves at 0 borrows the size of those in its group. */
function typicalSize(field, session, siblings) {
  const own = session.base[field.name];
  if (own || field.unit.kind !== "amount") return own;
  return Math.max(0, ...siblings.map((name) => session.base[name] ?? 0)) / 2;
}

export function number({ fields, holder }, session) {
  const [field] = fields;
  const siblings = JSON.parse(holder.dataset.controls)
    .flatMap((spec) => spec.fields)
    .filter(({ kind, unit }) => kind === "number" && unit.kind === "amount" && unit.label === field.unit.label)
    .map(({ name }) => name);
  const write = (value) => session.set({ [field.name]: value });
  const box = numberBox(field, null, write);
  const track = slider(field, field.label, write);
  const unit = unitLabel(field);
  const line = element("div", { class: "slider-line" }, track.node, box.node, unit);
  return framed(session, fields, { input: box.node, below: [line] }, () => {
    const value = session.get(field.name);
    assign(unit, "textContent", unitOf(field, session.amountsIn));
    box.show(value);
    track.show(value, typicalSize(field, session, siblings), session.base[field.name]);
  });
}

function row(field, label, onValue) {
  const box = numberBox(field, label, onValue);
  const track = slider(field, label, onValue);
  const parts = [element("span", { class: "row-label" }, label), track.node, box.node, unitLabel(field)];
  return {
    node: element("div", { class: "slider-line labelled" }, ...parts),
    show(value, typical) {
      box.show(value);
      track.show(value, typical);
    },
  };
}

/** Sets one share, and scales the others so that all add up to 1. */
function rebalance(current, index, share) {
  if (typeof share !== "number" || share < 0 || share > 1) return current.with(index, share);
  const weights = current.map((value, i) => (i === index || !(value > 0) ? 0 : value));
  const total = weights.reduce((a, b) => a + b);
  const part = (weight) => (total ? weight / total : 1 / (current.length - 1));
  const next = weights.map((weight, i) => (i === index ? share : Number((part(weight) * (1 - share)).toFixed(4))));
  const others = next.with(index, -1);
  const largest = others.indexOf(Math.max(...others)); // takes up the rounding
  const rest = next.with(largest, 0).reduce((a, b) => a + b);
  return next.with(largest, Math.max(0, Number((1 - rest).toFixed(12))));
}

export function shares({ fields, label }, session) {
  const [first] = fields;
  const isList = first.kind === "list";
  const labels = isList
    ? first.labels.map(([, text]) => text)
    : fields.map((field) => [field.label, field.symbol].filter(Boolean).join(", "));
  const read = () => {
    const values = isList ? session.get(first.name) : fields.map(({ name }) => session.get(name));
    return labels.map((_, index) => values?.[index]);
  };
  const write = (values) =>
    session.set(isList ? { [first.name]: values } : Object.fromEntries(fields.map(({ name }, i) => [name, values[i]])));
  const rows = labels.map((text, index) =>
    row(isList ? first : fields[index], text, (share) => write(rebalance(read(), index, share))),
  );
  return framed(session, fields, { label, below: rows.map(({ node }) => node) }, () =>
    read().forEach((value, index) => rows[index].show(value)),
  );
}

export function mapping({ fields }, session) {
  const [field] = fields;
  const rows = field.labels.map(([key, text]) =>
    row(field, text, (value) => session.set({ [field.name]: { ...session.get(field.name), [key]: value } })),
  );
  return framed(session, fields, { below: rows.map(({ node }) => node) }, () =>
    field.labels.forEach(([key], i) => rows[i].show(session.get(field.name)?.[key], session.base[field.name]?.[key])),
  );
}
