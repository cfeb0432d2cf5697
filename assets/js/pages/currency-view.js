// Chooses between the whole book and one currency's own view. It shows only if there is a choice.
import { framed } from "../controls/frame.js";
import { assign, element } from "../dom.js";
import { watchCurrencies } from "./currencies.js";

export function build({ fields }, session) {
  const onchange = () => session.set({ only_currency: input.value || null });
  const input = element("select", { class: "form-select form-select-sm", onchange });
  const book = watchCurrencies(session, () => control.update());
  const control = framed(session, fields, { input, below: [input] }, () => {
    const chosen = session.get("only_currency") ?? "";
    const codes = [...new Set(["", ...book.held, chosen])];
    if (input.codes !== `${codes}`) {
      input.codes = `${codes}`;
      input.replaceChildren(...codes.map((code) => element("option", { value: code }, code || "All currencies")));
    }
    assign(input, "value", chosen);
    assign(control.node, "hidden", book.held.length < 2 && !chosen);
  });
  return control;
}
