// The slider for the share that stays, with the mean term (m + 1)/(1 − b) that it implies.
import { number } from "../controls/sliders.js";
import { assign, element } from "../dom.js";

export function build(spec, session) {
  const [{ name, low, high }] = spec.fields;
  const { node, update } = number(spec, session);
  const term = element("p", { class: "control-help mean-term" });
  node.querySelector(".slider-line").after(term);
  return {
    node,
    update() {
      update();
      const [order, staying] = [session.get("m"), session.get(name)];
      const valid =
        Number.isInteger(order) && order >= 0 && typeof staying === "number" && staying >= low && staying <= high;
      const periods = ((order + 1) / (1 - staying)).toLocaleString("en", { maximumFractionDigits: 2 });
      assign(term, "textContent", `Mean term: ${valid ? `${periods} periods` : "–"}`);
    },
  };
}
