// The scenarios that this browser keeps, in the order in which they are presented: {page, label, name, query}.
import { route } from "./dom.js";
import { parseQuery } from "./link.js";
import { thisBrowser } from "./storage.js";

export const savedScenarios = () => thisBrowser.read("scenarios", []);
export const keepScenarios = (scenarios) => thisBrowser.write("scenarios", scenarios);

export function openScenario({ page, query }, session) {
  if (page !== session.page.name) {
    // The format alone stops the page from restoring its last values over an empty query.
    const href = route(page === "overview" ? "" : page) + (query || "?format=1");
    history.pushState({}, "", href);
    window.dispatchEvent(new CustomEvent("_dashprivate_pushstate"));
    return;
  }
  const { state, tab } = parseQuery(query);
  session.open(state);
  session.showTab(tab);
}
