// The swarm as points: how far each member is from the brightest, and how far its vehicles drive.

/** @import { Frame, Plot, Replay, TraceChanges } from "./types.js" */
import { noLines } from "./figures.js";
import { capital, count, decimal } from "./format.js";

const FLEET_COLOURS = ["#fff3a0", "#ffc24b", "#f0955f", "#c493c9", "#8ea3e0"]; // by vehicles over the fewest

/**
 * @param {Plot} plot
 * @param {Replay} replay
 * @param {{frame: Frame, before: Frame, share: number}} moment `share` of the way from `before` to `frame`.
 * @param {number} shown The member whose routes are on the map.
 * @param {boolean} hasInherited Whether that member has.
 * @returns {TraceChanges}
 */
export function swarmTraces(plot, replay, { frame, before, share }, shown, hasInherited) {
  const { distances, vehicles, member, apartScale, ceiling } = replay;
  /** @type {(from: number, to: number) => number} */
  const glide = (from, to) => (Number.isFinite(from) ? from + (to - from) * share : to);
  const x = frame.apart.map((apart, i) => glide(apartScale[before.apart[i]], apartScale[apart]));
  const y = frame.plans.map((plan, i) => Math.min(glide(distances[before.plans[i]], distances[plan]), ceiling));
  const counted = frame.plans.map((plan) => replay.countedVehicles[plan]);
  const fewest = Math.min(...counted);
  const levels = counted.map((fleet) => Math.min(fleet - fewest, FLEET_COLOURS.length - 1));
  const colours = levels.map((level) => FLEET_COLOURS[level]);
  const [pull, gain] = [noLines(), noLines()];
  for (const [i, leader] of frame.drawnBy.entries()) {
    if (leader < 0) continue;
    const line = frame.plans[i] === before.plans[i] ? pull : gain;
    line.x.push(x[i], x[leader], null);
    line.y.push(y[i], y[leader], null);
  }
  const hovertext = frame.plans.map(
    (plan, i) =>
      `<b>${capital(member)} ${i + 1}</b><br>${count(vehicles[plan], "vehicle")}, ${decimal(distances[plan], 2)}<br>Click for its routes`,
  );
  // Plotly draws all numbers above all points, so a covered point's number is left out.
  const { xaxis, yaxis } = plot.layout;
  const wide = (plot.clientWidth - 55) / (xaxis.range[1] - xaxis.range[0]);
  const high = (plot.clientHeight - 55) / (yaxis.range[1] - yaxis.range[0]);
  const text = frame.plans.map((plan, i) => {
    const covered = x.some((_, j) => j > i && Math.hypot((x[j] - x[i]) * wide, (y[j] - y[i]) * high) < 10);
    return covered ? "" : `${vehicles[plan]}`;
  });
  const sizes = levels.map((level, i) => (i === frame.brightest ? 50 : 32 - 3 * level));
  const donor = hasInherited ? [frame.drawnBy[shown]] : [];
  return {
    donor: [{ x: donor.map((i) => x[i]), y: donor.map((i) => y[i]), text: donor.map((i) => `${member} ${i + 1}`) }],
    pull: [pull],
    gain: [gain],
    glow: [{ x, y, "marker.color": colours, "marker.size": sizes }],
    members: [{ x, y, text, hovertext, "marker.color": colours }],
    shown: [{ x: [x[shown]], y: [y[shown]] }],
  };
}
