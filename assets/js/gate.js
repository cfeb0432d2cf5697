// One request in flight, then the newest. Without this, each request of a drag supersedes the one before,
// and nothing is painted until the drag ends.
import { route } from "./dom.js";

const CHECK_MS = 1000;
const CHECKS_BEFORE_RESENDING = 20;
let lastId = 0;

async function serverAnswers() {
  const response = await fetch(route("api/ping")).catch(() => null);
  // Restarted with another password: a reload asks for it, and the address keeps the values.
  if (response?.status === 401) location.reload();
  const alive = Boolean(response?.ok);
  document.getElementById("offline").hidden = alive;
  return alive;
}

export class Gate {
  #flight = null;

  /** `next()` gives the request that is due now, or null; `receive(reply, request)` takes its answer. */
  constructor(lane, { next, receive, signal }) {
    Object.assign(this, { lane, next, signal });
    const onReply = ({ detail: reply }) => {
      const request = this.#flight;
      if (!request || reply?.id !== request.id) return;
      this.#flight = null;
      document.getElementById("offline").hidden = true;
      receive(reply, request);
    };
    document.addEventListener("almlab:reply", onReply, { signal });
  }

  get busy() {
    return this.#flight !== null;
  }

  poke() {
    const request = this.busy || this.signal.aborted ? null : this.next();
    if (!request) return;
    this.#flight = { ...request, id: ++lastId };
    window.dash_clientside.set_props(`${this.lane}-request`, { data: this.#flight });
    this.#watch(this.#flight);
  }

  /** Dash does not tell us of a failed request, so ask after the server while one is overdue. */
  async #watch(request) {
    let wasDown = false;
    for (let checks = 1; ; checks++) {
      await new Promise((resolve) => setTimeout(resolve, CHECK_MS));
      if (this.#flight !== request || this.signal.aborted) return;
      if (!(await serverAnswers())) wasDown = true;
      else if (this.#flight === request && (wasDown || checks >= CHECKS_BEFORE_RESENDING)) break;
    }
    this.#flight = null;
    this.poke();
  }
}
