// A page's state as a query string: in the address, and in the tab's storage for the way back.
import { thisTab } from "./storage.js";

const FORMAT = 1;
// Safari refuses more than 100 changes of address in 30 seconds.
const ADDRESS_INTERVAL_MS = 320;

/** JSON if it parses, else text, as on the command line. */
export function readValue(text) {
  try {
    return JSON.parse(text, (_, value) => (value === Infinity || value === -Infinity ? text : value));
  } catch {
    return text;
  }
}

const writeValue = (value) => (typeof value === "string" && readValue(value) === value ? value : JSON.stringify(value));

export function parseQuery(query) {
  const {
    preset = null,
    tab = null,
    data,
    format = `${FORMAT}`,
    ...texts
  } = Object.fromEntries(new URLSearchParams(query));
  if (format !== `${FORMAT}`) {
    const refusal = `This link has format ${format}, and this ALM Lab reads format ${FORMAT}. Upgrade to open it.`;
    return { state: { preset: null, values: {}, data: null }, tab: null, refusal };
  }
  const values = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, readValue(text)]));
  return { state: { preset, values, data: data === undefined ? null : data === "true" }, tab };
}

export function formatQuery({ preset, values, data }, tab) {
  const pairs = Object.entries(values).map(([name, value]) => [name, writeValue(value)]);
  if (preset) pairs.unshift(["preset", preset]);
  if (data != null) pairs.push(["data", data]);
  if (tab) pairs.push(["tab", tab]);
  return pairs.length ? `?${new URLSearchParams([...pairs, ["format", FORMAT]])}` : "";
}

const storageKey = (page) => `link.${page}`;

/** The values with which this tab last left a page. */
export const lastQuery = (page) => thisTab.read(storageKey(page), "");

/** The link's own values or, if it has none, those with which this tab last left the page. */
export function openingQuery(page) {
  return location.search || lastQuery(page);
}

export function linkKeeper(page, signal) {
  const path = location.pathname;
  let latest = null;
  let timer = null;

  function writeAddress() {
    timer = null;
    if (signal.aborted || location.pathname !== path || location.search === latest) return;
    history.replaceState(history.state, "", path + latest);
    timer = setTimeout(writeAddress, ADDRESS_INTERVAL_MS);
  }

  return (query) => {
    latest = query;
    if (!timer) writeAddress();
    thisTab.write(storageKey(page), query);
  };
}
