// An editable table: list parameters as its columns, or one list of records.
import { assign, button, element, iconButton } from "../dom.js";
import { framed } from "./frame.js";
import { fromText, numberBox, unitOf } from "./numbers.js";
import { selectInput, switchInput, textInput } from "./plain.js";

const INPUTS = { number: numberBox, integer: numberBox, choice: selectInput, switch: switchInput };
const asList = (value) => (Array.isArray(value) ? value : []);

function recordSource(field, session) {
  return {
    columns: field.columns,
    read: () => asList(session.get(field.name)),
    write: (rows) => session.set({ [field.name]: rows }),
  };
}

function listSource(fields, session) {
  return {
    columns: fields.map((field) => ({ ...field, kind: field.unit.kind === "text" ? "text" : "number" })),
    read() {
      const lists = fields.map(({ name }) => asList(session.get(name)));
      const length = Math.max(...lists.map((list) => list.length));
      return Array.from({ length }, (_, row) => Object.fromEntries(fields.map(({ name }, i) => [name, lists[i][row]])));
    },
    write(rows) {
      const column = ({ name, optional }) => {
        const list = rows.map((row) => row[name] ?? null);
        return optional && list.every((value) => value === null) ? null : list;
      };
      session.set(Object.fromEntries(fields.map((field) => [field.name, column(field)])));
    },
  };
}

export function grid({ fields, label, row: noun = "row" }, session) {
  const [first] = fields;
  const { columns, read, write } = first.kind === "records" ? recordSource(first, session) : listSource(fields, session);
  const [fewest, most] = first.length;
  const blank = Object.fromEntries(columns.map((column) => [column.name, column.default]));
  const body = element("tbody");
  const rows = [];

  /** Cells copied from a spreadsheet fill the table from the cell in focus. */
  function paste(event, top, left) {
    const lines = event.clipboardData.getData("text").replace(/[\r\n]+$/, "").split(/\r?\n/);
    if (lines.length === 1 && !lines[0].includes("\t")) return;
    event.preventDefault();
    const next = [...read()];
    lines.forEach((line, down) => {
      const row = (next[top + down] = { ...(next[top + down] ?? next.at(-1) ?? blank) });
      line.split("\t").forEach((text, across) => {
        const column = columns[left + across];
        if (column) row[column.name] = INPUTS[column.kind] === numberBox ? fromText(column, text) : text;
      });
    });
    write(next);
  }

  function addRow(index) {
    const cells = columns.map((column, left) => {
      const edit = (value) => write(read().with(index, { ...read()[index], [column.name]: value }));
      const cell = (INPUTS[column.kind] ?? textInput)(column, `${column.label}, ${noun} ${index + 1}`, edit);
      cell.node.addEventListener("paste", (event) => paste(event, index, left));
      return cell;
    });
    const remove = iconButton("x-lg", `Remove ${noun} ${index + 1}`, () => write(read().toSpliced(index, 1)));
    const node = element("tr", {}, ...[...cells.map((cell) => cell.node), remove].map((cell) => element("td", {}, cell)));
    body.append(node);
    rows.push({ node, cells, remove });
  }

  const heading = (column) => element("th", { scope: "col" }, [column.label, unitOf(column)].filter(Boolean).join(", "));
  const head = element("thead", {}, element("tr", {}, ...columns.map(heading), element("td")));
  const table = element("div", { class: "grid-editor" }, element("table", {}, head, body));
  const add = button("plus-lg", `Add ${noun}`, () => write([...read(), { ...(read().at(-1) ?? blank) }]));

  return framed(session, fields, { label, below: [table, add] }, () => {
    const values = read();
    while (rows.length > values.length) rows.pop().node.remove();
    while (rows.length < Math.min(values.length, most + 1)) addRow(rows.length);
    rows.forEach(({ cells, remove }, index) => {
      cells.forEach((cell, i) => cell.show(values[index]?.[columns[i].name] ?? (first.columns && columns[i].default)));
      assign(remove, "disabled", values.length <= fewest);
    });
    assign(add, "disabled", values.length >= most);
  });
}
