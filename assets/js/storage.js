// What the browser keeps: for good, or for as long as the tab is open. Storage can be blocked or full.
const FORMAT = 1;

const area = (storage) => ({
  read(name, fallback) {
    try {
      const stored = JSON.parse(window[storage].getItem(`almlab.${name}`));
      return stored?.format === FORMAT ? stored.value : fallback;
    } catch {
      return fallback;
    }
  },
  /** Whether it was kept. What a later release has stored is never overwritten. */
  write(name, value) {
    try {
      if (JSON.parse(window[storage].getItem(`almlab.${name}`))?.format > FORMAT) return false;
      window[storage].setItem(`almlab.${name}`, JSON.stringify({ format: FORMAT, value }));
      return true;
    } catch {
      return false;
    }
  },
});

export const thisBrowser = area("localStorage");
export const thisTab = area("sessionStorage");
