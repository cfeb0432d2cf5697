// Lists the contracts behind a clicked bar in the grid. The same choices are in boxes, for the keyboard.
import { call, saveFile } from "../api.js";
import { assign, button, element } from "../dom.js";

const TAB = "contracts";
const GRID = "contracts-grid";

const decimals = (digits) =>
  new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
const [cents, percent] = [decimals(2), new Intl.NumberFormat("en", { style: "percent", minimumFractionDigits: 2 })];
// The grid's column definitions call these by name.
Object.assign((window.dashAgGridFunctions ??= {}), {
  amountText: (value) => (value == null ? "" : cents.format(value).replace("-", "−")),
  rateText: (value) => (value == null ? "" : percent.format(value).replace("-", "−")),
  yesText: (value) => (value ? "yes" : ""),
});

let library = null;

function loadLibrary() {
  const src = document.getElementById("ag-grid").href;
  return (library ??= new Promise((onload) => document.head.append(element("script", { src, onload }))));
}

function showRows(props) {
  const holder = document.getElementById(`${GRID}-holder`);
  if (holder.firstChild) return window.dash_clientside.set_props(GRID, props);
  const grid = JSON.parse(holder.dataset.grid);
  window.dash_clientside.set_props(holder.id, { children: { ...grid, props: { ...grid.props, ...props } } });
}

export function build({ fields, data: { choices: fixedChoices, columns } }, session) {
  const nothingChosen = Object.fromEntries(fields.map(({ name }) => [name, null]));
  const message = element("p", { class: "control-message", role: "alert" });
  let choices = fixedChoices;
  let cameFrom = null;
  let asked = null;

  const boxes = fields.map(({ name, label }) => {
    const onchange = () => session.set({ [name]: select.entries[select.selectedIndex][0] });
    const select = element("select", { class: "form-select form-select-sm", "aria-label": label, onchange });
    return { name, select, node: element("label", {}, label, select) };
  });
  const back = button("arrow-left", "Back to the chart", () => {
    session.showTab(cameFrom);
    document.getElementById(`tab-${cameFrom}`).focus();
  });
  const report = (error) => assign(message, "textContent", error.message);
  const download = button("download", "CSV", () =>
    call("POST", "book/contracts/download", session.lastGood).then((file) => saveFile(file, "contracts.csv"), report),
  );
  const node = element("div", { class: "contract-filters" }, ...boxes.map((box) => box.node), back, download, message);

  function update() {
    assign(back, "hidden", cameFrom === null);
    for (const { name, select } of boxes) {
      const chosen = session.get(name) ?? null;
      const entries = [[null, "Any"], ...(choices[name] ?? [])];
      if (!entries.some(([value]) => value === chosen)) entries.push([chosen, `${chosen}`]);
      if (JSON.stringify(entries) !== JSON.stringify(select.entries)) {
        select.entries = entries;
        select.replaceChildren(...entries.map(([, text]) => element("option", {}, text)));
      }
      assign(
        select,
        "selectedIndex",
        entries.findIndex(([value]) => value === chosen),
      );
    }
  }

  async function fillGrid() {
    const state = session.lastGood;
    const key = JSON.stringify([state, session.context]);
    if (session.tab !== TAB || !state || key === asked) return;
    asked = key;
    const rows = call("POST", "book/contracts", state).catch((error) => ({ rows: [], error }));
    const [answer] = await Promise.all([rows, loadLibrary()]);
    if (key !== asked || session.signal.aborted) return;
    report(answer.error ?? { message: "" });
    choices = { ...choices, ...answer.choices };
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16; // text is larger on a projector
    const columnDefs = columns
      .filter(({ field }) => answer.rows.some((row) => row[field]) || field === "amount")
      .map((column) => ({ ...column, width: column.width * zoom }));
    showRows({ rowData: answer.rows, columnDefs });
    update();
  }

  /** A bar gives its label. A funder's begins with its rank, which keeps the name out of the link. */
  function openBar(event) {
    const [[name, label]] = Object.entries(event.detail);
    if (!(name in nothingChosen)) return;
    event.stopPropagation();
    const value =
      name === "funder" ? parseInt(label) : (fixedChoices[name]?.find(([, text]) => text === label)?.[0] ?? label);
    cameFrom = event.target.closest("[role=tabpanel]").id.replace("pane-", "");
    session.set({ ...nothingChosen, [name]: value });
    session.showTab(TAB);
  }

  document.addEventListener("almlab:set", openBar, { capture: true, signal: session.signal });
  session.on("reply", fillGrid);
  session.on("tab", fillGrid);
  return { node, update };
}
