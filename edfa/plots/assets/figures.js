// Plotly's figures. Python builds them, and the player changes a few traces from frame to frame.

/** @import { Plot, PlotlyLibrary, TraceChanges } from "./types.js" */

export const PLOT_CONFIG = {
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  doubleClick: "reset",
  showTips: false,
};
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

/**
 * Resize a figure to its element, if that has changed.
 * @param {PlotlyLibrary} Plotly
 * @param {Plot} plot
 */
export function fit(Plotly, plot) {
  const drawn = plot.querySelector(".main-svg");
  if (!drawn || !plot.offsetParent) return;
  const wider = plot.clientWidth - Number(drawn.getAttribute("width"));
  const higher = plot.clientHeight - Number(drawn.getAttribute("height"));
  if (Math.abs(wider) > 1 || Math.abs(higher) > 1) Plotly.Plots.resize(plot);
}

/**
 * @param {PlotlyLibrary} Plotly
 * @param {Plot} plot
 * @param {TraceChanges} changes
 */
export function changeTraces(Plotly, plot, changes) {
  const traces = plot.data.flatMap((trace, index) => (trace.name in changes ? [index] : []));
  const data = traces.map((index) => changes[plot.data[index].name].shift() ?? {});
  // Plotly leaves an emptied trace's last drawing in place, but clears one that holds a gap.
  for (const change of data) if (change.x?.length === 0) Object.assign(change, { x: [null], y: [null] });
  return Plotly.animate(plot, { data, traces }, AT_ONCE).catch(() => {}); // it rejects if it is overtaken
}

/** @returns {{x: (number | null)[], y: (number | null)[]}} A trace's points, with null between two lines. */
export const noLines = () => ({ x: [], y: [] });
