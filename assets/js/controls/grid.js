// An editable table: list parameters as its columns, or one list of records.
import { assign, button, element, iconButton } from "../dom.js";
import { readValue } from "../link.js";
import { framed } from "./frame.js";
import { fromText, numberBox, unitOf } from "./numbers.js";
import { selectInput, switchInput, textInput } from "./plain.js";

const INPUTS = { number: numberBox, integer: numberBox, choice: selectInput, switch: switchInput };
const asList = (value) => (Array.isArray(value) ? value : []);
const YES_OR_NO = { true: true, yes: true, 1: true, false: false, no: false, 0: false };
const STEPS = { ArrowUp: -1, ArrowDown: 1 };
const isNumeric = (column) => INPUTS[column.kind] === numberBox;
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** What cannot be read stays text, and comes back from the server with a message. */
function fromCell(column, cell) {
  if (isNumeric(column)) return fromText(column, cell);
  const text = cell.trim();
  const word = text.toLowerCase();
  if (text === "" && column.optional) return null;
  if (column.kind === "switch") return Object.hasOwn(YES_OR_NO, word) ? YES_OR_NO[word] : text;
  if (column.kind !== "choice") return column.kind === "text" || column.kind === "date" ? text : readValue(text);
  return column.labels.find((names) => names.some((name) => `${name}`.toLowerCase() === word))?.[0] ?? text;
}

function isBadNumber(column, value) {
  if (!isNumeric(column) || (value == null && column.optional)) return false;
  if (typeof value !== "number" || (column.kind === "integer" && !Number.isInteger(value))) return true;
  return value < (column.low ?? -Infinity) || value > (column.high ?? Infinity);
}

function recordSource(field, session) {
  return {
    columns: field.columns,
    read: () => asList(session.get(field.name)),
    write: (rows) => session.set({ [field.name]: rows }),
  };
}

function listSource(fields, session) {
  return {
    columns: fields.map((field) => ({
      ...field,
      // It is the whole list that may be null, never one cell.
      optional: false,
      ...(field.unit.kind === "text" ? { kind: "text", default: "" } : { kind: "number", default: null }),
    })),
    read() {
      const lists = fields.map(({ name }) => asList(session.get(name)));
      const length = Math.max(...lists.map((list) => list.length));
      return Array.from({ length }, (_, row) => Object.fromEntries(fields.map(({ name }, i) => [name, lists[i][row]])));
    },
    write(rows) {
      const isEmpty = ({ name }) => rows.every((row) => (row[name] ?? "") === "");
      // An optional column that is left empty is unset. New rows that are empty throughout must stay, to be filled in.
      const unfilled = rows.length > 0 && fields.every(isEmpty);
      const column = (field) =>
        field.optional && isEmpty(field) && !unfilled ? null : rows.map((row) => row[field.name] ?? null);
      session.set(Object.fromEntries(fields.map((field) => [field.name, column(field)])));
    },
  };
}

