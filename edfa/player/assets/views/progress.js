// The Progress view draws three charts over the run's generations: vehicles, distance, and how much the plans differ.

/** @import { Frame, Replay, View } from "../types.js" */
/** @import { Strip } from "./strips.js" */
import { figuresText } from "../format.js";
import { INK } from "../ink.js";
import { roundTicks } from "../paint.js";
import { paintStrips, rangeAround } from "./strips.js";

// The axis ignores this share of the first frames. Their plans are so poor that they would take up the whole axis.
const OPENING = 0.08;

/**
 * @param {Replay} replay
 * @returns {Strip[]}
 */
function stripsOf({ frames, bestKnown, byCost, fleet, vehicles, distances }) {
  const pointsOf = (/** @type {number[]} */ values) => frames.map(({ number }, index) => [number, values[index]]);
  /** @type {(title: string, share: number, figure: "vehicles" | "distance" | "cost", values: number[]) => Strip} */
  const strip = (title, share, figure, values) => {
    const meanOf = (/** @type {Frame} */ { plans }) =>
      plans.reduce((sum, plan) => sum + values[plan], 0) / plans.length;
    const [best, mean] = [frames.map(({ best }) => best[figure] ?? best.distance), frames.map(meanOf)];
    const known = figure === "cost" ? undefined : bestKnown?.[figure];
    const skipped = frames.length > 3 ? Math.ceil(OPENING * frames.length) : 0;
    const shown = [...best.slice(skipped), ...mean.slice(skipped), ...(known === undefined ? [] : [known])];
    const lines = [
      { points: pointsOf(mean), colour: INK.blue, width: 1.2 },
      { points: pointsOf(best), colour: INK.gold, width: 2.2 },
    ];
    const isWhole = figure === "vehicles";
    return { title, share, leastStep: isWhole ? 1 : 0, known, range: rangeAround(shown, isWhole), lines };
  };
  const apart = frames.map((frame) => frame.meanApart);
  return [
    strip("Vehicles", 0.3, "vehicles", vehicles),
    byCost && fleet?.costs ? strip("Cost", 0.42, "cost", fleet.costs) : strip("Distance", 0.42, "distance", distances),
    {
      title: "Legs in which two plans differ",
      share: 0.28,
      leastStep: 1,
      range: [0, Math.max(...apart, 1) * 1.1],
      lines: [{ points: pointsOf(apart), colour: INK.violet, width: 1.8 }],
    },
  ];
}

/** @type {View} */
export const PROGRESS = {
  label: "Progress",
  hint: "Charts of the vehicles, the distance and the variety of the plans.",
  zooms: false,
  state: ({ index }) => `progress ${index}`,
  headline: () => "How the plans improve from one generation to the next. Lower is better.",

  key: ({ replay }) => [
    { sign: "line", ink: "gold", text: "best plan so far" },
    { sign: "hair", ink: "blue", text: "mean of all plans" },
    ...(replay.bestKnown ? [/** @type {const} */ ({ sign: "dashes", ink: "open", text: "best-known plan" })] : []),
  ],

  paint(surface, { replay, frame }) {
    const { frames } = replay;
    const last = Math.max(frames[frames.length - 1].number, 1);
    const xOf = paintStrips(surface, stripsOf(replay), {
      title: "Generation",
      shareOf: (generation) => generation / last,
      ticks: (most) => roundTicks(0, last, most, 1),
      now: frame.number,
    });
    const middle = surface.height / 2;
    return frames.map(({ number, best }) => {
      const text = () => `Generation ${number}\nBest plan: ${figuresText(best)}`;
      return { x: xOf(number), y: middle, reach: middle, text };
    });
  },
};
