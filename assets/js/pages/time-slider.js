// Chooses the past day whose age distributions are shown. At its right end it follows the run.
import { framed } from "../controls/frame.js";
import { assign, element } from "../dom.js";

export function build({ fields }, session) {
  const latest = () => (session.lens.isLive() ? session.lens.today() : session.get("days"));
  const oninput = () => session.set({ look_at: input.valueAsNumber < latest() ? input.valueAsNumber : null });
  const input = element("input", { type: "range", class: "slider", min: 0, oninput });
  const clock = element("span", { class: "clock" });
  const line = element("div", { class: "slider-line" }, input, clock);
  return framed(session, fields, { input, below: [line] }, () => {
    const day = Math.min(session.get("look_at") ?? Infinity, latest());
    Object.assign(input, { max: latest(), value: day });
    input.style.setProperty("--filled", `${(100 * day) / (latest() || 1)}%`);
    assign(clock, "textContent", `Day ${day}`);
  });
}
