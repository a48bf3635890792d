// Explains one move with three maps: the member's plan before, the plan that attracted it, and its plan after.

import { figuresText } from "../format.js";
/** @import { KeyedPicture, Leg } from "../types.js" */
import { INK } from "../ink.js";
import { giverName } from "../move-text.js";
import { lastMove, legsOfMove, passesLegs } from "../moves.js";
import { paintStops, strokeLegs, writeText } from "../paint.js";

/** @type {KeyedPicture} */
export const MOVE = {
  key: () => [
    { sign: "line", ink: "lost", text: "a lost leg" },
    { sign: "line", ink: "gold", text: "a copied leg" },
    { sign: "line", ink: "fresh", text: "a new leg" },
  ],
  state: ({ index, member }) => `move ${index} ${member}`,

  paint(surface, scene) {
    const { replay, plans } = scene;
    const { pen, unit } = surface;
    const move = lastMove(scene);
    /** @type {{title: string, plan: number, lit: [Leg[], string][]}[]} */
    const maps = [];
    if (move) {
      const { lost, taken, fresh } = legsOfMove(plans, move);
      const role = passesLegs(move.passed) ? "Copied from" : "Attracted by";
      maps.push({
        title: move.passed === "crossover" ? "First parent" : "Before",
        plan: move.before,
        lit: [[lost, INK.lost]],
      });
      if (move.giver >= 0)
        maps.push({ title: `${role} ${giverName(plans, move)}`, plan: move.giver, lit: [[taken, INK.gold]] });
      maps.push({
        title: "After",
        plan: move.after,
        lit: [
          [fresh, INK.fresh],
          [taken, INK.gold],
        ],
      });
    } else maps.push({ title: "Its first plan", plan: scene.plan, lit: [] });
    const [width, heading] = [surface.width / maps.length, 36 * unit];
    for (const [place, { title, plan, lit }] of maps.entries()) {
      const map = surface.project(
        replay.problem,
        { left: place * width, top: heading, width, height: surface.height - heading },
        8,
      );
      const [middle, most] = [(place + 0.5) * width, width - 8];
      writeText(surface, title, middle, 12 * unit, { size: 13, bold: true, most });
      writeText(surface, figuresText(plans.figuresOf(plan)), middle, 27 * unit, { colour: INK.faint, most });
      strokeLegs(pen, map, plans.legsOf(plan), INK.road, 1);
      paintStops(surface, map, scene.plans.customers, Math.min(width / 130, 2) * unit);
      for (const [legs, colour] of lit)
        strokeLegs(pen, map, legs, colour, (legs.length > 60 || width < 150 ? 1.5 : 2.6) * unit);
    }
    return [];
  },
};
