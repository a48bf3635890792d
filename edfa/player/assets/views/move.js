// Explains one move with three maps: the member's plan before, the plan that attracted it, and its plan after.

/** @import { Leg, Picture } from "../types.js" */
import { capital, figuresText } from "../format.js";
import { giverName } from "../move-text.js";
import { lastMove, legsOfMove, passesLegs } from "../moves.js";
import { INK, paintStops, strokeLegs, writeText } from "../paint.js";

/** @type {Picture} */
export const MOVE = {
  state: ({ index, member }) => `move ${index} ${member}`,

  paint(panel, scene) {
    const { replay, plans } = scene;
    const { pen, unit } = panel;
    const move = lastMove(scene);
    /** @type {{title: string, plan: number, lit: [Leg[], string][]}[]} */
    const maps = [];
    if (move) {
      const { lost, taken, fresh } = legsOfMove(plans, move);
      const role = passesLegs(move.passed) ? "gives" : "gives nothing";
      maps.push({
        title: move.passed === "crossover" ? "First parent" : "Before",
        plan: move.before,
        lit: [[lost, INK.lost]],
      });
      if (move.giver >= 0)
        maps.push({ title: `${capital(giverName(plans, move))} ${role}`, plan: move.giver, lit: [[taken, INK.gold]] });
      maps.push({
        title: "After",
        plan: move.after,
        lit: [
          [fresh, INK.fresh],
          [taken, INK.gold],
        ],
      });
    } else maps.push({ title: "Its first plan", plan: scene.plan, lit: [] });
    const [width, heading] = [panel.width / maps.length, 36 * unit];
    for (const [place, { title, plan, lit }] of maps.entries()) {
      const map = panel.project(
        replay.problem,
        { left: place * width, top: heading, width, height: panel.height - heading },
        8,
      );
      const [middle, most] = [(place + 0.5) * width, width - 8];
      writeText(panel, title, middle, 12 * unit, { size: 13, bold: true, most });
      writeText(panel, figuresText(plans.figuresOf(plan)), middle, 27 * unit, { colour: INK.faint, most });
      strokeLegs(pen, map, plans.legsOf(plan), INK.road, 1);
      paintStops(panel, map, scene.plans.customers, Math.min(width / 130, 2) * unit);
      for (const [legs, colour] of lit)
        strokeLegs(pen, map, legs, colour, (legs.length > 60 || width < 150 ? 1.5 : 2.6) * unit);
    }
    return [];
  },
};
