// A link can name an example bank without its preset. That bank's date and unit are then where the controls start.
import { choice } from "../controls/plain.js";
import { assign } from "../dom.js";

export function build({ fields, data: svbBook }, session) {
  const { example: svb, ...dateAndUnit } = svbBook;
  session.on("reply", () => {
    if (session.lastGood.values.example === svb && !session.usesData) Object.assign(session.base, dateAndUnit);
  });
  const { node, update } = choice({ fields: [{ ...fields[0], optional: false, help: "" }] }, session);
  return {
    node,
    update() {
      update();
      const inUse = "example" in session.state.values || node.contains(document.activeElement);
      assign(node, "hidden", !inUse || session.usesData);
    },
  };
}
