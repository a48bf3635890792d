// The view Every plan (`wall` in a link) draws every member's plan as a small map, the brightest first.

import { decimal } from "../format.js";
/** @import { View } from "../types.js" */
import { INK } from "../ink.js";
import { byBrightness, glowColour, memberTarget, strokeLegs, writeText } from "../paint.js";

const LEAST_TO_LABEL = 52; // a tile needs this width in pixels to get a label

/** @type {View} */
export const WALL = {
  label: "Every plan",
  hint: "A small map for each plan of the swarm.",
  zooms: false,
  state: ({ index, member }) => `wall ${index} ${member}`,
  headline: ({ replay }) => `Each small map is the plan of one ${replay.member}. The best plan is at the top left.`,
  key: () => [
    { sign: "line", ink: "fresh", text: "a leg that has just changed" },
    { text: "Numbers under a map: vehicles · distance" },
  ],

  paint(surface, scene) {
    const { replay, plans, frame, before } = scene;
    const { pen, width, height, unit } = surface;
    const members = byBrightness(scene).reverse();
    const side = (/** @type {number} */ across) =>
      Math.min(width / across, height / Math.ceil(members.length / across));
    const columns = members.map((_, index) => index + 1).reduce((best, one) => (side(one) > side(best) ? one : best));
    const tile = { width: width / columns, height: height / Math.ceil(members.length / columns) };
    const footer = tile.width >= LEAST_TO_LABEL * unit ? 12 * unit : 0;
    const hairline = Math.min(side(columns) / 90, 1);
    return members.map(({ member, dimness }, place) => {
      const [left, top] = [(place % columns) * tile.width, Math.floor(place / columns) * tile.height];
      const map = surface.project(replay.problem, { left, top, width: tile.width, height: tile.height - footer }, 3);
      const plan = frame.plans[member];
      const changed = plans.legsOnlyIn(plan, before.plans[frame.parents[member]] ?? plan);
      pen.globalAlpha = changed.length ? 0.6 : 0.85;
      strokeLegs(pen, map, plans.legsOf(plan), glowColour(dimness), hairline);
      pen.globalAlpha = 1;
      strokeLegs(pen, map, changed, INK.fresh, Math.min(2 * hairline, 1.6));
      if (member === scene.member) {
        Object.assign(pen, { strokeStyle: INK.strong, lineWidth: 1 });
        pen.strokeRect(left + 1, top + 1, tile.width - 2, tile.height - 2);
      }
      const name = replay.names.length ? `${replay.names[member]} · ` : "";
      const figures = `${name}${replay.vehicles[plan]} · ${decimal(replay.distances[plan], 0)}`;
      const style = { size: 10.5, colour: INK.text, most: tile.width - 4 };
      if (footer) writeText(surface, figures, left + tile.width / 2, top + tile.height - footer / 2 - 2, style);
      return memberTarget(
        scene,
        member,
        left + tile.width / 2,
        top + tile.height / 2,
        Math.hypot(tile.width, tile.height) / 2,
      );
    });
  },
};
