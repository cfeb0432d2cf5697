// The currencies of the book in view, shared by the controls that list them.
import { call } from "../api.js";

const watched = new WeakMap();

/** Gives {home, held}, and calls `onNews` whenever the server has updated it. */
export function watchCurrencies(session, onNews) {
  if (!watched.has(session)) {
    const known = { home: "", held: [] };
    let asked = null;
    watched.set(session, known);
    session.on("reply", async () => {
      const state = session.lastGood;
      const key = JSON.stringify([
        state.preset,
        state.values.currency,
        state.values.fx,
        session.usesData,
        session.context,
      ]);
      if (key === asked) return;
      asked = key;
      const answer = await call("POST", `${session.page.name}/currencies`, state).catch(() => null);
      if (key !== asked) return;
      if (!answer) asked = null;
      Object.assign(known, answer);
      session.emit("currencies");
    });
  }
  session.on("currencies", onNews);
  return watched.get(session);
}
