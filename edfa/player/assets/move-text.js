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
  const gains = taken.length ? `took ${taken.length}, and made ${fresh.length} new` : `and made ${fresh.length} new`;
  const legs = `It lost ${count(lost.length, "leg")}${taken.length ? "," : ""} ${gains}`;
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
  const [giver, tried] = [giverName(plans, move), count(frame.tried[move.member], "change")];
  const dimmer = replay.ranks[move.giver] > replay.ranks[move.before] ? ", a dimmer one with a useful piece" : "";
  const chance = byChance
    ? ` It has ${count(byChance, "new leg")} in common with ${giver}, but found ${byChance > 1 ? "them" : "it"} by itself.`
    : "";
  const whole = wholeRoutes ? ` It now has ${count(wholeRoutes, "more whole route")} in common with ${giver}.` : "";
  switch (move.passed) {
    case "effort":
      return `Nothing passed from ${giver}. That one only set the effort: ${tried} to its own plan, of which it kept the best.${chance}`;
    case "choice":
      return `Nothing passed from ${giver}. It tried ${tried} to its own plan, and kept the one nearest to ${giver} by Hamming distance.${chance}`;
    case "legs":
      return `It inherited legs from ${giver}${dimmer}. Any new legs come from the repair that followed.${whole}`;
    case "routes":
      return `It inherited whole routes from ${giver} and then searched on, which may have changed them again.${whole}`;
    case "crossover":
      return `This child inherited whole routes from its second parent. The rest was rebuilt, and mutated.${whole}`;
    case "plan":
      return `It dropped its own plan, and searched on from that of ${giver}.`;
    case "place":
      return "A brighter one landed close to it, so it gave way, and took that one's old plan.";
    case "unsaid":
      return `It followed ${giver}, who has the legs shown as taken. The algorithm does not say whether they were copied.`;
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
export function changeText({ replay }, then, now) {
  const fleet = replay.vehicles[now] - replay.vehicles[then];
  const distance = `distance ${signed(replay.distances[now] - replay.distances[then], 2)}`;
  return fleet ? `${count(Math.abs(fleet), "vehicle")} ${fleet < 0 ? "fewer" : "more"}, ${distance}` : distance;
}
