// Files going in and out: uploads too large for dcc.Upload, and a chart as an image.
(() => {
  const NO_SERVER = "The server is not answering. Nothing was changed; try again when it is back.";
  const SMALL_BYTES = 1_000_001;
  const DOING = {
    take: "Opening the file",
    load: "Reading the file",
    next: "Reading the file",
    add: "Reading the file",
    remove: "Deleting",
    clear: "Deleting",
  };
  const set = (id, props) => dash_clientside.set_props(id, props);

  /** With words, the dialog shows its progress and takes no input. */
  function showWork(doing, percent = 100) {
    for (const id of ["dialog-body", "dialog-buttons"]) set(id, { disabled: Boolean(doing) });
    set("dialog-work", { hidden: !doing });
    set("dialog-doing", { children: doing });
    set("dialog-progress", { value: percent });
  }

  almlab.dialogBusy = (pressed, isBusy) => {
    const isPress = dash_clientside.callback_context.triggered.some((each) => each.prop_id === "files.data");
    const doing = isPress && DOING[pressed?.part.split(":")[0]];
    if (!doing && (isBusy || isPress)) return;
    showWork(doing || "");
    set("dialog-clock", { disabled: doing !== DOING.load });
  };

  /** `fetch` cannot report how much of a body has gone. */
  const send = (body, onProgress) =>
    new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", almlab.route("api/upload"));
      request.setRequestHeader("X-Requested-With", "almlab");
      request.upload.onprogress = ({ loaded, total }) => onProgress((100 * loaded) / total);
      request.onerror = () => reject(new Error(NO_SERVER));
      request.onload = ({ target: { status, response } }) =>
        status === 200
          ? resolve(JSON.parse(response).id)
          : reject(new Error(`The server could not take the file (status ${status}). Nothing was changed.`));
      request.send(body);
    });

  async function upload(files, store = "files", part = "take", kind = "several") {
    const [uploads, most] = [[], document.querySelector("[data-most-bytes]")?.dataset.mostBytes];
    try {
      for (const file of files) {
        const body = kind === "small" ? file.slice(0, SMALL_BYTES) : file;
        if (body.size > most)
          throw new Error(`${file.name} is ${Math.ceil(file.size / 1e6)} MB, and the limit is ${most / 1e6} MB.`);
        const progress = (percent) => part === "take" && showWork(`Uploading ${file.name}`, percent);
        progress(0);
        uploads.push({ id: await send(body, progress), name: file.name });
      }
      if (uploads.length) almlab.pressTool(store, part, { uploads });
    } catch (error) {
      almlab.pressTool(store, part, { refusal: error.message });
    }
  }

  document.addEventListener("click", ({ target }) => {
    const [store, part, kind] = target.closest("[data-upload]")?.dataset.upload.split(" ") ?? [];
    if (!store) return;
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: kind === "several" });
    input.onchange = () => upload([...input.files], store, part, kind);
    input.click();
  });
  document.addEventListener("dragover", (event) => event.target.closest(".modal") && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.target.closest(".modal") || !event.dataTransfer.files.length) return;
    event.preventDefault();
    upload([...event.dataTransfer.files]);
  });
  document.addEventListener("input", ({ target, inputType }) => {
    const isPasted =
      target.matches(".paste-cells textarea") && (inputType?.startsWith("insertFrom") || target.value.includes("\t"));
    if (isPasted) upload([new File([target.value], "Pasted cells")]);
  });

  /** Plotly reads tags in a title. */
  const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

  /** For dcc.Download: the chart as it stands, zoom included, under its title and finding. */
  almlab.chartImage = async (pressed) => {
    if (!pressed) return dash_clientside.no_update;
    const panel = document.querySelector(`[data-panel="${pressed.part}"]`);
    const [title, finding] = ["h2", ".finding"].map((part) => panel.querySelector(part).textContent);
    const chart = panel.querySelector(".js-plotly-plot");
    const layout = structuredClone(chart.layout);
    const lines = (finding.match(/\S.{0,125}(?=\s|$)|\S+/g) ?? []).map(escaped);
    layout.font.size = 13;
    layout.margin = { l: 70, r: 28, b: 56, t: 70 + 18 * lines.length + (layout.showlegend ? 28 : 0) };
    layout.title = {
      text: `<b>${escaped(title)}</b>`,
      font: { size: 19, color: layout.legend.font.color },
      subtitle: { text: lines.join("<br>"), font: layout.font },
      ...{ x: 0.02, y: 0.96, yanchor: "top" },
    };
    const figure = { data: chart.data, layout, config: { typesetMath: false } };
    const image = await Plotly.toImage(figure, { format: "png", width: 960, height: 540, scale: 2 });
    const filename = `${document.title.split(" · ")[0]} - ${title}.png`.replace(/[\\/:*?"<>|]+/g, " ");
    return { content: image.split(",")[1], base64: true, type: "image/png", filename, once: pressed.once };
  };
})();
