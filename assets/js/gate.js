// One request in flight, then all that has changed since. See components/web/callbacks.py.
(() => {
  // A panel that only peeps over the edge of the window shows no more than its title.
  const TITLE_PX = 84;
  const SLOW_DELAY_MS = 150;
  const WATCH_MS = 500;
  const ARRIVED_AT = location.pathname;
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const keyOf = (id) => (typeof id === "string" ? id : `${id.control}/${id.part}`);
  const propOf = (id, name) => dash_component_api.getLayout(id)?.props?.[name];
  const source = () => dash_clientside.callback_context.inputs_list[0];
  const put = (store, data) => dash_clientside.set_props(store, { data });
  let visit = null;
  let turns = 0;

  function inView(panel) {
    const box = panel.getBoundingClientRect();
    return box.height > 0 && box.bottom > 0 && box.top < innerHeight - TITLE_PX;
  }

  /** Dash does not say when a callback fails, but it no longer marks its output as loading. */
  async function watch(lane, output) {
    const [own, turn] = [visit, visit[lane]];
    do await new Promise((resolve) => setTimeout(resolve, WATCH_MS));
    while (own[lane] === turn && document.getElementById(output)?.dataset.dashIsLoading);
    if (own !== visit || own[lane] !== turn) return;
    // If the server was there all along, it is the request that it cannot take.
    const wasThere = await almlab.serverAnswers();
    if (own[lane] !== turn) return;
    if (lane === "slowAsked") Object.assign(own, { slowAsked: null, slowFailed: wasThere && own.held.drawn.version });
    else Object.assign(own, { asked: null, presses: [...own.sent, ...own.presses], failures: own.failures + wasThere });
    if (lane === "asked") own.edits = new Map([...own.sentEdits, ...own.edits]);
    setTimeout(poke, own.failures > 2 ? 10 * WATCH_MS : 0);
  }

  /** The panels in view that each callback draws, with whether their charts are zoomed. It marks the others. */
  function survey(drawn) {
    const due = { quick: {}, slow: {}, isStale: false };
    for (const panel of document.querySelectorAll("#pane [data-panel]")) {
      if (!panel.querySelector(":scope > .panel-body")) continue;
      const [part, isSlow, isShown] = [panel.dataset.panel, panel.matches(".slow"), inView(panel)];
      const isCurrent = (isSlow ? visit.slow : drawn)?.panels[part] === drawn.version;
      const zoom = propOf({ role: "chart", control: "chart", part }, "relayoutData") ?? {};
      if (isShown && !(isSlow && isCurrent)) due[isSlow ? "slow" : "quick"][part] = "yaxis.range[0]" in zoom;
      due.isStale ||= isShown && !isSlow && !isCurrent;
      // What is left undrawn must not show an earlier result where it peeps over the edge.
      const state = isCurrent ? "current" : !isShown ? "behind" : isSlow ? "waiting" : panel.dataset.state;
      if (state && state !== panel.dataset.state) panel.dataset.state = state;
    }
    return due;
  }

  /** An input that the server has set holds the value that the server knows of, and is no edit. */
  function touched() {
    const [{ id, property }, latest] = [source(), propOf("session", "data")];
    const [key, value] = [keyOf(id), propOf(id, property)];
    const isUnderWay =
      visit.asked && latest?.turn !== visit.asked && (visit.edits.has(key) || visit.sentEdits.has(key));
    if (isUnderWay || !same(value, latest?.drawn.inputs[key] ?? value)) visit.edits.set(key, { id, property, value });
    poke();
  }

  /** The last answer may have drawn an input again, over an edit that it did not know of. The edit wins. */
  function editedInputs(known) {
    for (const [key, { id, property, value }] of visit.edits) {
      const shown = propOf(id, property);
      if (shown === undefined || same(value, known[key])) visit.edits.delete(key);
      else if (!same(shown, value)) dash_clientside.set_props(id, { [property]: value });
    }
    return Object.fromEntries([...visit.edits].map(([key, { value }]) => [key, value]));
  }

  function quickRequest(due) {
    const { held, presses } = visit;
    const failed = visit.failures > 1;
    const request = { session: held?.session ?? { page: visit.page }, look: almlab.look(), panels: due?.quick };
    const { query, navigated } = visit;
    if (!held)
      return { ...request, query: failed ? "?format=1" : query, kept: failed ? {} : almlab.kept(), failed, navigated };
    if (visit.redraw || failed) return { ...request, failed };
    const inputs = editedInputs(held.drawn.inputs);
    if (!(visit.edits.size || presses.length || due.isStale || !same(request.look, held.drawn.look))) return null;
    return {
      ...request,
      drawn: held.drawn,
      inputs,
      presses,
      kept: presses.some((each) => !each.isClock) ? almlab.kept() : {},
    };
  }

  /** The sliders go first: slow panels are asked for once they rest. */
  function askSlow(panels) {
    const { session, drawn } = visit.held;
    const rest = visit.answeredAt + SLOW_DELAY_MS - performance.now();
    clearTimeout(visit.timer);
    if (rest > 0) return (visit.timer = setTimeout(poke, rest + 1));
    const turn = (visit.slowAsked = ++turns);
    put("slow-request", { session, drawn: { ...visit.slow, version: drawn.version }, panels, look: drawn.look, turn });
    watch("slowAsked", "slow-lane");
  }

  /** Sends whatever is due. */
  function poke() {
    if (!visit || visit.asked || visit.token !== propOf("visit", "data")?.token) return;
    const drawn = visit.held?.drawn;
    const due = drawn && survey(drawn);
    const request = quickRequest(due);
    if (request) {
      Object.assign(visit, { asked: ++turns, sent: request.presses ?? [], presses: [], redraw: false });
      [visit.sentEdits, visit.edits] = [visit.edits, new Map()];
      put("request", { ...request, turn: visit.asked });
      watch("asked", "pane");
    }
    const notesDue = Boolean(drawn?.has_slow_notes) && visit.slow?.version !== drawn.version;
    const following = drawn && (notesDue || Object.keys(due.slow).length > 0) && visit.slowFailed !== drawn.version;
    if (following && !request && !visit.slowAsked) askSlow(due.slow);
    const root = document.getElementById("model-page");
    root?.setAttribute("data-status", request ? "working" : following ? "following" : "ready");
    const notes = root?.querySelector(".slow-warnings");
    notes?.toggleAttribute("data-behind", notesDue);
    notes?.toggleAttribute("data-failed", Boolean(drawn) && visit.slowFailed === drawn.version);
  }

  /** Presses are queued, since each counts. An input is not: only its latest value does. */
  function press(control, part, value, isClock) {
    const waiting = isClock && visit.presses.find((each) => each.isClock && each.control === control);
    if (waiting) waiting.value++;
    else visit.presses.push({ control, part, value, isClock });
    poke();
  }

  const watcher = new IntersectionObserver(poke, { rootMargin: `0px 0px -${TITLE_PX + 1}px 0px` });
  const watched = new Set();

  Object.assign(almlab, {
    poke,
    press,
    pressTool: (store, part, more) => put(store, { part, kept: almlab.kept(), once: ++turns, ...more }),
    watchPanels() {
      for (const panel of watched) if (!panel.isConnected && watched.delete(panel)) watcher.unobserve(panel);
      for (const panel of document.querySelectorAll("[data-panel]")) if (watched.add(panel)) watcher.observe(panel);
    },

    // The clientside callbacks. `pressed` ignores the count of clicks, which a redraw can wipe before it runs.
    pressed: (_, value) => press(source().id.control, source().id.part, value),
    toolPressed: (clicks) => void (clicks && almlab.pressTool(source().id.control, source().id.part)),
    ticked: (ticks) => void (ticks && press(source().id.control, source().id.part, 1, true)),
    chartClicked: (click) => void (click && press("chart", source().id.part, click.points[0])),
    commanded: (command) => void (command && press(command.control, command.part, command.value)),
    touched,
    opened(page) {
      const navigated = visit !== null || ARRIVED_AT !== location.pathname;
      visit = { ...page, query: location.search, navigated, edits: new Map(), presses: [], failures: 0 };
      poke();
      return dash_clientside.no_update;
    },
    answered(arrived, slow, effects) {
      if (effects && effects.once !== visit.applied) almlab.apply(effects);
      if (slow && slow.turn === visit.slowAsked) Object.assign(visit, { slow, slowAsked: null });
      if (arrived && arrived.turn === visit.asked) {
        Object.assign(visit, { held: arrived, asked: null, failures: 0, answeredAt: performance.now() });
        almlab.showQuery(visit.page, visit.path, arrived.query);
      }
      // The answer to a request of the last page can land on this one, which must then be drawn afresh.
      visit.redraw ||= Boolean(arrived) && arrived.turn !== visit.held?.turn;
      visit.applied = effects?.once;
      almlab.afterRender();
      poke();
    },
  });
})();
