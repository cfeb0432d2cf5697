// The scenarios that this browser keeps, in the order in which they are presented: {page, label, name, query}.
import { navigate, route } from "./dom.js";
import { parseQuery } from "./link.js";
import { thisBrowser } from "./storage.js";

export const savedScenarios = () => thisBrowser.read("scenarios", []);
export const keepScenarios = (scenarios) => thisBrowser.write("scenarios", scenarios);

export function openScenario({ page, query }, session) {
  if (page !== session.page.name) {
    // The format alone stops the page from restoring its last values over an empty query.
    return navigate(route(page === "overview" ? "" : page) + (query || "?format=1"));
  }
  const { state, tab } = parseQuery(query);
  session.open(state);
  session.showTab(tab);
}
