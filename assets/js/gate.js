// One request in flight, then the newest. Without this, each request of a drag supersedes the one before,
// and nothing is painted until the drag ends.
import { HEADERS } from "./api.js";
import { heard, whenServerReturns } from "./connection.js";
import { route } from "./dom.js";

const UNTOUCHED = { preset: null, values: {}, data: null };
const UNREADABLE = "The server could not read these settings. They may be too long, or damaged.";

export class Gate {
  /** True from a request until its answer, however long the server is away. */
  busy = false;

  /** `next()` gives the request that is due now, or null; `receive(reply, request)` takes its answer. */
  constructor(page, { next, receive, signal }) {
    Object.assign(this, { address: route(`api/${page}/reply`), next, receive, signal });
  }

  async poke() {
    const request = this.busy || this.signal.aborted ? null : this.next();
    if (!request) return;
    this.busy = true;
    const reply = await this.#ask(request).catch(() => null);
    if (this.signal.aborted) return;
    if (!reply) {
      heard(null);
      await new Promise((resolve) => whenServerReturns(resolve, this.signal));
    }
    this.busy = false;
    if (reply) this.receive(reply, request);
    else this.poke();
  }

  /** The server answers bad values itself. A request that it cannot even read gets the last good result. */
  async #ask(request) {
    const reply = await this.#post(request);
    if (reply) return reply;
    const fallback = await this.#post({ panels: request.panels, state: request.last_good ?? UNTOUCHED });
    return fallback && { ...fallback, problems: [{ message: UNREADABLE, parameters: [] }] };
  }

  async #post(request) {
    const response = await fetch(this.address, { method: "POST", headers: HEADERS, body: JSON.stringify(request) });
    if (!heard(response)) throw new Error("The server has gone");
    return response.ok ? response.json() : null;
  }
}
