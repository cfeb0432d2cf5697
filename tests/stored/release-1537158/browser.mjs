// Has the release's own scripts write links and browser storage. regenerate.py runs it in their folder.
import { readFileSync } from "node:fs";

const storage = (items = {}) => ({ items, getItem: (key) => items[key] ?? null, setItem: (key, text) => (items[key] = text) });
globalThis.window = { localStorage: storage(), sessionStorage: storage() };
globalThis.document = { addEventListener() {} };
const { formatQuery } = await import("./link.js");
const { keepScenarios } = await import("./saved-scenarios.js");
const { Matching } = await import("./data/matching.js");
const { thisBrowser, thisTab } = await import("./storage.js");

const { places, matching } = JSON.parse(readFileSync(0, "utf8"));
const links = places.map(({ page, label, state, tab }) => ({ page, label, name: `Saved ${page}`, query: formatQuery(state, tab) }));
keepScenarios(links);
Matching.prototype.remember.call(Object.setPrototypeOf(matching, Matching.prototype));

// These scripts need a whole page, so their entries are given here in the shapes that they write.
const stress = places.find(({ page }) => page === "stress");
thisBrowser.write("limits", { lcr_limit: 1.25, survival_limit: 45 });
thisBrowser.write("presented.losses", ["probability"]);
thisTab.write("link.stress", formatQuery(stress.state, stress.tab));
thisTab.write("pin.stress", { ...stress.state, data: false });
const own = { state: { preset: "cycle", values: {}, data: null }, tab: null };
thisTab.write("lesson.losses", { lesson: "built-in/losses.toml", step: 1, predictions: [0], score: 1, own });

console.log(JSON.stringify({ links, browser: window.localStorage.items, tab: window.sessionStorage.items }));
