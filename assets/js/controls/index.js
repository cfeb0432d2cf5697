// Builds every control of a page from its spec (components/controls.py), and keeps them in step.
// A builder takes (spec, session) and returns {node, update}; `update` shows the session's values.
import { assign, button, same } from "../dom.js";
import { grid } from "./grid.js";
import { choice, text, toggle } from "./plain.js";
import { mapping, number, shares } from "./sliders.js";

function reseed({ label, fields: [{ name }] }, session) {
  const node = button("shuffle", label, () => session.set({ [name]: Math.floor(Math.random() * 10_000) }));
  return { node, update: () => assign(node, "disabled", session.lens.locked(name)) };
}

const BUILDERS = { choice, grid, mapping, number, reseed, shares, switch: toggle, text };

export async function mountControls(root, session) {
  const holders = [...root.querySelectorAll("[data-controls]")];
  const specs = holders.flatMap((holder) => JSON.parse(holder.dataset.controls).map((spec) => ({ ...spec, holder })));
  const builders = await Promise.all(
    specs.map(async ({ type, script }) => BUILDERS[type] ?? (await import(`../pages/${script}.js`)).build),
  );
  const controls = specs.map((spec, index) => ({ spec, ...builders[index](spec, session) }));

  // An idle control stays while it is changed, since a warning then names it.
  const isWanted = ({ when: [name, values], fields }) =>
    values.some((value) => same(value, session.get(name))) || fields.some((field) => session.isChanged(field.name));

  function update() {
    if (!session.base) return;
    for (const { spec, node, update } of controls) {
      if (!node.isConnected) spec.holder.append(node);
      if (spec.when) assign(node, "hidden", !isWanted(spec));
      update();
    }
  }
  session.on("change", update);
  session.on("reply", update);
}
