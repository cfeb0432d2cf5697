// Calls to the routes of components/web/routes.
import { element, route } from "./dom.js";

export const HEADERS = { "X-Requested-With": "almlab" };
export const NO_SERVER = "The server is not answering. Nothing was changed; try again when it is back.";

/** The server's reason for saying no, and the parameters or options that would settle it. */
export class Refusal extends Error {
  constructor(message, parameters = []) {
    super(message);
    this.parameters = parameters;
  }
}

/** `body` is a file, or anything for JSON. Gives the answer's JSON, or a Blob for a download. */
export async function call(method, path, body) {
  const sent = body instanceof Blob || body === undefined ? body : JSON.stringify(body);
  const response = await fetch(route(`api/${path}`), { method, headers: HEADERS, body: sent }).catch(() => {
    throw new Refusal(NO_SERVER);
  });
  if (response.headers.has("Content-Disposition")) return response.blob();
  return checked(await response.json().catch(() => null), response.status);
}

export function checked(answer, status) {
  if (answer?.refusal) throw new Refusal(answer.refusal, answer.parameters);
  if (!answer || status >= 400)
    throw new Refusal(`The server could not do this (status ${status}). Nothing was changed.`);
  return answer;
}

export function saveFile(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name.replace(/[\\/:*?"<>|]+/g, " ") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
