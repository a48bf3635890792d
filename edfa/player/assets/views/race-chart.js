// Draws the best plan so far of every lane, against the effort: one chart for the vehicles, and one for the distance.

/** @import { Moment } from "../moment.js" */
/** @import { Picture } from "../types.js" */
/** @import { Axis, Strip } from "./strips.js" */
import { roundTicks } from "../paint.js";
import { paintStrips, rangeAround } from "./strips.js";

const LOG_RATIO = 8; // If one lane takes this many times the effort of another, the axis is logarithmic.
const COMPACT = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/**
 * @param {Moment} moment
 * @returns {Axis}
 */
function effortAxis({ timeline, step }) {
  const { values, frameValues, effort, last } = timeline;
  const [title, now, most] = [effort === "seconds" ? "Seconds" : "Successors tried", values[step], values[last] || 1];
  const tick = (/** @type {number} */ value) => ({ value, text: COMPACT.format(value) });
  const shortest = Math.min(...frameValues.map((own) => own[own.length - 1] || Infinity));
  if (most < LOG_RATIO * shortest) {
    const ticks = (/** @type {number} */ room) =>
      roundTicks(0, most, Math.max(room, 2)).map(({ value }) => tick(value));
    return { title, now, shareOf: (value) => value / most, ticks };
  }
  const [low, high] = [Math.log10(values[1] / 2), Math.log10(most)];
  return {
    title: `${title} (log scale)`,
    now,
    shareOf: (value) => Math.max((Math.log10(value) - low) / (high - low), 0),
    ticks: (room) => roundTicks(low, high, Math.max(room, 2), 1).map(({ value }) => tick(10 ** value)),
  };
}

/**
 * @param {Moment} moment
 * @param {"vehicles" | "distance" | "cost"} figure
 * @returns {Omit<Strip, "title" | "share">}
 */
function stripOf({ scenes, timeline }, figure) {
  const isWhole = figure === "vehicles";
  const lines = scenes.map(({ replay }, lane) => {
    const [efforts, values] = [
      timeline.frameValues[lane],
      replay.frames.map(({ best }) => best[figure] ?? best.distance),
    ];
    // A best plan holds until the next one is found, so the line goes in steps.
    const points = efforts.flatMap((effort, index) => [
      ...(index ? [[effort, values[index - 1]]] : []),
      [effort, values[index]],
    ]);
    const lift = isWhole ? 2.4 * ((scenes.length - 1) / 2 - lane) : 0;
    return { points, colour: replay.laneColours[lane], width: 2.2, lift };
  });
  const known = figure === "cost" ? undefined : scenes[0].replay.bestKnown?.[figure];
  const shown = [
    ...lines.flatMap(({ points }) => points.map(([, value]) => value)),
    ...(known === undefined ? [] : [known]),
  ];
  return { lines, known, leastStep: isWhole ? 1 : 0, range: rangeAround(shown, isWhole) };
}

/** @type {Picture<Moment>} */
export const RACE_CHART = {
  state: ({ timeline, step }) => `race ${timeline.effort} ${step} ${timeline.last}`,

  paint(surface, moment) {
    const byCost = moment.scenes.every(({ replay }) => replay.byCost);
    const strips = [
      { title: "Vehicles of the best plan", share: 0.42, ...stripOf(moment, "vehicles") },
      {
        title: `${byCost ? "Cost" : "Distance"} of the best plan`,
        share: 0.58,
        ...stripOf(moment, byCost ? "cost" : "distance"),
      },
    ];
    paintStrips(surface, strips, effortAxis(moment));
    return [];
  },
};
