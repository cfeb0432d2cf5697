// The choice of preset, and the button that resets every value to it.
import { assign, button, element } from "../dom.js";

export function presetPicker(session) {
  const select = element(
    "select",
    { id: "preset", class: "form-select form-select-sm", onchange: () => session.choosePreset(select.value) },
    ...session.page.presets.map(({ name, title }) => element("option", { value: name }, title)),
  );
  const about = element("p", { class: "group-note" });
  const reset = button(
    "arrow-counterclockwise",
    "Reset all",
    () => {
      if (reset.matches(":focus-visible")) select.focus(); // the button is about to be disabled
      session.choosePreset(session.preset.name);
    },
    "btn-link",
  );

  function update() {
    assign(select, "value", session.preset.name);
    assign(select.options[0], "text", session.usesData ? "Your own file" : session.page.presets[0].title);
    assign(about, "hidden", session.usesData && session.preset === session.page.presets[0]);
    assign(about, "textContent", (session.usesData ? "On your own file. " : "") + session.preset.about);
    assign(reset, "disabled", Object.keys(session.state.values).length === 0);
  }
  session.on("change", update);
  session.on("reply", update);
  update();
  const head = element("div", { class: "preset-head" }, element("label", { for: "preset" }, "Start from"), reset);
  return element("div", {}, head, select, about);
}
