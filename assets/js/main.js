// Brings a model's page to life whenever Dash puts one on the screen.
import { navigate } from "./dom.js";
import { mountPage } from "./page.js";

let mounted = null;

function followNavigation() {
  if (mounted?.root.isConnected) return;
  mounted?.leave.abort();
  const root = document.querySelector("[data-page]");
  mounted = root && { root, leave: new AbortController() };
  if (mounted) mountPage(root, mounted.leave.signal);
}

new MutationObserver(followNavigation).observe(document.body, { childList: true, subtree: true });
followNavigation();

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
