// Offers the page's lessons, and takes up the one that was open before a reload.
import { call } from "../api.js";
import { element, icon } from "../dom.js";
import { thisTab } from "../storage.js";
import { addTool, menu, menuItem, reporting } from "../widgets.js";

export const order = 10;

export function start(root, session) {
  const page = session.page.name;
  let course = null;
  let content = [element("p", {}, "Looking for lessons…")];
  const load = () =>
    (course ??= import("../lessons/course.js").then(({ Course }) => new Course(root, session, opener)));

  function offer({ name, title, steps }) {
    const item = menuItem("play-circle", title, async () => {
      node.open = false;
      await (await load()).begin(name);
    });
    item.append(element("small", {}, `${steps} step${steps > 1 ? "s" : ""}`));
    return item;
  }

  // Asked for each time, so that a lecturer sees a new or mended file at once.
  let listed = null;
  async function list() {
    const { lessons, faults } = await call("GET", `${page}/lessons`);
    if (listed === (listed = JSON.stringify([lessons, faults]))) return;
    const about = lessons.length
      ? "Predict, then see what happens. Your own values come back afterwards."
      : "This page has no lesson yet.";
    const fault = (text) =>
      element("div", { class: "note tone-warning lesson-fault" }, icon("exclamation-triangle-fill"), text);
    content = [...lessons.map(offer), element("p", {}, about), ...faults.map(fault)];
    node.refill();
  }

  const node = menu("mortarboard", "Lessons", () => content);
  const opener = node.querySelector("summary");
  node.classList.add("lesson-menu");
  node.addEventListener(
    "toggle",
    reporting(() => node.open && list()),
  );
  addTool(root, node);
  if (thisTab.read(`lesson.${page}`, null)) {
    session.addEventListener(
      "reply",
      reporting(async () => (await load()).resume()),
      { once: true },
    );
  }
}
