// Wires up a model's page: its link, tabs, controls, messages and results.
import { mountControls } from "./controls/index.js";
import { presetPicker } from "./controls/presets.js";
import { startDock } from "./dock.js";
import { button, element, icon, same } from "./dom.js";
import { formatQuery, linkKeeper, openingQuery, parseQuery } from "./link.js";
import { startPainter } from "./painter.js";
import { Session } from "./session.js";
import { startTabs } from "./tabs.js";

function startProblemBanner(root, session, refusal) {
  const banner = root.querySelector(".problems");
  let shown = [];
  session.on("change", () => (refusal = null));
  session.on("reply", () => {
    const messages = refusal ? [refusal] : session.problems.map(({ message }) => message);
    root.classList.toggle("out-of-date", messages.length > 0);
    if (same(messages, shown)) return;
    shown = messages;
    if (!messages.length) return banner.replaceChildren();
    const paragraphs = messages.map((message) => element("p", {}, message));
    const fellBack = session.lastGood.data === false && session.state.data !== false;
    const mark = element(
      "p",
      { class: "fw-semibold" },
      `Out of date: this is the last good result${fellBack ? ", and it does not use your file" : ""}.`,
    );
    const undo = button("arrow-counterclockwise", "Undo", () => {
      session.problems = [];
      session.open(session.lastGood);
      root.querySelector("#result").focus({ preventScroll: true });
      session.emit("reply");
    });
    banner.replaceChildren(icon("exclamation-octagon-fill"), element("div", {}, ...paragraphs, mark), undo);
  });
}

function startButtons(root, session) {
  root.addEventListener("almlab:set", ({ detail }) => session.set(detail));
  root.addEventListener("click", ({ target }) => {
    const action = target.closest("[data-action]");
    if (action) {
      const { preset, values, loads } = JSON.parse(action.dataset.action);
      if (loads) root.querySelector(`[data-loads="${loads}"]`).click();
      else if (preset) session.choosePreset(preset, values);
      else session.set(values);
    }
  });
}

export async function mountPage(root, signal) {
  const page = JSON.parse(root.dataset.page);
  const { state, tab, refusal } = parseQuery(openingQuery(page.name));
  const session = new Session(page, state, tab, signal);
  session.openedWithValues = location.search !== "";
  const keep = linkKeeper(page.name, signal);
  const keepLink = () => keep(formatQuery(session.state, session.tab));
  session.on("change", keepLink);
  session.on("tab", keepLink);
  if (!refusal) keepLink();

  startTabs(root, session);
  startDock(root);
  startButtons(root, session);
  startProblemBanner(root, session, refusal);
  root.querySelector(".preset-picker").append(presetPicker(session));
  const loading = page.tools.map((name) => import(`./tools/${name}.js`));
  const [tools] = await Promise.all([Promise.all(loading), mountControls(root, session)]);
  if (signal.aborted) return;
  await Promise.all(tools.toSorted((a, b) => a.order - b.order).map((tool) => tool.start(root, session)));
  startPainter(root, session);
}
