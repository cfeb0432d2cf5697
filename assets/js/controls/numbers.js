// A number box and a slider. Both speak the model's units; the screen shows fractions as percent.
import { assign, element } from "../dom.js";

const LOG_STEPS = 200;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Drops the binary noise of 0.07 * 100. */
const tidy = (number, digits = 15) => Number(number.toPrecision(digits));
const factorOf = (field) => (field.unit.kind === "percent" ? 100 : 1);

export const unitOf = ({ unit }, amountsIn = "") =>
  `${{ percent: "%", amount: amountsIn }[unit.kind] ?? ""} ${unit.label}`.trim();

function toText(field, value) {
  if (typeof value === "number") return `${tidy(value * factorOf(field), 12)}`;
  return value == null ? "" : typeof value === "string" ? value : JSON.stringify(value);
}

/** Text that is not plainly a number goes to the server as it is, and comes back with a message. */
export function fromText(field, typed) {
  const text = typed
    .trim()
    .replace("−", "-")
    .replace(field.unit.kind === "percent" ? /\s*%$/ : /$/, "");
  if (text === "" && field.optional) return null;
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? tidy(Number(text) / factorOf(field)) : text;
}

export function numberBox(field, label, onValue) {
  let shown = null;
  let widest = 0;
  const node = element("input", {
    type: "text",
    class: "number-box",
    autocomplete: "off",
    "aria-label": label,
    placeholder: field.optional ? field.none : null,
    onchange: () => {
      shown = null;
      onValue(fromText(field, node.value));
    },
  });
  return {
    node,
    show(value) {
      // An unchanged value leaves the box alone, so that a reply never wipes what is being typed.
      const text = toText(field, value);
      if (text === shown) return;
      node.title = node.value = shown = text;
      // Only decimals may be cut off. A box never shrinks again, which would shift its slider in a drag.
      const needed = text.match(/^-?\d{0,15}(\.\d{0,3})?/)[0].length;
      if (needed > widest) node.style.setProperty("--digits", (widest = needed));
    },
  };
}

/** The nearest of 1, 2, 5, 10, … at or above a number. */
function roundUp(number) {
  const decade = 10 ** Math.floor(Math.log10(number));
  return tidy([1, 2, 5, 10].find((multiple) => multiple * decade >= number * (1 - 1e-9)) * decade);
}

function span(field, value, typical) {
  const sizesItself = field.unit.kind === "amount" || field.high == null;
  let [low, high] = field.slider ?? [field.low ?? 0, field.high];
  if (!field.slider && sizesItself) {
    high = Math.min(roundUp(2 * Math.abs(typical) || 100), field.high ?? Infinity);
    low = Math.max(low, -high);
  }
  if (value > high) high = Math.min(value > 0 ? roundUp(value) : 0, field.high ?? Infinity);
  if (value < low && !field.log) low = Math.max(value < 0 ? -roundUp(-value) : 0, field.low ?? -Infinity);
  return [low, high];
}

export function slider(field, label, onValue) {
  let [low, high] = [0, 1];
  const toValue = (position) => {
    const value = field.log ? tidy(low * (high / low) ** (position / LOG_STEPS), 3) : tidy(position, 12);
    return field.kind === "integer" ? Math.round(value) : value;
  };
  const toPosition = (value) => (field.log ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : value);
  const node = element("input", {
    type: "range",
    class: "slider",
    "aria-label": label,
    oninput: () => onValue(toValue(node.valueAsNumber)),
  });
  let shownFor = null;

  return {
    node,
    /** `typical` sizes an amount's slider; `resting` is where the thumb waits while the value is null. */
    show(value, typical, resting = typical) {
      const key = `${value} ${typical} ${resting}`;
      if (key === shownFor) return;
      shownFor = key;
      const isNumber = typeof value === "number";
      const movedByHand = document.activeElement === node && toValue(node.valueAsNumber) === value;
      if (!movedByHand) {
        [low, high] = span(field, isNumber ? value : resting, typical);
        const fine = field.step ?? roundUp((high - low) / 200);
        const step = field.kind === "integer" ? Math.max(1, Math.round(fine)) : fine;
        Object.assign(node, field.log ? { min: 0, max: LOG_STEPS, step: 1 } : { min: low, max: high, step });
        node.value = toPosition(isNumber ? value : (resting ?? (field.log ? high : low)));
      }
      node.style.setProperty("--filled", `${(100 * (node.value - node.min)) / (node.max - node.min)}%`);
      node.classList.toggle("unset", !isNumber);
      assign(node, "ariaValueText", isNumber ? `${toText(field, value)} ${unitOf(field)}`.trim() : field.none);
    },
  };
}
