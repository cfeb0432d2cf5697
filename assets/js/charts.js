// Draws the server's figures in the current theme.

function plotlyLoaded() {
  if (window.Plotly) return null;
  return new Promise((resolve) => document.getElementById("plotly-script").addEventListener("load", resolve));
}

const themeLayouts = new Map();

/** Merged into each layout. As a Plotly template it would be searched again for every attribute. */
function themeLayout(node) {
  const key = `${document.documentElement.dataset.bsTheme} ${document.documentElement.className}`;
  if (themeLayouts.has(key)) return themeLayouts.get(key);
  const style = getComputedStyle(node);
  const [text, muted, grid, line, surface, size] = ["text", "muted", "grid", "line", "surface", "chart-font"].map(
    (name) => style.getPropertyValue(`--${name}`).trim(),
  );
  const axis = {
    gridcolor: grid,
    linecolor: line,
    zerolinecolor: muted,
    automargin: true,
    title: { standoff: 6, font: { size: Number(size) } },
    exponentformat: "power",
    minexponent: 6,
    separatethousands: true,
  };
  const layout = {
    font: { family: style.fontFamily, size: Number(size), color: muted },
    paper_bgcolor: surface,
    plot_bgcolor: surface,
    margin: { l: 52, r: 14, t: 8, b: 38 },
    xaxis: { ...axis, showgrid: false, zeroline: false, showline: true, ticks: "outside", ticklen: 3, tickcolor: line },
    yaxis: { ...axis, showline: false, ticklabelstandoff: 4 },
    legend: {
      orientation: "h",
      traceorder: "normal",
      y: 1,
      yanchor: "bottom",
      bgcolor: "#0000",
      font: { color: text },
    },
    hoverlabel: { bgcolor: surface, bordercolor: line, font: { color: text }, namelength: -1 },
    ...(matchMedia("(pointer: coarse)").matches && { dragmode: false }), // a finger on a chart must scroll the page
    modebar: { bgcolor: surface, color: muted, activecolor: text },
  };
  return themeLayouts.set(key, layout).get(key);
}

/** Keeps the last range while the data fits it and fills half, so that the eye can follow the curve. */
function steadyRange(node, layout) {
  const [low, high] = layout.meta.extent;
  const held = node.heldRange?.axes === layout.uirevision ? node.heldRange.range : null;
  const fits = held && low >= held[0] && high <= held[1] && high - low >= (held[1] - held[0]) / 2;
  if (held && (fits || node.zoomed)) return held;
  const margin = (high - low || Math.abs(high) || 1) * 0.1;
  const range = [low === 0 ? -margin / 5 : low - margin, high + margin];
  node.heldRange = { axes: layout.uirevision, range };
  return range;
}

// Asking for a size between two charts would force a layout each time, so it is kept until it changes.
const resizer = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const { clientWidth: width, clientHeight: height } = target;
    if (!width || (width === target.size?.width && height === target.size.height)) continue;
    target.size = { width, height };
    if (target.figure) drawChart(target, target.figure);
  }
});

/** `over` on top of `under`, as fresh objects, since Plotly writes to its layout. */
function merged(under, over) {
  const result = {};
  for (const [key, value] of Object.entries({ ...under, ...over })) {
    result[key] = value?.constructor === Object ? merged(under?.[key], over?.[key]) : value;
  }
  return result;
}

function themedHeatmap(trace, { size }) {
  const colorscale = document.documentElement.dataset.bsTheme === "dark" ? trace.meta.dark : trace.colorscale;
  return { ...trace, colorscale, colorbar: merged({ title: { font: { size } } }, trace.colorbar) };
}

function listen(node) {
  resizer.observe(node);
  node.on("plotly_relayout", (change) => {
    node.zoomed = "yaxis.range[0]" in change;
  });
  node.on("plotly_click", ({ points: [point] }) => {
    const click = node.figure.layout.meta.click;
    if (!click) return;
    const x = point.data.orientation === "h" ? point.y : point.x;
    const detail = { [click.name]: typeof x === "number" ? x / click.factor : x };
    node.dispatchEvent(new CustomEvent("almlab:set", { detail, bubbles: true }));
  });
}

export async function drawChart(node, figure) {
  const isNew = !node.figure;
  node.figure = figure;
  await plotlyLoaded();
  if (node.figure !== figure && !isNew) return;
  if (node.rows !== figure.layout.meta.rows) {
    node.style.setProperty("--rows", (node.rows = figure.layout.meta.rows));
    node.size = null;
  }
  if (!node.size?.width) node.size = { width: node.clientWidth, height: node.clientHeight };
  const layout = { ...merged(themeLayout(node), figure.layout), ...node.size };
  layout.legend.x = -36 / layout.width; // over the axis labels, so that more entries fit on a line
  layout.shapes = layout.shapes.map((shape) => merged({ label: { font: { size: layout.font.size - 1 } } }, shape));
  if (layout.meta.extent) layout.yaxis.range = [...steadyRange(node, layout)];
  const data = figure.data.map((trace) => (trace.type === "heatmap" ? themedHeatmap(trace, layout.font) : trace));
  await window.Plotly.react(node, data, layout, isNew ? figure.config : undefined); // Plotly keeps it
  if (isNew) listen(node);
}

export function removeChart(node) {
  resizer.unobserve(node);
  window.Plotly?.purge(node);
  node.figure = null;
}

document.addEventListener("almlab:theme", () => {
  for (const node of document.querySelectorAll(".chart")) {
    node.size = null; // a hidden chart is redrawn when it next shows
    if (node.figure && node.clientWidth) drawChart(node, node.figure);
  }
});
