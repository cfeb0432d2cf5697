// What only the browser knows: its address, its storage, its theme, and whether the server is there.
(() => {
  const FORMAT = 1;
  const AREAS = { browser: "localStorage", tab: "sessionStorage" };
  // Safari refuses more than 100 changes of address in 30 seconds.
  const ADDRESS_INTERVAL_MS = 320;
  const CHECK_MS = { present: 5000, gone: 1000 };

  almlab.route = (path) => document.querySelector(".brand").pathname + path;

  /** Storage can be blocked, full or damaged. */
  function attempt(action, otherwise) {
    try {
      return action();
    } catch {
      return otherwise;
    }
  }
  const stored = (area, key) => attempt(() => JSON.parse(window[AREAS[area]].getItem(key)));

  function entries(area) {
    const keys = attempt(() => Object.keys(window[AREAS[area]]), []).filter((key) => key.startsWith("almlab."));
    const readable = keys.filter((key) => stored(area, key)?.format === FORMAT);
    return Object.fromEntries(readable.map((key) => [key.slice("almlab.".length), stored(area, key).value]));
  }
  almlab.kept = () => ({ browser: entries("browser"), tab: entries("tab") });

  /** Whether it was kept. What a later release has stored is never overwritten. */
  function keep(area, name, value) {
    const write = () => window[AREAS[area]].setItem(`almlab.${name}`, JSON.stringify({ format: FORMAT, value }));
    return !(stored(area, `almlab.${name}`)?.format > FORMAT) && attempt(write, false) !== false;
  }

  let isWarned = false;
  /** Carries out the `Effects` of components/effects.py. */
  almlab.apply = (effects) => {
    for (const [area, values] of Object.entries(effects.keep ?? {})) {
      for (const [name, value] of Object.entries(values)) {
        if (keep(area, name, value) || area === "tab" || (isWarned && name !== "scenarios")) continue;
        isWarned = true; // once is enough for what each move of a slider stores
        almlab.pressTool("scenarios", "not-kept");
      }
    }
    if (effects.focus || effects.focus_if_lost)
      almlab.focusSoon(effects.focus ?? effects.focus_if_lost, !effects.focus);
    if (effects.spotlight) almlab.spotlightSoon();
  };

  // Writing to dcc.Location would build the page again.
  let [address, addressTimer] = [{}, null];
  function writeAddress() {
    addressTimer = null;
    if (location.pathname.replace(/(.)\/$/, "$1") !== address.path.replace(/(.)\/$/, "$1")) return;
    if (address.query === null || location.search === address.query) return;
    history.replaceState(history.state, "", location.pathname + address.query);
    addressTimer = setTimeout(writeAddress, ADDRESS_INTERVAL_MS);
  }
  almlab.showQuery = (page, path, query) => {
    address = { path, query };
    if (!addressTimer) writeAddress();
    if (query !== null) keep("tab", `link.${page}`, query);
  };

  /** The clipboard API needs HTTPS or loopback, which a classroom's server may not have. */
  almlab.copyLink = async (button) => {
    const link = location.origin + address.path + (address.query || "?format=1");
    const isCopied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    if (isCopied) return;
    const box = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: link }));
    box.select();
    document.execCommand("copy");
    box.remove();
    button.focus();
  };

  /** The `Look` of components/chart_style.py, in its order. */
  almlab.look = () => {
    const [root, style] = [document.documentElement, getComputedStyle(document.body)];
    const own = (name) => style.getPropertyValue(`--${name}`).trim();
    return {
      ...Object.fromEntries(["text", "muted", "grid", "line", "surface"].map((name) => [name, own(name)])),
      font: style.fontFamily,
      size: Number(own("chart-font")),
      dark: root.dataset.bsTheme === "dark",
      touch: matchMedia("(pointer: coarse)").matches,
      presenting: root.classList.contains("presenting"),
    };
  };

  const waiting = [];
  let checkTimer = null;
  async function check() {
    clearTimeout(checkTimer);
    if (document.hidden && !waiting.length) return (checkTimer = setTimeout(check, CHECK_MS.gone));
    const answer = await fetch(almlab.route("api/ping"), { signal: AbortSignal.timeout(10_000) }).catch(() => null);
    const [banner, isThere] = [document.getElementById("offline"), Boolean(answer?.ok)];
    // Restarted with another password, or Dash could not fetch a page and will not ask again.
    const isLost = isThere && !banner.hidden && location.pathname !== (address.path ?? location.pathname);
    if (answer?.status === 401 || isLost) location.reload();
    if (isThere) waiting.splice(0).forEach((resolve) => resolve(banner.hidden));
    banner.hidden = isThere;
    clearTimeout(checkTimer);
    checkTimer = setTimeout(check, CHECK_MS[isThere ? "present" : "gone"]);
  }
  /** Resolves once it does, with whether it was there all along. */
  almlab.serverAnswers = () => new Promise((resolve) => waiting.push(resolve) && check());
  checkTimer = setTimeout(check, CHECK_MS.present);
  document.addEventListener("click", ({ target }) => target.closest("a[href^='/']") && check());
})();
