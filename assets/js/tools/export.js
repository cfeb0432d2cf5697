// Reports of this page or of the whole bank, and each panel's chart or table as a file.
import { Refusal, call, saveFile } from "../api.js";
import { element, icon, iconButton } from "../dom.js";
import { lastQuery, parseQuery } from "../link.js";
import { addTool, menu, menuItem, notify, reporting } from "../widgets.js";

export const order = 40;

const FORMATS = [
  ["html", "filetype-html", "HTML"],
  ["xlsx", "file-earmark-spreadsheet", "Excel"],
  ["pptx", "file-earmark-slides", "PowerPoint"],
];
const IMAGE = { format: "png", width: 960, height: 540, scale: 2 };

/** Plotly reads tags in a title. */
const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** The chart as it stands, zoom included, under its title and finding. */
async function chartImage(chart, title, finding) {
  const layout = structuredClone(chart.layout);
  const { font, legend } = layout;
  const lines = (finding.match(/\S.{0,125}(?=\s|$)|\S+/g) ?? []).map(escaped);
  layout.font = { ...font, size: 13 };
  layout.margin = { l: 70, r: 28, b: 56, t: 70 + 18 * lines.length + (layout.showlegend ? 28 : 0) };
  layout.title = {
    text: `<b>${escaped(title)}</b>`,
    font: { size: 19, color: legend.font.color },
    subtitle: { text: lines.join("<br>"), font: { size: 13, color: font.color } },
    ...{ x: 0.02, y: 0.96, yanchor: "top" },
  };
  const address = await window.Plotly.toImage({ data: chart.data, layout, config: chart.figure.config }, IMAGE);
  return new Blob([Uint8Array.from(atob(address.split(",")[1]), (byte) => byte.charCodeAt(0))], { type: "image/png" });
}

function startPanelButtons(root, session) {
  const { name: page, label } = session.page;

  function buttons(panel, charts, tables) {
    const title = panel.querySelector("h2").textContent;
    const saveChart = async () => {
      const image = await chartImage(panel.querySelector(".chart"), title, panel.querySelector(".finding").textContent);
      saveFile(image, `${label} - ${title}.png`);
    };
    const tableButton = (_, position) => {
      const name = tables > 1 ? `${title} ${position + 1}` : title;
      const saveTable = async () => {
        const asked = { state: session.lastGood, panel: panel.dataset.panel, position };
        saveFile(await call("POST", `${page}/export/table`, asked), `${label} - ${name}.csv`);
      };
      return iconButton("download", `Download as CSV: ${name}`, reporting(saveTable));
    };
    if (charts) return [iconButton("download", `Download as an image: ${title}`, saveChart)];
    return Array.from({ length: tables }, tableButton);
  }

  const holders = [...root.querySelectorAll("[data-panel]:has(.panel-body)")].map((panel) =>
    panel.appendChild(element("div", { class: "panel-downloads" })),
  );
  session.on("painted", () => {
    for (const holder of holders) {
      const panel = holder.parentNode;
      const counts = [".chart", ".table-scroll"].map((kind) => panel.querySelectorAll(`.panel-body ${kind}`).length);
      if (holder.counts !== `${counts}`) holder.replaceChildren(...buttons(panel, ...counts));
      holder.counts = `${counts}`;
    }
  });
}

export function start(root, session) {
  const { name: page, label } = session.page;
  let running = 0;

  function currentState() {
    if (session.problems.length) throw new Refusal("Mend the refused value first: these settings have no result.");
    return session.state;
  }

  function showProgress(change) {
    running += change;
    const summary = node.querySelector("summary");
    summary.setAttribute("aria-busy", running > 0);
    const sign = running ? element("span", { class: "spinner-border spinner-border-sm" }) : icon("download");
    summary.replaceChildren(sign, running ? "Exporting…" : "Export");
  }

  async function download(name, request) {
    node.open = false;
    node.querySelector("summary").focus();
    showProgress(+1);
    try {
      saveFile(await request(), name);
      notify(`Downloaded ${name}.`);
    } finally {
      showProgress(-1);
    }
  }

  const pageReport = (format) => call("POST", `${page}/export/report`, { format, state: currentState() });

  async function bankReport(format) {
    const { pages } = await call("GET", "export/bank");
    const stateOf = (name) => (name === page ? currentState() : parseQuery(lastQuery(name)).state);
    return call("POST", "export/bank", {
      format,
      states: Object.fromEntries(pages.map(({ name }) => [name, stateOf(name)])),
    });
  }

  function reports(title, name, request) {
    const item = ([format, iconName, kind]) =>
      menuItem(iconName, kind, () => download(`${name} ${today()}.${format}`, () => request(format)));
    return element(
      "div",
      { role: "group", "aria-label": title },
      element("h2", {}, title),
      element("div", { class: "export-formats" }, ...FORMATS.map(item)),
    );
  }

  function bankNote() {
    const note = element("p", {}, "\u00a0");
    const say = ({ pages }) =>
      (note.textContent = `${pages.map((found) => found.label).join(", ")}, as last set in this tab.`);
    reporting(async () => say(await call("GET", "export/bank")))();
    return note;
  }

  function tableList() {
    const list = element(
      "ul",
      { "aria-label": "Tables as CSV" },
      element("li", {}, element("p", {}, "Listing the tables…")),
    );
    const row = ({ name, rows }) => {
      const request = () => call("POST", `${page}/export/table`, { state: currentState(), table: name });
      const item = menuItem("filetype-csv", name, () => download(`${label} - ${name}.csv`, request));
      item.append(" ", element("small", {}, `${rows.toLocaleString("en")} ${rows === 1 ? "row" : "rows"}`));
      return element("li", {}, item);
    };
    reporting(async () => {
      const { tables } = await call("POST", `${page}/export/tables`, session.lastGood ?? session.state);
      list.replaceChildren(...tables.map(row));
    })();
    return list;
  }

  const node = menu("download", "Export", () => [
    reports("This page", label, pageReport),
    reports("The whole bank", "Whole bank", bankReport),
    bankNote(),
    element("hr"),
    element("h2", {}, "Tables as CSV"),
    tableList(),
  ]);
  node.classList.add("export-menu");
  addTool(root, node);
  startPanelButtons(root, session);
}
