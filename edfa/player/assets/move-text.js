// Describes one move in words: what changed in the plan, and where the change came from.

/** @import { Move } from "./moves.js" */
/** @import { Plans } from "./plans.js" */
import { count, memberName, memberTitle, signed } from "./format.js";
import { legsOfMove } from "./moves.js";

/**
 * Return the name of the giver, which is the member whose plan attracted the mover.
 * @param {Plans} plans
 * @param {Move} move
 */
export function giverName({ replay }, { index, member, passed }) {
  const leader = replay.frames[index].drawnBy[member];
  return passed === "crossover" || leader < 0 ? "its second parent" : memberName(replay, leader);
}

/**
 * @param {Plans} plans
 * @param {Move} move
 */
export function moveText(plans, move) {
  const { lost, taken, fresh } = legsOfMove(plans, move);
  const copied = taken.length ? `, copied ${taken.length},` : "";
  const legs = `It lost ${count(lost.length, "leg")}${copied} and made ${count(fresh.length, "new leg")}`;
  return `${originText(plans, move)} ${legs}: ${changeText(plans, move.before, move.after)}.`;
}

/**
 * @param {Plans} plans
 * @param {Move} move
 */
function originText(plans, move) {
  const { replay } = plans;
  const frame = replay.frames[move.index];
  const { byChance, wholeRoutes } = legsOfMove(plans, move);
  const [giver, tried] = [giverName(plans, move), count(frame.tried[move.member], "successor")];
  const dimmer =
    replay.ranks[move.giver] > replay.ranks[move.before] ? ", whose plan is worse but has a useful part" : "";
  const chance = byChance ? ` By chance, ${giver} has ${byChance} of the new legs too.` : "";
  const whole = wholeRoutes ? ` It now has ${count(wholeRoutes, "more whole route")} in common with ${giver}.` : "";
  switch (move.passed) {
    case "effort":
      return `It was attracted by ${giver}, but copied nothing. It tried ${tried} of its own plan, and kept the best.${chance}`;
    case "choice":
      return `It was attracted by ${giver}, but copied nothing. It tried ${tried} of its own plan, and kept the one with the smallest Hamming distance to ${giver}.${chance}`;
    case "legs":
      return `It copied legs from ${giver}${dimmer}. Then it repaired its plan.${whole}`;
    case "routes":
      return `It copied whole routes from ${giver}, and then went on to improve its plan.${whole}`;
    case "crossover":
      return `This child copied whole routes from its second parent. The other routes were built again and mutated.${whole}`;
    case "plan":
      return `It gave up its own plan, and continued from the plan of ${giver}.`;
    case "place":
      return `A better ${replay.member} became too similar to it. So it took the old plan of that ${replay.member}.`;
    case "unsaid":
      return `It followed ${giver}, whose plan has the gold legs too. The algorithm does not say whether they were copied.`;
    case "skipped":
      return `This happened after generation ${replay.frames[move.index - 1].number}, in generations that the replay skips.`;
    default:
      return `${memberTitle(replay, move.member)} followed nobody, and changed its plan by itself.`;
  }
}

/**
 * Describe the change in vehicles and distance from one plan to another.
 * @param {Plans} plans
 * @param {number} then The number of the earlier plan.
 * @param {number} now The number of the later plan.
 */
function changeText({ replay }, then, now) {
  const fleet = replay.vehicles[now] - replay.vehicles[then];
  const distance = `distance ${signed(replay.distances[now] - replay.distances[then], 2)}`;
  return fleet ? `${count(Math.abs(fleet), "vehicle")} ${fleet < 0 ? "fewer" : "more"}, ${distance}` : distance;
}
