// Draws three charts over the run's generations: vehicles, distance, and how much the plans differ.

/** @import { Frame, Picture, Replay } from "../types.js" */
import { decimal, figuresText } from "../format.js";
import { between, INK, roundTicks, strokeLine, writeText } from "../paint.js";
import { NIGHT } from "../panel.js";

/**
 * One of the charts, which lie above each other.
 * @typedef {object} Strip
 * @property {string} title
 * @property {number} share Its share of the canvas's height.
 * @property {number} leastStep The smallest step between two ticks.
 * @property {number[]} range
 * @property {[values: number[], colour: string, width: number][]} lines
 * @property {number} [known] The best-known value.
 */

// The axis ignores this share of the first frames. Their plans are so poor that they would take up the whole axis.
const OPENING = 0.08;

/** @type {WeakMap<Replay, Strip[]>} */
const convergenceStrips = new WeakMap();

/** @param {Replay} replay */
function stripsOf(replay) {
  const { frames, bestKnown } = replay;
  const made = convergenceStrips.get(replay);
  if (made) return made;
  /** @type {(title: string, share: number, figure: "vehicles" | "distance" | "cost", values: number[]) => Strip} */
  const strip = (title, share, figure, values) => {
    const meanOf = (/** @type {Frame} */ { plans }) =>
      plans.reduce((sum, plan) => sum + values[plan], 0) / plans.length;
    const [best, mean, known] = [
      frames.map(({ best }) => best[figure] ?? best.distance),
      frames.map(meanOf),
      figure === "cost" ? undefined : bestKnown?.[figure],
    ];
    const skipped = frames.length > 3 ? Math.ceil(OPENING * frames.length) : 0;
    const shown = [...best.slice(skipped), ...mean.slice(skipped), ...(known === undefined ? [] : [known])];
    const [low, high] = [Math.min(...shown), Math.max(...shown)];
    const margin = figure === "vehicles" ? 0.5 : (high - low) * 0.08 || 1;
    const leastStep = figure === "vehicles" ? 1 : 0;
    return {
      title,
      share,
      leastStep,
      known,
      range: [low - margin, high + margin],
      lines: [
        [mean, "#56b4e9", 1.2],
        [best, INK.gold, 2.2],
      ],
    };
  };
  const apart = frames.map((frame) => frame.meanApart);
  /** @type {Strip[]} */
  const strips = [
    strip("Vehicles", 0.27, "vehicles", replay.vehicles),
    replay.byCost && replay.fleet?.costs
      ? strip("Cost", 0.44, "cost", replay.fleet.costs)
      : strip("Distance", 0.44, "distance", replay.distances),
    {
      title: "Diversity: legs apart",
      share: 0.29,
      leastStep: 1,
      range: [0, Math.max(...apart, 1) * 1.1],
      lines: [[apart, "#d58cf0", 1.8]],
    },
  ];
  convergenceStrips.set(replay, strips);
  return strips;
}

/** @type {Picture} */
export const CONVERGENCE = {
  state: ({ index }) => `convergence ${index}`,

  paint(panel, { replay, frame }) {
    const { pen, unit } = panel;
    const { frames } = replay;
    const last = Math.max(frames[frames.length - 1].number, 1);
    const [left, right, bottom, heading] = [46 * unit, panel.width - 12 * unit, panel.height - 18 * unit, 15 * unit];
    const xOf = (/** @type {number} */ generation) => between(left, right, generation / last);
    let end = 0;
    for (const {
      title,
      share,
      leastStep,
      range: [low, high],
      lines,
      known,
    } of stripsOf(replay)) {
      const top = end + heading;
      end += share * bottom;
      const yOf = (/** @type {number} */ value) => between(end, top, (value - low) / (high - low));
      writeText(panel, title, left, top - 0.4 * heading, { align: "left", size: 11.5 });
      for (const { value, text } of roundTicks(low, high, Math.max((end - top) / (20 * unit), 2), leastStep)) {
        strokeLine(
          pen,
          [
            [left, yOf(value)],
            [right, yOf(value)],
          ],
          INK.rule,
          1,
        );
        writeText(panel, text, left - 4, yOf(value), { align: "right", size: 10.5, colour: INK.faint, most: left - 6 });
      }
      pen.save();
      pen.beginPath();
      pen.rect(left, top, right - left, end - top);
      pen.clip();
      if (known !== undefined)
        strokeLine(
          pen,
          [
            [left, yOf(known)],
            [right, yOf(known)],
          ],
          INK.open,
          1.5,
          [5, 4],
        );
      for (const [values, colour, width] of lines) {
        const points = frames.map(({ number }, index) => [xOf(number), yOf(values[index])]);
        strokeLine(pen, points.length > 1 ? points : [points[0], [right, points[0][1]]], colour, width);
      }
      // What is still to come is dimmed.
      pen.fillStyle = `${NIGHT}90`;
      if (frames.length > 1) pen.fillRect(xOf(frame.number), top, right - xOf(frame.number), end - top);
      pen.restore();
      strokeLine(
        pen,
        [
          [xOf(frame.number), top],
          [xOf(frame.number), end],
        ],
        INK.text,
        1,
      );
    }
    for (const { value, text } of roundTicks(0, last, (right - left) / (55 * unit), 1).slice(1)) {
      writeText(panel, text, xOf(value), bottom + 9 * unit, { size: 10.5, colour: INK.faint });
    }
    writeText(panel, "generation", 4, bottom + 9 * unit, { size: 10.5, colour: INK.faint, align: "left" });
    return frames.map(({ number, best, meanApart }) => ({
      x: xOf(number),
      y: bottom / 2,
      reach: bottom / 2,
      text: () => `Generation ${number}\nbest: ${figuresText(best)}\n${decimal(meanApart, 0)} legs apart`,
    }));
  },
};
