// The choice of example bank, shown only while it is set apart from the preset, as by a link.
import { choice } from "../controls/plain.js";
import { assign } from "../dom.js";

export function build({ fields }, session) {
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
