// The view Shared legs (`agreement` in a link) draws every member's legs on one map. A leg is brighter the more members share it.

/** @import { Plans } from "../plans.js" */
/** @import { Frame, Leg, View } from "../types.js" */
import { count } from "../format.js";
import { INK } from "../ink.js";
import { between, paintStops, stopText, strokeLegs } from "../paint.js";
import { legEnd, legStart } from "../plans.js";
import { Fog } from "./fog.js";

const MOST_TO_STROKE = 6000; // with more legs than this, the rare legs are drawn as fog
const FOGGY = 0.15; // a leg is rare if at most this share of the members have it

/** @type {(groups: Leg[][]) => number} */
const legsIn = (groups) => groups.reduce((sum, legs) => sum + legs.length, 0);

/** @type {(colour: string) => number[]} Return the red, green and blue of a colour such as "#ffd54a". */
const channelsOf = (colour) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

/** @type {WeakMap<Frame, Leg[][]>} */
const sharedLegs = new WeakMap();

/**
 * Group a frame's legs by the number of members that have them.
 * @param {Plans} plans
 * @param {Frame} frame
 */
function legsByShare(plans, frame) {
  const known = sharedLegs.get(frame);
  if (known) return known;
  const each = frame.plans.map((plan) => plans.legsOf(plan));
  const all = new Int32Array(legsIn(each));
  let filled = 0;
  for (const legs of each) {
    all.set(legs, filled);
    filled += legs.length;
  }
  all.sort();
  /** @type {Leg[][]} */
  const groups = Array.from({ length: frame.plans.length + 1 }, () => []);
  for (let first = 0, next = 1; first < all.length; first = next++) {
    while (all[next] === all[first]) next++;
    groups[next - first].push(all[first]);
  }
  sharedLegs.set(frame, groups);
  return groups;
}

/** @type {View} */
export const AGREEMENT = {
  label: "Shared legs",
  hint: "All plans on one map. It shows which legs they have in common.",
  zooms: true,
  state: ({ index }) => `agreement ${index}`,
  key: () => [
    { sign: "hair", ink: "rare", text: "a leg that few plans use" },
    { sign: "line", ink: "gold", text: "a leg that nearly all use" },
    { sign: "hair", ink: "blue", text: "a leg to or from the depot" },
  ],

  headline({ replay, plans, frame }) {
    if (frame.plans.length === 1) return `One ${replay.member} works alone, so this map has only its legs.`;
    const common = legsByShare(plans, frame).slice(Math.floor(frame.plans.length / 2) + 1);
    const agreed = common.flat().filter(legStart).length;
    return `All plans on one map. For ${agreed} of ${count(plans.customers, "customer")}, most plans have the same next stop.`;
  },

  paint(surface, { replay, plans, frame }) {
    const { pen, unit } = surface;
    const map = surface.project(replay.problem, surface.box, 12 * unit);
    const boldest = (plans.customers > 300 ? 1.6 : 3.6) * unit;
    const hairline = 1 / Math.min(devicePixelRatio, 2);
    let groups = [...legsByShare(plans, frame).entries()].filter(([, legs]) => legs.length);
    if (legsIn(legsByShare(plans, frame)) > MOST_TO_STROKE && surface.zoom.scale === 1) {
      const [fog, most] = [new Fog(surface, map), FOGGY * frame.plans.length];
      for (const [members, legs] of groups) if (members <= most) fog.add(legs, (0.5 * members) / frame.plans.length);
      fog.paint(channelsOf(INK.rare));
      groups = groups.filter(([members]) => members > most);
    }
    const touchesDepot = (/** @type {Leg} */ leg) => !legStart(leg) || !legEnd(leg);
    // Legs to and from the depot are long and many, and in gold they would outshine all the roads.
    for (const [members, legs] of groups) {
      pen.globalAlpha = 0.04 + (0.4 * members) / frame.plans.length;
      strokeLegs(pen, map, legs.filter(touchesDepot), INK.blue, hairline);
    }
    for (const [members, legs] of groups) {
      const share = members / frame.plans.length;
      const channels = channelsOf(INK.rare).map((rare, i) => between(rare, channelsOf(INK.gold)[i], share ** 0.4));
      pen.globalAlpha = Math.min(0.05 + 1.5 * share ** 0.85, 1);
      const onward = legs.filter((leg) => !touchesDepot(leg));
      strokeLegs(pen, map, onward, `rgb(${channels.map(Math.round)})`, Math.max(boldest * share, hairline));
    }
    pen.globalAlpha = 1;
    paintStops(surface, map, plans.customers, 2.2 * unit, () => INK.text);
    return map.x.map((x, stop) => ({ x, y: map.y[stop], reach: 9, text: () => stopText(replay.problem, stop) }));
  },
};
