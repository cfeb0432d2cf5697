// Runs in an HTML report, in one module with ../charts.js (components/exports/document.py).
/* global drawChart */
const charts = [...document.querySelectorAll("[data-figure]")];
const figures = new Map(charts.map((node) => [node, JSON.parse(node.dataset.figure)]));
const drawAll = () => Promise.all(charts.map((node) => drawChart(node, figures.get(node))));

// Charts are drawn in pixels, so they must take the paper's layout before the browser prints them.
for (const [event, printing] of [
  ["beforeprint", true],
  ["afterprint", false],
]) {
  addEventListener(event, () => {
    document.body.classList.toggle("printing", printing);
    for (const node of charts) node.size = null;
    drawAll();
  });
}
document.getElementById("print").addEventListener("click", () => print());

await drawAll();
document.body.dataset.status = "ready";
