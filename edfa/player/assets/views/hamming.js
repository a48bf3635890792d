// The view Hamming distance plots each member's Hamming distance to the brightest against the distance driven.

/** @import { Frame, Replay, View } from "../types.js" */
import { INK } from "../ink.js";
import { between, byBrightness, eased, paintMembers, roundTicks, strokeLine, writeText } from "../paint.js";

/** @type {WeakMap<Replay, number[]>} */
const distanceRanges = new WeakMap();

/**
 * Return the range of the vertical axis, from the frames in which the swarm has its full size.
 * EDFA+ starts from one poor plan, which would squeeze all later plans against the axis.
 * @param {Replay} replay
 */
function distanceRange(replay) {
  const { frames, distances } = replay;
  const known = distanceRanges.get(replay);
  if (known) return known;
  const grown = frames.filter((frame) => frame.plans.length >= frames[frames.length - 1].plans.length);
  const driven = grown.flatMap((frame) => frame.plans.map((plan) => distances[plan])).sort((a, b) => a - b);
  const [low, high] = [driven[0], driven[driven.length - 1]];
  const margin = (high - low) * 0.08 || 1;
  distanceRanges.set(replay, [low - margin, high + margin]);
  return [low - margin, high + margin];
}

/** @type {View} */
export const HAMMING = {
  label: "Hamming distance",
  hint: "How different each plan is from the best plan, as the paper measures it.",
  zooms: false,
  state: ({ index, share, member, isPicked }) => `hamming ${index} ${share} ${member} ${isPicked}`,
  headline: () =>
    "The Hamming distance is large even for similar plans, because moving one customer changes the position of all later customers.",
  key: () => [{ sign: "glow", text: "worst to best plan" }, { text: "The number in a dot: vehicles" }],

  paint(surface, scene) {
    const { replay, plans, frame, before, share } = scene;
    const { pen, unit } = surface;
    const [left, right, top, bottom] = [62 * unit, surface.width - 22 * unit, 32 * unit, surface.height - 40 * unit];
    // Most members lie at the far end, so the axis is stretched there.
    const stretched = (/** @type {number} */ apart) =>
      Math.log((plans.customers + 1.5) / (plans.customers + 1.5 - apart));
    const xOf = (/** @type {number} */ apart) =>
      between(left + 16, right, stretched(apart) / stretched(plans.customers));
    const [low, high] = distanceRange(replay);
    const yOf = (/** @type {number} */ driven) =>
      between(bottom, top, Math.min(Math.max((driven - low) / (high - low), 0), 1));
    const offered = right - left > 250 * unit ? [1000, 200, 50, 20, 10, 5, 2, 0] : [200, 10, 0];
    const shortfalls = offered.filter((short) => short < plans.customers * 0.6);
    for (const tick of [0, ...shortfalls.map((short) => plans.customers - short)]) {
      strokeLine(
        pen,
        [
          [xOf(tick), top],
          [xOf(tick), bottom],
        ],
        INK.rule,
        1,
      );
      writeText(surface, `${tick}`, xOf(tick), bottom + 10 * unit, { colour: INK.faint });
    }
    for (const { value, text } of roundTicks(low, high, 5)) {
      strokeLine(
        pen,
        [
          [left, yOf(value)],
          [right, yOf(value)],
        ],
        INK.rule,
        1,
      );
      writeText(surface, text, left - 5, yOf(value), { colour: INK.faint, align: "right" });
    }
    writeText(surface, "Distance driven", 6, 10 * unit, { align: "left" });
    const title = `Hamming distance to the ${replay.brightest} ${replay.member} (uneven scale)`;
    writeText(surface, title, (left + right) / 2, bottom + 28 * unit, { most: right - left });

    /** @type {(placeOf: (frame: Frame, member: number) => number) => number[]} */
    const gliding = (placeOf) =>
      frame.parents.map((parent, member) => {
        const place = placeOf(frame, member);
        return parent < 0 ? place : between(placeOf(before, parent), place, eased(share));
      });
    const x = gliding((own, member) => xOf(own.hamming[member]));
    const y = gliding((own, member) => yOf(replay.distances[own.plans[member]]));
    const hasRoom = frame.plans.length <= 100 && surface.width > 300 * unit;
    const radius = (hasRoom ? 8.5 : 4) * unit;
    const targets = paintMembers(surface, scene, { x, y }, radius);
    const members = hasRoom ? byBrightness(scene).map(({ member }) => member) : [];
    for (const [place, member] of members.entries()) {
      const covers = (/** @type {number} */ other) =>
        Math.hypot(x[other] - x[member], y[other] - y[member]) < 1.3 * radius;
      if (members.slice(place + 1).some(covers)) continue;
      const style = { size: 10, colour: INK.ground, bold: true, most: 1.6 * radius };
      writeText(surface, `${replay.vehicles[frame.plans[member]]}`, x[member], y[member] + 0.5, style);
    }
    return targets;
  },
};
