// What was read from a file: rows, totals to tick against the source, assumptions and problems.
import { button, element, icon } from "../dom.js";

const exact = new Intl.NumberFormat("en", { maximumSignificantDigits: 15 }).format;

export function textTable(headings, rows, label) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, `${cell}` || "–")));
  const table = element(
    "table",
    {},
    element("thead", {}, line("th", headings)),
    element("tbody", {}, ...rows.map((row) => line("td", row))),
  );
  return element("div", { class: "table-scroll", tabindex: 0, role: "group", "aria-label": label }, table);
}

const folded = (title, content) => element("details", {}, element("summary", {}, title), content);

export function fileReport({ name, report }, fields, onRemove) {
  const label = (field) => fields.find((known) => known.name === field)?.label ?? field;
  const totals = [
    ["Rows", report.rows],
    ...Object.entries(report.totals).map(([field, total]) => [`Total: ${label(field)}`, total]),
  ];
  const figure = ([title, value]) =>
    element("div", { class: "metric tone-neutral" }, element("dt", {}, title), element("dd", {}, exact(value)));
  const used = fields
    .filter(({ name }) => name in report.columns)
    .map(({ name, label }) => `${label} ← ${report.columns[name]}`);
  const facts = [`Columns: ${used.join("; ")}.`, ...report.assumptions];
  const problems = report.problems.map(({ row, column, value, reason }) => [row, column, value, reason]);
  const leftOut = report.left_out.map(({ row, reason, text }) => [row, reason, text]);
  const remove = button("trash3", "Remove", onRemove);
  remove.ariaLabel = `Remove ${name}`;
  return element(
    "section",
    { class: "file-report" },
    element(
      "div",
      { class: "dialog-head" },
      element("h3", {}, name, " ", element("small", {}, report.sheet ? `sheet ${report.sheet}` : report.form)),
      remove,
    ),
    element("dl", { class: "metrics" }, ...totals.map(figure)),
    ...report.warnings.map((text) =>
      element("p", { class: "note tone-warning" }, icon("exclamation-triangle-fill"), text.replace(`${name}: `, "")),
    ),
    element("ul", {}, ...facts.map((text) => element("li", {}, text))),
    problems.length > 0 &&
      folded(
        `Rows that could not be read: ${exact(report.skipped_rows)}`,
        textTable(["Row", "Column", "Value", "Problem"], problems, "Problems"),
      ),
    leftOut.length > 0 &&
      folded(
        `Rows that are not data: ${exact(report.left_out_rows)}`,
        textTable(["Row", "Taken for", "Text"], leftOut, "Rows left out"),
      ),
  );
}
