
// Streamlit's entry point, appended to player.js.

async function loadPlotly(path) {
  const { body } = await fetch(path);
  const code = await new Response(body.pipeThrough(new DecompressionStream("gzip"))).blob();
  const src = URL.createObjectURL(new Blob([code], { type: "text/javascript;charset=utf-8" }));
  await new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  return window.Plotly;
}

// Players outlive their place in the page, so a rerun or a page switch keeps position and zoom.
function mountPlayer({ name, lanes }, parent, library) {
  const players = (window.edfaPlayers ??= {});
  const player = (players[name] ??= new Player());
  if (player.root.parentNode !== parent) parent.append(player.root);
  window.edfaDrawn = library.then((Plotly) => player.load(Plotly, lanes));
}

// A still figure. Streamlit's own chart would load a second copy of Plotly, which delays the player.
async function mountFigure({ figure, clickable }, parent, library, report) {
  const root = parent.querySelector(".edfa-figure") ?? parent.appendChild(element("div", "edfa-player edfa-figure", ""));
  root.report = report;
  if (root.figure === figure) return;
  root.figure = figure;
  const { data, layout, frames, autoplay } = JSON.parse(figure);
  root.style.height = `${layout.height}px`;
  const [Plotly] = await Promise.all([library, window.edfaDrawn]);
  await new Promise(requestAnimationFrame);
  if (root.figure !== figure) return;
  const isNew = !root.data;
  await Plotly[frames ? "newPlot" : "react"](root, { data, layout: { ...layout, height: undefined }, frames, config: CONFIG });
  if (autoplay) Plotly.animate(root, null, autoplay).catch(() => {}); // rejects if the viewer steps in
  if (!isNew) return;
  new ResizeObserver(() => fit(Plotly, root)).observe(root);
  if (clickable) root.on("plotly_click", ({ points }) => root.report("click", points[0].customdata));
}

export default function ({ data: bytes, parentElement, setTriggerValue }) {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  const library = (window.edfaPlotly ??= loadPlotly(data.library));
  library.catch(() => delete window.edfaPlotly); // the next rerun tries again
  if (data.lanes) mountPlayer(data, parentElement, library);
  if (data.figure) mountFigure(data, parentElement, library, setTriggerValue);
}
