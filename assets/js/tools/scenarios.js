// Names and keeps scenarios in the browser, downloads and loads scenario files, and copies the link.
import { Refusal, call, saveFile } from "../api.js";
import { button, copyText, element, iconButton } from "../dom.js";
import { formatQuery, parseQuery } from "../link.js";
import { keepScenarios, openScenario, savedScenarios } from "../saved-scenarios.js";
import { addTool, menu, menuItem, notify, pickFiles, reporting } from "../widgets.js";

export const order = 30;

export function start(root, session) {
  const { name: page, label } = session.page;
  const query = () => formatQuery(session.state, session.tab);
  const name = element("input", {
    class: "form-control form-control-sm",
    placeholder: "Name this scenario",
    "aria-label": "Scenario name",
    maxlength: 80,
    required: true,
  });

  function keep(scenarios) {
    if (!keepScenarios(scenarios)) throw new Refusal("This browser would not keep the scenario. Download it instead.");
    node.refill();
  }

  function save(event) {
    event.preventDefault();
    if (session.problems.length) throw new Refusal("Mend the refused value first: this scenario has no result.");
    const scenario = { page, label, name: name.value.trim() || label, query: query() };
    const all = savedScenarios();
    const index = all.findIndex((saved) => saved.page === page && saved.name === scenario.name);
    keep(index < 0 ? [...all, scenario] : all.with(index, scenario));
    notify(`${index < 0 ? "Saved" : "Updated"} “${scenario.name}” in this browser.`);
    name.focus();
  }

  async function download(scenario) {
    const asked = { name: scenario.name, state: parseQuery(scenario.query).state };
    saveFile(await call("POST", `${scenario.page}/scenario/download`, asked), `${scenario.name}.json`);
  }

  async function load([file]) {
    const read = await call(
      "POST",
      `${page}/scenario/read?name=${encodeURIComponent(file.name)}`,
      file.slice(0, 1_000_001),
    );
    name.value = read.name.slice(0, 80);
    node.open = false;
    session.open(read.state);
    notify(`Loaded ${read.name ? `“${read.name}”` : file.name}.`);
  }

  function row(scenario, index, all) {
    const open = () => {
      node.open = false;
      name.value = scenario.name;
      openScenario(scenario, session);
    };
    const moveUp = () => keep(all.toSpliced(index, 1).toSpliced(index - 1, 0, scenario));
    const up = iconButton("arrow-up", `Move up ${scenario.name}`, reporting(moveUp));
    up.disabled = index === 0;
    return element(
      "li",
      {},
      element(
        "button",
        { type: "button", class: "menu-item", onclick: open },
        scenario.name,
        " ",
        element("small", {}, scenario.label),
      ),
      up,
      iconButton(
        "download",
        `Download ${scenario.name}`,
        reporting(() => download(scenario)),
      ),
      iconButton(
        "trash3",
        `Delete ${scenario.name}`,
        reporting(() => keep(all.toSpliced(index, 1))),
      ),
    );
  }

  const form = element(
    "form",
    { onsubmit: reporting(save) },
    name,
    element("button", { class: "btn btn-sm btn-primary" }, "Save"),
  );
  const node = menu("bookmarks", "Scenarios", () => [
    form,
    savedScenarios().length
      ? element("ul", { "aria-label": "Saved scenarios" }, ...savedScenarios().map(row))
      : element("p", {}, "Saved scenarios stay in this browser. A presentation steps through them in order."),
    element("hr"),
    menuItem("download", "Download as a file", () =>
      download({ page, name: name.value.trim() || label, query: query() }),
    ),
    menuItem("folder2-open", "Load a file…", () => pickFiles(load, { accept: ".json,application/json" })),
  ]);
  const copyLink = button("link-45deg", "Copy link", async () => {
    await copyText(location.origin + location.pathname + (query() || "?format=1"));
    notify(session.usesData ? "Link copied. It holds the settings, and not your file." : "Link copied.");
  });
  addTool(root, node, copyLink);
}
