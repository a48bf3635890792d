// Draws line charts that stand above each other and share their horizontal axis.

/** @import { Surface } from "../surface.js" */
import { INK } from "../ink.js";
import { between, roundTicks, strokeLine, writeText } from "../paint.js";

/**
 * @typedef {object} Strip
 * @property {string} title
 * @property {number} share Its share of the canvas's height.
 * @property {number} leastStep The smallest step between two ticks.
 * @property {number[]} range
 * @property {{points: number[][], colour: string, width: number, lift?: number}[]} lines `lift` raises a line by some
 *   pixels, so that it does not hide another with the same values.
 * @property {number} [known] The best-known value.
 */

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {(value: number) => number} shareOf Return where a value is, from 0 at the left to 1 at the right.
 * @property {(most: number) => {value: number, text: string}[]} ticks
 * @property {number} now The value that the slider is at.
 */

/**
 * Return a range that holds the values, with a margin.
 * @param {number[]} values
 * @param {boolean} areWhole Whether the values are whole numbers.
 */
export function rangeAround(values, areWhole) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = areWhole ? 0.5 : (high - low) * 0.08 || 1;
  return [low - margin, high + margin];
}

/**
 * @param {Surface} surface
 * @param {Strip[]} strips
 * @param {Axis} axis
 * @returns {(value: number) => number} The function that gives the horizontal pixel of a value.
 */
export function paintStrips(surface, strips, axis) {
  const { pen, unit } = surface;
  const [left, right, bottom, heading] = [46 * unit, surface.width - 16 * unit, surface.height - 32 * unit, 20 * unit];
  const xOf = (/** @type {number} */ value) => between(left, right, axis.shareOf(value));
  const across = (/** @type {number} */ y) => [
    [left, y],
    [right, y],
  ];
  const faint = { size: 11, colour: INK.faint };
  let end = 0;
  for (const {
    title,
    share,
    leastStep,
    range: [low, high],
    lines,
    known,
  } of strips) {
    const top = end + heading;
    end += share * bottom;
    const yOf = (/** @type {number} */ value) => between(end, top, (value - low) / (high - low));
    writeText(surface, title, left, top - 0.4 * heading, { align: "left", size: 12.5, most: right - left });
    for (const { value, text } of roundTicks(low, high, Math.max((end - top) / (24 * unit), 2), leastStep)) {
      strokeLine(pen, across(yOf(value)), INK.rule, 1);
      writeText(surface, text, left - 4, yOf(value), { ...faint, align: "right", most: left - 6 });
    }
    pen.save();
    pen.beginPath();
    pen.rect(left, top, right - left, end - top);
    pen.clip();
    if (known !== undefined) strokeLine(pen, across(yOf(known)), INK.open, 1.5, [5, 4]);
    for (const { points, colour, width, lift = 0 } of lines) {
      const pixels = points.map(([x, y]) => [xOf(x), yOf(y) - lift * unit]);
      strokeLine(pen, pixels.length > 1 ? pixels : across(pixels[0][1]), colour, width * unit);
    }
    // What is still to come is dimmed.
    pen.fillStyle = `${INK.ground}a0`;
    if (lines.some(({ points }) => points.length > 1))
      pen.fillRect(xOf(axis.now), top, right - xOf(axis.now), end - top);
    pen.restore();
    strokeLine(
      pen,
      [
        [xOf(axis.now), top],
        [xOf(axis.now), end],
      ],
      INK.text,
      1,
    );
  }
  for (const { value, text } of axis.ticks((right - left) / (60 * unit))) {
    const x = Math.min(xOf(value), surface.width - 3.2 * unit * text.length); // so that the last number is whole
    writeText(surface, text, x, bottom + 9 * unit, faint);
  }
  writeText(surface, axis.title, (left + right) / 2, bottom + 23 * unit, { size: 12, most: right - left });
  return xOf;
}
