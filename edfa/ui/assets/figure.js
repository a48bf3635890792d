// The component that draws a Plotly figure. Streamlit's own chart would fetch Plotly uncompressed, and again on each page.

import { div } from "../../player/assets/dom.js";
/** @import { Component, Send } from "./component.js" */
import { decoded } from "./component.js";

/** @typedef {Record<string, any>} Attributes */
/**
 * @typedef {HTMLElement & {data?: Attributes[], figure?: string, report: Send,
 *   on(event: string, listener: (event: {points: {customdata: unknown}[]}) => void): void}} Plot
 */
/**
 * The part of Plotly that is used here.
 * @typedef {object} PlotlyLibrary
 * @property {(plot: Plot, figure: Attributes) => Promise<void>} react
 * @property {(plot: Plot, figure: Attributes) => Promise<void>} newPlot
 * @property {(plot: Plot, frame: null, options: Attributes) => Promise<void>} animate
 * @property {(plot: Plot, options: Attributes) => Promise<string>} downloadImage
 * @property {{resize(plot: Plot): void}} Plots
 */

/**
 * @typedef {object} Request What Python asks for.
 * @property {string} figure The figure as JSON.
 * @property {string} name The name of the SVG file when the figure is saved.
 * @property {boolean} clickable
 * @property {boolean} hasButton Whether a button to save the figure is always shown, and not only on hovering.
 * @property {string} library The path of Plotly.
 */

const PLOT_CONFIG = {
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  doubleClick: "reset",
  showTips: false,
};

/** @type {Window & {Plotly?: PlotlyLibrary, edfaPlotly?: Promise<PlotlyLibrary>}} */
const globals = window;

/** @param {string} path The path of the gzipped library. */
async function fetchPlotly(path) {
  const { body } = await fetch(path);
  const code = await new Response(body?.pipeThrough(new DecompressionStream("gzip"))).blob();
  const src = URL.createObjectURL(new Blob([code], { type: "text/javascript;charset=utf-8" }));
  await new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  if (!globals.Plotly) throw new Error("Plotly did not load.");
  return globals.Plotly;
}

/**
 * Return the Plotly library. Parsing it stalls the page for a moment, so it is loaded only when a figure is in sight.
 * @param {HTMLElement} root
 * @param {string} path
 */
async function plotlyFor(root, path) {
  if (!globals.edfaPlotly) {
    await new Promise((resolve) => {
      const observer = new IntersectionObserver((entries) => {
        if (entries.some((entry) => entry.isIntersecting)) resolve(observer.disconnect());
      });
      observer.observe(root);
    });
  }
  globals.edfaPlotly ??= fetchPlotly(path);
  globals.edfaPlotly.catch(() => delete globals.edfaPlotly); // the next rerun tries again
  return globals.edfaPlotly;
}

/** @param {Component} component */
export default function mount({ data: bytes, parentElement, setTriggerValue }) {
  /** @type {Request} */
  const request = decoded(bytes);
  const found = parentElement.querySelector(".edfa-figure") ?? parentElement.appendChild(div("edfa-figure", ""));
  const root = /** @type {Plot} */ (found);
  root.report = setTriggerValue;
  if (request.hasButton && !parentElement.querySelector(".edfa-save")) parentElement.append(saveButton(root, request));
  if (root.figure !== request.figure) drawFigure(root, request);
}

/** @param {string} name */
function imageOptions(name) {
  return { format: "svg", filename: name, width: null, height: null }; // in the size that it has on the page
}

/**
 * @param {Plot} root
 * @param {Request} request
 */
function saveButton(root, { name }) {
  const button = Object.assign(document.createElement("button"), { className: "edfa-save", textContent: "↓ SVG" });
  button.ariaLabel = `Download ${name}.svg`;
  button.onclick = () => globals.Plotly?.downloadImage(root, imageOptions(name));
  return button;
}

/**
 * @param {Plot} root
 * @param {Request} request
 */
async function drawFigure(root, { figure, name, clickable, library }) {
  root.figure = figure;
  const { data, layout, frames, autoplay } = JSON.parse(figure);
  // A map is no higher than a phone is wide, which leaves room for its controls.
  root.style.height = layout.yaxis?.scaleanchor ? `min(${layout.height}px, 100vw)` : `${layout.height}px`;
  const Plotly = await plotlyFor(root, library).catch((error) => {
    root.figure = undefined;
    throw error;
  });
  await new Promise(requestAnimationFrame);
  if (root.figure !== figure) return;
  const isNew = !root.data;
  // On a touch screen a swipe must scroll the page, and not zoom the figure.
  const touch = matchMedia("(pointer: coarse)").matches && !layout.map ? { dragmode: false } : {};
  // The toolbar would cover a phone's legend, or the points that can be clicked.
  const toolbar = clickable || "dragmode" in touch ? { displayModeBar: false } : {};
  const config = { ...PLOT_CONFIG, toImageButtonOptions: imageOptions(name), ...toolbar };
  const whole = { data, layout: { ...layout, ...touch, height: undefined }, frames, config };
  await (frames ? Plotly.newPlot(root, whole) : Plotly.react(root, whole));
  const mayMove = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (autoplay && mayMove) Plotly.animate(root, null, autoplay).catch(() => {}); // it fails if the viewer interrupts it
  if (!isNew) return;
  new ResizeObserver(() => fit(Plotly, root)).observe(root);
  if (clickable) root.on("plotly_click", ({ points }) => root.report("click", points[0].customdata));
}

/**
 * @param {PlotlyLibrary} Plotly
 * @param {Plot} plot
 */
function fit(Plotly, plot) {
  const drawn = plot.querySelector(".main-svg");
  if (!drawn || !plot.offsetParent) return;
  const wider = plot.clientWidth - Number(drawn.getAttribute("width"));
  const higher = plot.clientHeight - Number(drawn.getAttribute("height"));
  if (Math.abs(wider) > 1 || Math.abs(higher) > 1) Plotly.Plots.resize(plot);
}
