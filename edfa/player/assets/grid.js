// Names the rows and the columns when a race is the paper's 2×2 grid of variants.

/** @import { Replay } from "./types.js" */

const VARIANTS = ["HR-OF", "HR-HD", "FR-OF", "FR-HD"];
const AXES = {
  columns: ["Choice of successor: the best one (OF)", "Choice of successor: by Hamming distance (HD)"],
  rows: ["Start: half random (HR)", "Start: fully random (FR)"],
};

/**
 * Return the names of the axes, or null for any other race. The variants may all have the same further settings.
 * @param {Replay[]} replays
 */
export function axesOf(replays) {
  const settings = replays[0].title.slice(VARIANTS[0].length);
  return VARIANTS.every((name, lane) => replays[lane]?.title === name + settings) ? AXES : null;
}
