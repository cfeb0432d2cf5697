// The simulator's two modes. A live run is its opening parameters plus `changes`: playing only moves the
// day up to which the server shows it, and a lever that is moved becomes a change from the next day on.
import { assign, element, icon, iconButton, same } from "../dom.js";

const FRAME_MS = 200;
const SPEEDS = [1, 2, 5, 10, 30, 90];

function liveLens(session, { levers, own }) {
  const isExercise = () => Boolean(session.stored("surprise"));
  const isLive = () => session.stored("mode") === "live" || isExercise();
  const today = () => Math.min(Number(session.stored("day")) || 0, Number(session.stored("days")) || 0);
  const changes = () => {
    const stored = session.stored("changes");
    return Array.isArray(stored) ? stored.filter(Boolean).toSorted((a, b) => a.day - b.day) : [];
  };
  const inForce = (name, day) => {
    const change = changes().findLast((change) => change.day <= day && name in change);
    return change ? change[name] : session.stored(name);
  };

  function write(values) {
    const moved = Object.keys(values).filter((name) => levers.includes(name));
    if (!isLive() || !moved.length) return values;
    const day = today() + 1;
    const decision = Object.assign({ day }, ...changes().filter((change) => change.day === day));
    for (const name of moved) {
      decision[name] = name === "stress_start" && values[name] === "next" ? day : values[name];
      if (same(decision[name], inForce(name, day - 1))) delete decision[name];
    }
    // A decision made after a rewind starts a new future, so those that came later are dropped.
    const kept = changes().filter((change) => change.day < day);
    const others = Object.entries(values).filter(([name]) => !moved.includes(name));
    return { ...Object.fromEntries(others), changes: Object.keys(decision).length > 1 ? [...kept, decision] : kept };
  }

  const free = new Set([...levers, ...session.page.options, "days", "paths", "amounts_in"]);
  return {
    isLive,
    isExercise,
    today,
    write,
    read: (name) => (isLive() && levers.includes(name) ? inForce(name, today() + 1) : session.stored(name)),
    locked: (name) =>
      isExercise()
        ? !own.includes(name) && !session.page.options.includes(name)
        : isLive() && today() > 0 && !free.has(name),
  };
}

export function build({ data, holder }, session) {
  const lens = (session.lens = liveLens(session, data));
  const root = holder.closest("[data-page]");
  const goTo = (day) => session.set({ day: Math.max(0, Math.min(day, session.stored("days"))), look_at: null });
  let timer = null;
  let daysOwed = 0;

  function tick() {
    if (session.problems.length || lens.today() >= session.stored("days")) return pause();
    // While the last frame is on its way this one is dropped, so a slow server never builds a queue.
    daysOwed = Math.min(daysOwed + (speed.value * FRAME_MS) / 1000, Math.max(1, speed.value / 2));
    const whole = Math.floor(daysOwed + 1e-9);
    if (session.busy || !whole) return;
    daysOwed -= whole;
    goTo(lens.today() + whole);
  }
  function pause() {
    clearInterval(timer);
    timer = null;
    update();
  }
  function play() {
    if (lens.today() >= session.stored("days")) goTo(0);
    timer = setInterval(tick, FRAME_MS);
    update();
  }
  function pausingButton(iconName, label, act) {
    const onclick = () => {
      pause();
      act();
    };
    return iconButton(iconName, label, onclick, "btn btn-sm btn-quiet");
  }

  const modes = Object.entries({ plan: "Plan", live: "Live" }).map(([mode, label]) =>
    element("button", { type: "button", value: mode, onclick: () => session.set({ mode, look_at: null }) }, label),
  );
  const [playIcon, playLabel] = [icon("play-fill"), element("span")];
  const onclick = () => (timer ? pause() : play());
  const playButton = element(
    "button",
    { type: "button", class: "btn btn-sm btn-primary play", onclick },
    playIcon,
    playLabel,
  );
  const speed = element(
    "select",
    { class: "form-select form-select-sm", "aria-label": "Speed" },
    ...SPEEDS.map((days) =>
      element("option", { value: days, selected: days === 10 }, `${days} day${days > 1 ? "s" : ""} a second`),
    ),
  );
  const timeline = element("input", { type: "range", class: "slider", min: 0, "aria-label": "Day of the run" });
  timeline.addEventListener("input", () => {
    const day = timeline.valueAsNumber;
    pause();
    goTo(day);
  });
  const clock = element("span", { class: "clock" });
  const step = pausingButton("skip-end-fill", "Step one day", () => goTo(lens.today() + 1));
  const rewind = pausingButton("rewind-fill", "Rewind ten days", () => goTo(lens.today() - 10));
  const reset = pausingButton("arrow-counterclockwise", "Reset the run", () => session.set({ day: 0, changes: [] }));
  const player = element("div", { class: "player" }, playButton, step, rewind, reset, timeline, clock, speed);
  const hint = element("span", { class: "mode-hint" });

  function update() {
    const [live, day, days] = [lens.isLive(), lens.today(), session.stored("days")];
    if (timer && !live) return pause();
    for (const mode of modes) assign(mode, "ariaPressed", `${(mode.value === "live") === live}`);
    assign(player, "hidden", !live);
    const exercise = lens.isExercise();
    assign(hint, "hidden", live);
    assign(switcher, "hidden", exercise);
    assign(badge, "hidden", !exercise);
    const barred = exercise && day < days;
    for (const wayBack of [rewind, reset, timeline]) {
      if (barred && wayBack === document.activeElement) playButton.focus();
      assign(wayBack, "disabled", barred);
    }
    if (exercise && !root.matches(".exercise")) queueMicrotask(unfoldLevers);
    root.classList.toggle("exercise", exercise);
    const decided = session.stored("changes")?.length ? ", with the decisions of your live run" : "";
    assign(hint, "textContent", `The whole horizon at once${decided}. Choose Live to steer the bank day by day.`);
    assign(playLabel, "textContent", timer ? "Pause" : "Play");
    assign(playIcon, "className", `bi bi-${timer ? "pause-fill" : "play-fill"}`);
    assign(clock, "textContent", `Day ${day} of ${days}`);
    Object.assign(timeline, { max: days, value: day });
    timeline.style.setProperty("--filled", `${(100 * day) / days}%`);
    // A headline that changes five times a second would drown a screen reader.
    root.querySelector(".slot-headline").ariaLive = timer ? "off" : "polite";
  }

  function unfoldLevers() {
    for (const group of root.querySelectorAll(".group:has(.control:enabled)")) group.open = true;
  }

  // A run stops when the bank fails. An exercise ends there, or at the horizon, with its debrief.
  let wasOver = true;
  session.on("reply", () => {
    const failed = Boolean(root.querySelector(".headline.tone-bad"));
    const isOver = failed || (lens.isExercise() && session.lastGood.values.day >= session.stored("days"));
    const justEnded = isOver && !wasOver && lens.isLive();
    wasOver = isOver;
    if (justEnded) pause();
    if (!justEnded || !lens.isExercise()) return;
    goTo(session.stored("days"));
    session.showTab("decisions");
  });

  const badge = element("span", { class: "exercise-badge" }, icon("mortarboard"), " Class exercise");
  session.signal.addEventListener("abort", () => clearInterval(timer));
  const switcher = element("div", { class: "segmented", role: "group", "aria-label": "Mode" }, ...modes);
  return { node: element("div", { class: "live-bar" }, switcher, badge, hint, player), update };
}
