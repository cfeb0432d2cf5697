// What a visitor has set on a page. Controls read and write here, and everything else listens.
import { same } from "./dom.js";

const isMapping = (value) => value?.constructor === Object;

export class Session extends EventTarget {
  /** The preset's values, known from the first reply on. */
  base = null;
  /** What one unit of an amount stands for, such as "m". */
  amountsIn = "";
  problems = [];
  lastGood = null;
  usesData = false;
  /** What else a result depends on, such as the pinned state. It goes with every request. */
  context = {};
  /** Lets a page stand between the controls and the values; see pages/live.js. */
  lens = { read: (name) => this.stored(name), write: (values) => values, locked: () => false };

  constructor(page, state, tab, signal) {
    super();
    Object.assign(this, { page, state, tab, signal });
  }

  /** Events: "edit" (by hand), "change" (the state), "context", "tab", "reply" (from the server), "painted". */
  on(event, listener) {
    this.addEventListener(event, listener, { signal: this.signal });
  }

  emit(event) {
    this.dispatchEvent(new Event(event));
  }

  get preset() {
    return this.page.presets.find(({ name }) => name === this.state.preset) ?? this.page.presets[0];
  }

  stored(name) {
    const [base, own] = [this.base?.[name], this.state.values[name]];
    if (own === undefined) return base;
    return isMapping(base) && isMapping(own) ? { ...base, ...own } : own;
  }

  get(name) {
    return this.lens.read(name);
  }

  isChanged(name) {
    return !same(this.get(name), this.base[name]);
  }

  set(values) {
    const merged = Object.entries({ ...this.state.values, ...this.lens.write(values) });
    // Just after a change of preset or data, the base is still the old one's and cannot be compared with.
    const baseIsCurrent = this.lastGood?.preset === this.state.preset && this.lastGood.data === this.state.data;
    const differing = merged.filter(([name, value]) => !(baseIsCurrent && same(value, this.base[name])));
    this.dispatchEvent(new CustomEvent("edit", { detail: Object.keys(values) }));
    this.open({ ...this.state, values: Object.fromEntries(differing) });
  }

  reset(names) {
    this.set(Object.fromEntries(names.map((name) => [name, this.base[name]])));
  }

  choosePreset(name, values = {}) {
    const { bringsData } = this.page.presets.find((preset) => preset.name === name);
    const data = bringsData && this.state.data ? null : this.state.data;
    this.open({ preset: name === this.page.presets[0].name ? null : name, values, data });
  }

  open(state) {
    this.state = state;
    this.emit("change");
  }

  setContext(context) {
    this.context = { ...this.context, ...context };
    this.emit("context");
  }

  showTab(name) {
    this.tab = name;
    this.emit("tab");
  }

  accept({ base, problems, state, amounts_in: amountsIn, uses_data: usesData }) {
    Object.assign(this, { base, problems, amountsIn, usesData, lastGood: state });
    this.emit("reply");
  }
}
