// Brings a model's page to life whenever Dash puts one on the screen.
import { whenServerReturns } from "./connection.js";
import { centreInRow, navigate } from "./dom.js";
import { mountPage } from "./page.js";

let mounted = null;

function followNavigation() {
  if (mounted?.root.isConnected) return;
  mounted?.leave.abort();
  const root = document.querySelector("[data-page]");
  document.querySelector('.skip-link[href="#settings"]')?.toggleAttribute("hidden", !root);
  mounted = root && { root, path: location.pathname, leave: new AbortController() };
  if (!mounted) return;
  mountPage(root, mounted.leave.signal);
  const link = document.querySelector(".app-header .nav-link.active");
  if (link) centreInRow(link, link.closest("nav"));
}

new MutationObserver(followNavigation).observe(document.body, { childList: true, subtree: true });
followNavigation();

// Dash does not ask again for a page that it could not fetch.
whenServerReturns(() => mounted && mounted.path !== location.pathname && location.reload());

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-link]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.pathname !== location.pathname) navigate(link.href);
});

// The link to the page in view would only wipe the values from the address.
document.addEventListener(
  "click",
  (event) => {
    if (!event.target.closest(".app-header .nav-link.active")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
