// Knows whether the server is there, and says so on the page when it is not.
import { route } from "./dom.js";

const CHECK_MS = { present: 5000, gone: 1000 };
const PATIENCE_MS = 10_000;
const events = new EventTarget();
let state = "present";
let timer = null;

/** Tells of an answer to any request, or with null, of none. A proxy answers 502 to 504 for a server that has gone. */
export function heard(response) {
  // Restarted with another password: a reload asks for it, and the address keeps the values.
  if (response?.status === 401) location.reload();
  const before = state;
  state = response && ![401, 502, 503, 504].includes(response.status) ? "present" : "gone";
  if (state !== before) {
    document.getElementById("offline").hidden = state === "present";
    events.dispatchEvent(new Event(state));
  }
  clearTimeout(timer);
  timer = setTimeout(check, CHECK_MS[state]);
  return state === "present";
}

async function check() {
  if (document.hidden) timer = setTimeout(check, CHECK_MS.gone);
  else heard(await fetch(route("api/ping"), { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null));
}

// Dash does not tell us when it cannot fetch a page.
for (const navigation of ["_dashprivate_pushstate", "popstate"]) addEventListener(navigation, check);

export const whenServerReturns = (listener, signal) => events.addEventListener("present", listener, { signal });
