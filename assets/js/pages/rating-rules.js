// The rule editor: a table over the text of `own_rules` (models/rating/notation.py), ten rules at a time.
import { framed } from "../controls/frame.js";
import { numberBox } from "../controls/numbers.js";
import { selectInput, textInput } from "../controls/plain.js";
import { assign, button, element, iconButton } from "../dom.js";
import { records } from "./rating-inputs.js";

const A_PAGE = 10;
const TERMS = { labels: Object.entries({ L: "low", M: "medium", H: "high", "-": "any" }) };
const WEIGHT = { unit: { kind: "number" } };
const placeOf = (input) => Number(`${input.name}`.slice(1)) - 1;

/** A word that is no rule shows as an empty row, and stays as it is until that row is edited. */
function parse(word, pattern) {
  const match = word.toUpperCase().match(`^${pattern}$`);
  if (!match) return { terms: [..."--------"], output: 0, weight: 1, unread: true };
  const [, terms, output, weight = "1"] = match;
  const isNumber = weight !== "" && Number.isFinite(Number(weight));
  return { terms: [...terms.padEnd(8, "-")], output: Number(output), weight: isNumber ? Number(weight) : weight };
}

const format = ({ terms, output, weight }) =>
  terms.join("").replace(/-{1,2}$/, "") + output + (weight === 1 ? "" : `*${weight}`.replace(/\s/g, "_"));

export function build({ fields, data: { paper, pattern, most } }, session) {
  const text = () => `${session.get("own_rules") ?? paper}`;
  const read = () => text().split(/\s+/).filter(Boolean);
  const writeText = (rules) => session.set({ own_rules: rules === paper ? null : rules });
  const write = (words) => writeText(words.join(" "));
  const table = element("table");
  let first = 0;
  let layout = null;
  let rows = [];

  function row(index, inputs, outputs) {
    const rule = () => parse(read()[index], pattern);
    const edit = (change) => write(read().with(index, format({ ...rule(), ...change })));
    const of = `rule ${index + 1}`;
    const terms = inputs.map((input) =>
      selectInput(TERMS, `${input.label}, ${of}`, (term) => edit({ terms: rule().terms.with(placeOf(input), term) })),
    );
    const output = selectInput({ labels: [...outputs.entries()] }, `Stability, ${of}`, (output) => edit({ output }));
    const weight = numberBox(WEIGHT, `Weight, ${of}`, (weight) => edit({ weight }));
    const remove = iconButton("x-lg", `Remove ${of}`, () => removeRule(index));
    const cells = [...terms, output, weight].map(({ node }) => node).concat(remove);
    return {
      node: element(
        "tr",
        {},
        element("th", { scope: "row" }, index + 1),
        ...cells.map((cell) => element("td", {}, cell)),
      ),
      firstBox: (terms[0] ?? output).node,
      remove,
      show(word) {
        const shown = parse(word, pattern);
        terms.forEach((term, i) => term.show(shown.unread ? null : shown.terms[placeOf(inputs[i])]));
        output.show(shown.unread ? null : shown.output);
        weight.show(shown.weight);
      },
    };
  }

  // Each of these can take away or disable the button that was pressed, so each says where the focus goes.
  function removeRule(index) {
    write(read().toSpliced(index, 1));
    ((rows[index - first] ?? rows.at(-1))?.remove ?? add).focus();
  }
  function turn(pages, pressed, opposite) {
    first += pages * A_PAGE;
    control.update();
    if (pressed.disabled) opposite.focus();
  }
  const add = button("plus-lg", "Add rule", () => {
    const words = read();
    first = words.length - (words.length % A_PAGE);
    write([...words, words.at(-1) ?? "MMMMMM3"]);
    rows.at(-1).firstBox.focus();
  });
  const clear = button("trash", "Remove all rules", () => {
    write([]);
    add.focus();
  });
  const earlier = iconButton("chevron-left", "Earlier rules", () => turn(-1, earlier, later));
  const later = iconButton("chevron-right", "Later rules", () => turn(1, later, earlier));
  const position = element("span");
  const asText = textInput({ kind: "text" }, "All the rules as text", writeText);

  function show() {
    const words = read();
    first = Math.max(0, Math.min(first, A_PAGE * Math.floor((words.length - 1) / A_PAGE)));
    const visible = words.slice(first, first + A_PAGE);
    const inputs = records(session, "inputs").map(({ name, label }) => ({ name, label: `${label ?? name}` }));
    const outputs = records(session, "output_terms").map(({ label }) => `${label}`);
    const wanted = JSON.stringify([first, visible.length, inputs, outputs]);
    if (wanted !== layout) {
      layout = wanted;
      rows = visible.map((_, offset) => row(first + offset, inputs, outputs));
      const titles = ["Rule", ...inputs.map(({ label }) => label), "Then stability is", "Weight"];
      const head = element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)), element("td"));
      table.replaceChildren(element("thead", {}, head), element("tbody", {}, ...rows.map(({ node }) => node)));
    }
    rows.forEach((row, offset) => row.show(visible[offset]));
    asText.show(text());
    assign(
      position,
      "textContent",
      words.length ? `${first + 1}–${first + visible.length} of ${words.length}` : "No rules",
    );
    assign(earlier, "disabled", first === 0);
    assign(later, "disabled", first + A_PAGE >= words.length);
    assign(add, "disabled", words.length >= most);
    assign(clear, "disabled", words.length === 0);
  }

  const below = [
    element("div", { class: "grid-editor rule-editor" }, table),
    element("div", { class: "rule-tools" }, add, clear, asText.node, earlier, position, later),
  ];
  const control = framed(
    session,
    [{ ...fields[0], help: "" }],
    { label: "If every condition in a row holds…", below },
    show,
  );
  return control;
}
