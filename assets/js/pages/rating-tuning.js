// Tuning with its progress in view: the page asks for one round after another, through the option `round`.
import { assign, element } from "../dom.js";

const SHAPES_THE_FIT = ["rules", "own_rules", "inputs", "output_terms", "seed", "tune_to"];

export function build({ data: { rounds } }, session) {
  let fitted = null;

  function startIfChanged() {
    const { values } = session.state;
    const fit = values.rules === "tuned" ? JSON.stringify(SHAPES_THE_FIT.map((name) => values[name])) : null;
    if (fit === fitted) return;
    fitted = fit;
    if (fit || values.round != null) session.set({ round: fit ? 0 : null });
  }

  function advance() {
    const round = session.state.values.round;
    if (round == null) return;
    if (session.problems.length) session.set({ round: null });
    else if (session.lastGood.values.round === round) session.set({ round: round + 1 < rounds ? round + 1 : null });
  }

  const bar = element("progress", { max: rounds, "aria-label": "Progress of tuning" });
  const words = element("span");
  const node = element("div", { class: "tuning-progress" }, words, bar);

  function update() {
    const round = session.state.values.round;
    assign(node, "hidden", round == null);
    if (round == null) return;
    assign(words, "textContent", `Tuning: round ${round} of ${rounds}`);
    assign(bar, "value", round);
  }

  session.on("change", startIfChanged);
  session.on("reply", advance);
  startIfChanged();
  return { node, update };
}
