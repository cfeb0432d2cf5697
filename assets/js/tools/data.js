// The visitor's own files: what is loaded, whether this page uses it, and the way to load more.
import { call } from "../api.js";
import { assign, button, element, icon, route, same } from "../dom.js";
import { reporting } from "../widgets.js";

export const order = 0;

const namesOf = (manifest) => manifest.files.map(({ name }) => name).join(", ");

/** The book is named in the header of every page. */
function showBook(book) {
  const chip =
    book &&
    element(
      "a",
      { href: route("book"), "data-link": true, title: `Your book: ${namesOf(book)}` },
      icon("journal-text"),
      element("span", {}, namesOf(book)),
    );
  document.getElementById("loaded-book").replaceChildren(chip ?? "");
}

function useSwitch(session) {
  const onchange = () => use(session, input.checked);
  const input = element("input", { type: "checkbox", role: "switch", class: "form-check-input", onchange });
  session.on("reply", () => assign(input, "checked", session.state.data ?? session.usesData));
  return element("label", { class: "form-check form-switch" }, input, "Use it on this page");
}

/** Values that describe one bank must not be mixed into another's, so they go. */
function use(session, data) {
  const kept = Object.entries(session.state.values).filter(([name]) => session.page.keptAcrossData.includes(name));
  session.open({
    preset: session.preset.bringsData ? null : session.state.preset,
    values: Object.fromEntries(kept),
    data,
  });
}

/** A date or an exchange rate belongs to the file: once accepted it is stored with it, for every page. */
function carrySettings(session, onStatus) {
  const keep = (settings) => call("PUT", `data/${session.page.inputs.data.name}/settings`, settings);
  const edited = new Set();
  session.on("edit", ({ detail: names }) => names.forEach((name) => edited.add(name)));
  const store = reporting(async () => {
    const settled = session.usesData && !session.problems.length && same(session.lastGood.values, session.state.values);
    if (!settled) return;
    const names = session.page.followsData.filter((name) => edited.has(name) && name in session.state.values);
    edited.clear();
    if (!names.length) return;
    const settings = Object.fromEntries(names.map((name) => [name, session.state.values[name]]));
    const status = await keep(settings);
    const rest = Object.entries(session.state.values).filter(([name, value]) => !same(settings[name], value));
    Object.assign(session.base, settings);
    session.open({ ...session.state, values: Object.fromEntries(rest) });
    onStatus(status);
  });
  session.on("reply", store);

  // Rates merge with the stored ones, so a rate that is taken out must leave the store at once: it may be the very
  // reason why the result is refused.
  const dropRates = reporting(async () => {
    const own = session.state.values.fx;
    if (!session.usesData || !edited.has("fx") || own?.constructor !== Object) return;
    const fx = Object.fromEntries(Object.entries(session.base.fx).filter(([code]) => code in own));
    if (same(fx, session.base.fx)) return;
    session.base.fx = fx;
    onStatus(await keep({ fx }));
  });
  session.on("change", dropRates);
}

export async function start(root, session) {
  const files = { status: await call("GET", "data").catch(() => ({ loaded: {} })), accept };

  const rows = Object.entries(session.page.inputs).map(([keyword, kind]) => {
    const onLoaded = () => {
      if (keyword !== "data") return;
      if (!session.usesData) use(session, true);
      if (session.page.dataTab) session.showTab(session.page.dataTab);
    };
    const open = async () => (await import("../data/dialog.js")).openDialog(kind, files, onLoaded, session.signal);
    const opener = button("upload", "", reporting(open));
    opener.dataset.loads = keyword;
    const label = opener.appendChild(element("span"));
    const names = element("p", { class: "file-names" });
    const toggle = keyword === "data" ? useSwitch(session) : element("span");
    const head = element("div", { class: "preset-head" }, kind.title, opener);
    root.querySelector(".data-box").append(element("div", {}, head, names, toggle));
    return (manifest = files.status.loaded[kind.name]) => {
      label.textContent = manifest ? "Files…" : "Load…";
      opener.ariaLabel = `${label.textContent} ${kind.title}`;
      names.textContent = manifest ? namesOf(manifest) : "";
      toggle.hidden = !manifest;
    };
  });

  function accept(status) {
    files.status = status;
    rows.forEach((show) => show());
    showBook(status.loaded.book);
    const versions = Object.values(status.loaded).map((manifest) => [
      manifest.files.map(({ id }) => id),
      manifest.settings,
    ]);
    session.setContext({ files: versions });
  }
  accept(files.status);
  if (session.page.followsData.length) carrySettings(session, accept);
}
