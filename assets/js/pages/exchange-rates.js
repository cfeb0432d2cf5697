// A box for the rate of each currency that is not the reporting one.
import { framed } from "../controls/frame.js";
import { numberBox } from "../controls/numbers.js";
import { assign, element } from "../dom.js";
import { watchCurrencies } from "./currencies.js";

export function build({ fields }, session) {
  const list = element("div");
  const lines = new Map();
  const rates = () => (session.get("fx")?.constructor === Object ? session.get("fx") : {});

  function addLine(code) {
    const box = numberBox({ ...fields[0], optional: true, none: "needed" }, `Rate of ${code}`, (rate) => {
      const others = Object.entries(rates()).filter(([other]) => other !== code);
      session.set({ fx: Object.fromEntries(rate === null ? others : [...others, [code, rate]]) });
    });
    const unit = element("span");
    const node = element("div", { class: "exchange-rate" }, element("span", {}, `1 ${code} =`), box.node, unit);
    lines.set(code, { node, box, unit });
    list.append(node);
  }

  const book = watchCurrencies(session, () => control.update());
  const control = framed(session, fields, { below: [list] }, () => {
    const codes = new Set([...book.held.filter((code) => code && code !== book.home), ...Object.keys(rates())]);
    for (const code of codes) if (!lines.has(code)) addLine(code);
    for (const [code, { node, box, unit }] of lines) {
      assign(node, "hidden", !codes.has(code));
      assign(unit, "textContent", book.home);
      box.show(rates()[code]);
    }
    assign(control.node, "hidden", codes.size === 0);
  });
  return control;
}