export function grid({ fields, label, row: noun = "row" }, session) {
  const [first] = fields;
  const { columns, read, write } =
    first.kind === "records" ? recordSource(first, session) : listSource(fields, session);
  const [fewest, most] = first.length;
  const numbered = columns.length === 1;
  const blank = Object.fromEntries(columns.map((column) => [column.name, column.default]));
  const body = element("tbody");
  const notice = element("p", { class: "control-help grid-notice", role: "status" });
  const rows = [];
  let noticeFor = null;

  /** Stays until the table next changes. */
  function tell(...parts) {
    noticeFor = JSON.stringify(read());
    notice.replaceChildren(...parts);
  }

  /** Cells copied from a spreadsheet fill the table from the cell in focus. None is ever dropped in silence. */
  function paste(event, top, left) {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    let lines = text.split(/\r\n|\r|\n/).map((line) => line.split("\t"));
    if (lines.length === 1 && lines[0].length === 1) return;
    event.preventDefault();
    if (numbered && lines.length === 1) lines = lines[0].map((cell) => [cell]);
    const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
    const end = top + lines.length;
    if (left + width > columns.length) {
      return tell(`Nothing was pasted: you copied ${width} columns, and there is room for ${columns.length - left}.`);
    }
    if (end > most) return tell(`Nothing was pasted: that makes ${count(end, noun)}, and the most is ${most}.`);
    const next = [...read()];
    lines.forEach((line, down) => {
      const row = (next[top + down] = { ...(next[top + down] ?? blank) });
      columns
        .slice(left, left + width)
        .forEach((column, across) => (row[column.name] = fromCell(column, line[across] ?? "")));
    });
    write(next);
    if (end < next.length && end >= fewest) {
      const trim = button(null, "Remove the rest", () => write(read().slice(0, end)));
      tell(`The paste left ${count(next.length - end, noun)} below it unchanged. `, trim);
    }
  }

  function move(event, index, left) {
    const target = event.target.type === "text" && rows[index + STEPS[event.key]]?.cells[left].node;
    if (!target) return;
    event.preventDefault();
    target.focus();
    target.select();
  }

  function removeRow(index) {
    write(read().toSpliced(index, 1));
    const nearest = rows[Math.min(index, rows.length - 1)]?.remove;
    (nearest && !nearest.disabled ? nearest : add).focus();
  }

  function appendRow() {
    const values = read();
    const added = Array.from({ length: Math.max(1, fewest - values.length) }, () => ({ ...(values.at(-1) ?? blank) }));
    write([...values, ...added]);
    const cell = rows[values.length]?.cells[0].node;
    cell?.focus();
    cell?.select?.();
  }

  function drawRow(index) {
    const cells = columns.map((column, left) => {
      const edit = (value) => write(read().with(index, { ...read()[index], [column.name]: value }));
      const cell = (INPUTS[column.kind] ?? textInput)(column, `${column.label}, ${noun} ${index + 1}`, edit);
      cell.node.addEventListener("paste", (event) => paste(event, index, left));
      cell.node.addEventListener("keydown", (event) => move(event, index, left));
      return cell;
    });
    const remove = iconButton("x-lg", `Remove ${noun} ${index + 1}`, () => removeRow(index));
    const name = first.labels.find(([position]) => position === index)?.[1] ?? index + 1;
    const boxes = [...cells.map((cell) => cell.node), remove].map((cell) => element("td", {}, cell));
    const node = element("tr", {}, numbered && element("th", { scope: "row" }, name), ...boxes);
    body.append(node);
    rows.push({ node, cells, remove });
  }

  const headings = columns.map(() => element("th", { scope: "col" }));
  const corner = numbered && element("th", { scope: "col", class: "grid-corner" }, noun);
  const head = element("thead", {}, element("tr", {}, corner, ...headings, element("td")));
  const table = element("div", { class: "grid-editor" }, element("table", {}, head, body));
  const unset = element("p", { class: "control-help grid-notice" }, `Not set: ${first.none}.`);
  const add = button("plus-lg", `Add ${noun}`, appendRow);

  const refused = (column) =>
    session.problems.some(({ parameters }) => parameters.includes(first.columns ? first.name : column.name));

  return framed(session, fields, { label, below: [table, unset, notice, add] }, () => {
    const values = read();
    columns.forEach((column, i) => {
      // A lone column's name is the control's label already.
      const name = numbered && !label && first.kind === "list" ? "" : column.label;
      assign(headings[i], "textContent", [name, unitOf(column, session.amountsIn)].filter(Boolean).join(", "));
    });
    while (rows.length > values.length) rows.pop().node.remove();
    while (rows.length < Math.min(values.length, most + 1)) drawRow(rows.length);
    rows.forEach(({ cells, remove }, index) => {
      cells.forEach((cell, i) => {
        const own = values[index]?.[columns[i].name];
        const value = own === undefined ? columns[i].default : own;
        cell.show(value);
        assign(cell.node, "ariaInvalid", `${refused(columns[i]) && isBadNumber(columns[i], value)}`);
      });
      assign(remove, "disabled", values.length <= fewest);
    });
    assign(table, "hidden", !values.length);
    assign(unset, "hidden", values.length > 0 || !first.optional);
    assign(add, "disabled", values.length >= most);
    if (notice.firstChild && noticeFor !== JSON.stringify(values)) notice.replaceChildren();
  });
}
