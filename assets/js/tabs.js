// The tabs above the panels, with the arrow keys of the ARIA tabs pattern.
import { centreInRow } from "./dom.js";

export function startTabs(root, session) {
  const tabs = [...root.querySelectorAll("[data-tab]")];
  const choose = (tab) => session.showTab(tab === tabs[0] ? null : tab.dataset.tab);
  let methodRequested = false;

  function show() {
    const chosen = tabs.find((tab) => tab.dataset.tab === session.tab) ?? tabs[0];
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      root.querySelector(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== chosen;
    }
    centreInRow(chosen, chosen.parentNode);
    if (chosen.dataset.tab === "method" && !methodRequested) {
      methodRequested = true;
      window.dash_clientside.set_props("method-request", { data: { page: session.page.name, for: root.id } });
    }
  }

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => choose(tab));
    tab.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const next = tabs.at(target % tabs.length);
      next.focus();
      choose(next);
    });
  });
  session.on("tab", show);
  show();
}
