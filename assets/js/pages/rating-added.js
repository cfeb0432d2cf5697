// The slider of an added input. It shows only while the model has that input, with its name and range.
import { number } from "../controls/sliders.js";
import { assign } from "../dom.js";
import { records } from "./rating-inputs.js";

export function build({ fields, holder }, session) {
  const field = { ...fields[0], help: "" };
  const { node, update } = number({ fields: [field], holder }, session);
  return {
    node,
    update() {
      const input = records(session, "inputs").find(({ name }) => name === field.name);
      assign(node, "hidden", !input && !session.isChanged(field.name));
      const label = `${input?.label ?? field.label}`;
      assign(node.querySelector(".control-label").firstChild, "data", label);
      assign(node.querySelector("[type=range]"), "ariaLabel", label);
      if (input?.top > 0) field.slider = [0, input.top];
      update();
    },
  };
}
