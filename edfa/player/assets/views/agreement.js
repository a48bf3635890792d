// The Agreement view draws every member's legs on one map. A leg is brighter the more members share it.

/** @import { Plans } from "../plans.js" */
/** @import { Frame, Leg, View } from "../types.js" */
import { count, plural } from "../format.js";
import { paintStops, stopText, strokeLegs } from "../paint.js";
import { legEnd, legStart } from "../plans.js";
import { Fog } from "./fog.js";

const DEPOT_LEGS = "#56b4e9";
const MOST_TO_STROKE = 6000; // with more legs than this, the rare legs are drawn as fog
const FOGGY = 0.15; // a leg is rare if at most this share of the members have it

/** @type {(groups: Leg[][]) => number} */
const legsIn = (groups) => groups.reduce((sum, legs) => sum + legs.length, 0);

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
  label: "Agreement",
  zooms: true,
  state: ({ index }) => `agreement ${index}`,
  key: ({ replay }) => [
    ["fog", `a leg that few ${plural(replay.member)} drive`],
    ["gold", "one that nearly all drive"],
    ["mean", "to or from the depot"],
  ],

  headline({ replay, plans, frame }) {
    if (frame.plans.length === 1) return `One ${replay.member} works alone, so these are just its legs.`;
    const common = legsByShare(plans, frame).slice(Math.floor(frame.plans.length / 2) + 1);
    const agreed = common.flat().filter(legStart).length;
    return `Roads form where plans agree. For ${agreed} of ${count(plans.customers, "customer")}, most plans agree on the next stop.`;
  },

  paint(panel, { replay, plans, frame }) {
    const { pen, unit } = panel;
    const map = panel.project(replay.problem, panel.box, 12 * unit);
    const boldest = (plans.customers > 300 ? 1.6 : 3.6) * unit;
    const hairline = 1 / Math.min(devicePixelRatio, 2);
    let groups = [...legsByShare(plans, frame).entries()].filter(([, legs]) => legs.length);
    if (legsIn(legsByShare(plans, frame)) > MOST_TO_STROKE && panel.zoom.scale === 1) {
      const [fog, most] = [new Fog(panel, map), FOGGY * frame.plans.length];
      for (const [members, legs] of groups) if (members <= most) fog.add(legs, (0.5 * members) / frame.plans.length);
      fog.paint([190, 160, 115]);
      groups = groups.filter(([members]) => members > most);
    }
    const touchesDepot = (/** @type {Leg} */ leg) => !legStart(leg) || !legEnd(leg);
    // Legs to and from the depot are long and many, and in gold they would outshine all the roads.
    for (const [members, legs] of groups) {
      pen.globalAlpha = 0.04 + (0.4 * members) / frame.plans.length;
      strokeLegs(pen, map, legs.filter(touchesDepot), DEPOT_LEGS, hairline);
    }
    for (const [members, legs] of groups) {
      const share = members / frame.plans.length;
      const channels = [170 + 85 * share ** 0.3, 150 + 85 * share ** 0.6, 130 - 60 * share ** 0.3];
      pen.globalAlpha = Math.min(0.05 + 1.5 * share ** 0.85, 1);
      const onward = legs.filter((leg) => !touchesDepot(leg));
      strokeLegs(pen, map, onward, `rgb(${channels.map(Math.round)})`, Math.max(boldest * share, hairline));
    }
    pen.globalAlpha = 1;
    paintStops(panel, map, plans.customers, 2.2 * unit, () => "#cfd8f0");
    return map.x.map((x, stop) => ({ x, y: map.y[stop], reach: 9, text: () => stopText(replay.problem, stop) }));
  },
};
