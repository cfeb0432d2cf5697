// Terms and symbols explain themselves. A label only gains attributes, and a CSS highlight underlines the term,
// so its text, its accessible name and the nodes that React holds stay as they were.
import { call } from "../api.js";
import { element } from "../dom.js";
import { startTooltip } from "../lessons/tooltip.js";

export const order = 95;

const LABELS = ".control-label, .row-label, dt, th, .panel > h2, .lesson-term";

/** A lone Latin letter is a symbol only where a label ends in it, or in it and its badge: "Cash, S". */
function patternOf(spellings) {
  const escaped = (text) => text.replace(/[.*+?^${}()|[\]\\/]/g, "\\$&");
  const forms = spellings
    .toSorted((a, b) => b.length - a.length)
    .map((text) => (/^[A-Za-z]$/.test(text) ? `(?<=, )${text}(?= ?(?:assumed)?$)` : escaped(text)));
  return new RegExp(`(?<![\\p{L}\\p{N}_])(?:${forms.join("|")})(?![\\p{L}\\p{N}_])`, "gu");
}

function textNodes(host) {
  const [walker, nodes] = [document.createTreeWalker(host, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  return nodes;
}

/** The range between two positions in an element's text, which a subscript may split. */
function rangeIn(host, start, end) {
  const range = {};
  let passed = 0;
  for (const node of textNodes(host)) {
    if (passed <= start) Object.assign(range, { startContainer: node, startOffset: start - passed });
    if (passed < end) Object.assign(range, { endContainer: node, endOffset: end - passed });
    passed += node.length;
  }
  return new StaticRange(range);
}

function definition({ term, meaning }) {
  const [letter, subscript] = term.split("_");
  return element("p", {}, element("b", {}, letter, subscript && element("sub", {}, subscript)), ": ", meaning);
}

function explainTerms(root, signal, entries) {
  const ids = new Map(
    entries.flatMap(({ spellings }, index) => spellings.map((spelling) => [spelling, `term-${index}`])),
  );
  const pattern = patternOf([...ids.keys()]);
  const definitions = element(
    "div",
    { hidden: true },
    ...entries.map((entry, index) => element("div", { id: `term-${index}` }, definition(entry))),
  );
  const underlines = window.Highlight ? new Highlight() : new Set();
  const [seen, matches] = [new WeakSet(), new Map()];
  const termsOf = (hosts) => [...new Set(hosts.flatMap((host) => host.dataset.terms.split(" ")))];

  // A repaint brings the same labels again, so each text is searched once.
  function find(text) {
    if (matches.size > 2000) matches.clear();
    if (!matches.has(text))
      matches.set(
        text,
        [...text.matchAll(pattern)].map(({ 0: word, index }) => ({
          id: ids.get(word),
          start: index,
          end: index + word.length,
        })),
      );
    return matches.get(text);
  }

  function tieToInput(host) {
    const input = host.closest(".slider-line, .control").querySelector("input, select, textarea");
    if (!input) return false;
    input.termHosts = [...(input.termHosts ?? []).filter((other) => other.isConnected), host];
    const described = (input.getAttribute("aria-describedby") ?? "").split(" ");
    input.setAttribute("aria-describedby", [...new Set([...described, ...termsOf([host])])].join(" ").trim());
    return true;
  }

  /** Marks the first use of each term in a region, and every use on a control. */
  function mark(region) {
    const used = new Set();
    for (const host of region.querySelectorAll(LABELS)) {
      const onControl = host.closest(".control") !== null;
      const found = find(host.textContent).filter(({ id }) => onControl || (!used.has(id) && used.add(id)));
      if (seen.has(host) || !found.length) continue;
      seen.add(host);
      host.dataset.terms = [...new Set(found.map(({ id }) => id))].join(" ");
      for (const { start, end } of found) underlines.add(rangeIn(host, start, end));
      if (onControl && !host.matches("th") && tieToInput(host)) continue;
      host.tabIndex = 0;
      host.setAttribute("aria-describedby", host.dataset.terms);
    }
  }

  /** In a lesson's sentences each term becomes a label of its own. That text is ours, not React's. */
  function splitProse(card) {
    for (const node of [...card.querySelectorAll(".lesson-text")].flatMap((text) => [...text.childNodes])) {
      if (node.nodeType !== Node.TEXT_NODE) continue;
      for (const { start, end } of find(node.data).toReversed()) {
        const word = node.splitText(start);
        word.splitText(end - start);
        word.replaceWith(element("span", { class: "lesson-term" }, word.data));
      }
    }
  }

  const afterChange = startTooltip(root, signal, (hosts) =>
    termsOf(hosts).map((id) => document.getElementById(id).firstChild.cloneNode(true)),
  );
  const watcher = new MutationObserver((changes) => {
    const card = root.querySelector(".lesson");
    const regions = new Set(
      changes.map(({ target }) => target.closest(".lesson, .control, [data-controls], .panel, .slot-cards") ?? card),
    );
    update([...regions].filter(Boolean));
  });

  function update(regions) {
    for (const range of underlines) if (!range.startContainer.isConnected) underlines.delete(range);
    for (const region of regions) {
      if (region.matches(".lesson")) {
        watcher.observe(region, { childList: true, subtree: true });
        splitProse(region);
      }
      mark(region);
    }
    watcher.takeRecords();
    afterChange();
  }

  // Charts change many nodes at each repaint, so a panel's body is watched without its descendants.
  for (const node of root.querySelectorAll(".results, .slot-cards, .panel-body"))
    watcher.observe(node, { childList: true });
  for (const node of root.querySelectorAll("[data-controls]:not(.toolbar)"))
    watcher.observe(node, { childList: true, subtree: true });
  document.body.append(definitions);
  CSS.highlights?.set("term", underlines);
  signal.addEventListener("abort", () => {
    watcher.disconnect();
    definitions.remove();
    underlines.clear();
  });
  update([...root.querySelectorAll(".lesson, [data-controls], .panel:not(.method), .slot-cards")]);
  root.dataset.glossary = "ready";
}

/** The page does not wait for the glossary, and works without it. */
export function start(root, session) {
  const explain = ({ entries }) => session.signal.aborted || explainTerms(root, session.signal, entries);
  call("GET", `${session.page.name}/glossary`).then(explain, () => {});
}
