// A bank's limits outlast a visit, so this browser keeps them. A link's own limits win, and are not kept.
import { element } from "../dom.js";
import { thisBrowser } from "../storage.js";

export function build({ names }, session) {
  const own = (values) => Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
  const restore = () =>
    session.open({ ...session.state, values: { ...thisBrowser.read("limits", {}), ...session.state.values } });
  let [edited, preset] = [false, session.state.preset];

  session.on("edit", ({ detail }) => (edited ||= detail.some((name) => names.includes(name))));
  session.on("change", () => {
    if (preset === session.state.preset) return;
    preset = session.state.preset;
    restore();
  });
  session.on("reply", () => {
    if (edited && !session.problems.length) thisBrowser.write("limits", own(session.lastGood.values));
  });
  if (!session.openedWithValues) restore();
  return {
    node: element("p", { class: "group-note" }, "This browser remembers the limits that you set."),
    update() {},
  };
}
