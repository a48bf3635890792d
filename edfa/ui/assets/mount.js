// Streamlit's entry point to the player, and to still figures.

/** @import { Plot, PlotlyLibrary, Run } from "../../plots/assets/types.js" */
import { division } from "../../plots/assets/dom.js";
import { fit, PLOT_CONFIG } from "../../plots/assets/figures.js";
import { Player } from "../../plots/assets/player.js";

/** @typedef {(name: string, value: unknown) => void} Report Sends a value to Python. */
/** @typedef {Plot & {figure?: string, report: Report}} StillFigure */

/**
 * Streamlit may run this module again, so what must last is kept on the window.
 * @type {Window & {Plotly?: PlotlyLibrary, edfaPlotly?: Promise<PlotlyLibrary>, edfaPlayers?: Record<string, Player>,
 *   edfaDrawn?: Promise<void>}}
 */
const shared = window;

/** @param {string} path Of the gzipped library. */
async function loadPlotly(path) {
  const { body } = await fetch(path);
  const code = await new Response(body?.pipeThrough(new DecompressionStream("gzip"))).blob();
  const src = URL.createObjectURL(new Blob([code], { type: "text/javascript;charset=utf-8" }));
  await new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  if (!shared.Plotly) throw new Error("Plotly did not load.");
  return shared.Plotly;
}

/**
 * Players outlive their place in the page, so a rerun or a page switch keeps position and zoom.
 * @param {{name: string, runs: Run[]}} data
 * @param {HTMLElement} parent
 * @param {Promise<PlotlyLibrary>} library
 */
function mountPlayer({ name, runs }, parent, library) {
  shared.edfaPlayers ??= {};
  shared.edfaPlayers[name] ??= new Player();
  const player = shared.edfaPlayers[name];
  if (player.root.parentNode !== parent) parent.append(player.root);
  shared.edfaDrawn = library.then((Plotly) => player.load(Plotly, runs));
}

/**
 * Streamlit's own chart would load a second copy of Plotly, which delays the player.
 * @param {{figure: string, clickable: boolean}} data
 * @param {HTMLElement} parent
 * @param {Promise<PlotlyLibrary>} library
 * @param {Report} report
 */
async function mountFigure({ figure, clickable }, parent, library, report) {
  const found = parent.querySelector(".edfa-figure") ?? parent.appendChild(division("edfa-player edfa-figure", ""));
  const root = /** @type {StillFigure} */ (found);
  root.report = report;
  if (root.figure === figure) return;
  root.figure = figure;
  const { data, layout, frames, autoplay } = JSON.parse(figure);
  root.style.height = `${layout.height}px`;
  const [Plotly] = await Promise.all([library, shared.edfaDrawn]);
  await new Promise(requestAnimationFrame);
  if (root.figure !== figure) return;
  const isNew = !root.data;
  const whole = { data, layout: { ...layout, height: undefined }, frames, config: PLOT_CONFIG };
  await (frames ? Plotly.newPlot(root, whole) : Plotly.react(root, whole));
  if (autoplay) Plotly.animate(root, null, autoplay).catch(() => {}); // it rejects if the viewer steps in
  if (!isNew) return;
  new ResizeObserver(() => fit(Plotly, root)).observe(root);
  if (clickable) root.on("plotly_click", ({ points }) => root.report("click", points[0].customdata));
}

/** @param {{data: Uint8Array, parentElement: HTMLElement, setTriggerValue: Report}} component */
export default function mount({ data: bytes, parentElement, setTriggerValue }) {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  shared.edfaPlotly ??= loadPlotly(data.library);
  const library = shared.edfaPlotly;
  library.catch(() => delete shared.edfaPlotly); // the next rerun tries again
  if (data.runs) mountPlayer(data, parentElement, library);
  if (data.figure) mountFigure(data, parentElement, library, setTriggerValue);
}
