// Draws one lane's plan in a race. The legs in which it differs from its rival's plan are in the lane's colour.

/** @import { KeyedPicture } from "../types.js" */
import { INK } from "../ink.js";
import { paintStops, paintUnserved, stopText, strokeLegs } from "../paint.js";

/** @type {KeyedPicture} */
export const DIFFERENCES = {
  key: () => [
    { sign: "line", ink: "blue", text: "coloured legs differ from the 1st plan (in the 1st: from the 2nd)" },
    { sign: "hair", ink: "road", text: "equal legs" },
  ],
  state: ({ plan, lane }) => `differences ${plan} ${lane?.rival.lane?.colour} ${lane?.rival.plan}`,

  paint(surface, scene) {
    const { replay, plans, plan, lane } = scene;
    if (!lane) return [];
    const { pen, unit } = surface;
    const map = surface.project(replay.problem, surface.box, 8 * unit);
    const [legs, rivalLegs] = [plans.legsOf(plan), new Set(lane.rival.plans.legsOf(lane.rival.plan))];
    const [same, different] = [legs.filter((leg) => rivalLegs.has(leg)), legs.filter((leg) => !rivalLegs.has(leg))];
    strokeLegs(pen, map, same, INK.road, 1);
    strokeLegs(pen, map, different, lane.colour, plans.customers > 300 ? 1 : 1.5 * unit);
    paintStops(surface, map, plans.customers, 1.7 * unit, () => INK.text);
    const stops = map.x.map((x, stop) => ({ x, y: map.y[stop], reach: 8, text: () => stopText(replay.problem, stop) }));
    return [...stops, ...paintUnserved(surface, map, scene)];
  },
};
