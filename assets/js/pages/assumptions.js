// Takes over what this tab has set on the Liquidity and Rates pages.
import { framed } from "../controls/frame.js";
import { assign, button, element } from "../dom.js";
import { lastQuery, parseQuery } from "../link.js";
import { notify } from "../widgets.js";

export function build({ fields, data: namesByPage }, session) {
  function takeOver() {
    const values = { scenario: parseQuery(lastQuery("liquidity")).state.preset ?? session.base.scenario };
    for (const [page, names] of Object.entries(namesByPage)) {
      const set = Object.entries(parseQuery(lastQuery(page)).state.values).filter(([name]) => names.includes(name));
      const { deals, sales, ...assumptions } = Object.fromEntries(set);
      Object.assign(values, { [page]: assumptions }, deals && { deals }, sales && { sales });
    }
    session.set(values);
    notify("The overview now uses the scenario, assumptions and deals of the Liquidity and Rates pages.");
  }
  const status = element("p", { class: "control-help mb-1" });
  const below = [status, button("box-arrow-in-down", "Take them from those pages", takeOver)];
  return framed(session, fields, { label: "Those of Liquidity and Rates", below }, () => {
    const changed = fields.flatMap(({ name }) => Object.keys(session.get(name) ?? {}));
    assign(status, "textContent", changed.length ? `Changed: ${changed.join(", ")}.` : "The defaults.");
  });
}
