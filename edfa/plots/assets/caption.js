// What happened to one member in one frame, in words.

/** @import { Plans } from "./plans.js" */
/** @import { Frame, Leg } from "./types.js" */
import { capital, count, signed } from "./format.js";

/**
 * @param {Plans} plans
 * @param {Frame} frame
 * @param {Frame} before The same frame, at the start.
 * @param {number} member
 * @param {Leg[]} inherited
 */
export function caption(plans, frame, before, member, inherited) {
  const { replay } = plans;
  const name = `${capital(replay.member)} ${member + 1}`;
  const size = frame.plans.length;
  if (frame === before) return "The start. Each point in the swarm is a whole plan: click one to see its routes.";
  if (member >= before.plans.length) return `${name} has just joined the swarm, which now has ${size}.`;
  const [now, then, leader] = [frame.plans[member], before.plans[member], frame.drawnBy[member]];
  const deeds = [];
  if (inherited.length) {
    const aside = replay.ranks[before.plans[leader]] > replay.ranks[then] ? ", a dimmer one with a useful piece," : "";
    const what = inheritanceText(plans, now, inherited);
    deeds.push(`inherited ${what} (marked in gold) from ${replay.member} ${leader + 1}${aside}`);
  } else {
    if (leader >= 0) deeds.push(`was drawn by ${replay.member} ${leader + 1}`);
    else if (replay.member === "firefly") deeds.push(size > 1 ? "followed nobody" : "searched alone");
    if (frame.tried[member]) deeds.push(`tried ${count(frame.tried[member], "successor")} (changed plans)`);
  }
  const since = frame.number - before.number > 1 ? ` since generation ${before.number}` : "";
  const outcome = now === then ? `kept its plan${since}` : `moved${since}: ${changeText(plans, then, now)}`;
  const sentence = `${name} ${deeds.join(", ")}${deeds.length ? " and " : ""}${outcome}.`;
  if (size > 1) {
    const moved = frame.plans.filter((plan, other) => plan !== before.plans[other]).length;
    return `${sentence} In the whole swarm, ${moved} of ${size} moved.`;
  }
  const growsLater = replay.frames[replay.frames.length - 1].plans.length > 1;
  return growsLater ? `${sentence} The swarm forms later, once the fleet is small.` : sentence;
}

/**
 * @param {Plans} plans
 * @param {number} then
 * @param {number} now
 */
function changeText({ replay }, then, now) {
  const fleet = replay.vehicles[now] - replay.vehicles[then];
  const distance = `distance ${signed(replay.distances[now] - replay.distances[then], 2)}`;
  return fleet ? `${count(Math.abs(fleet), "vehicle")} ${fleet < 0 ? "fewer" : "more"}, ${distance}` : distance;
}

/**
 * @param {Plans} plans
 * @param {number} plan
 * @param {Leg[]} inherited
 */
function inheritanceText(plans, plan, inherited) {
  const leftBy = new Set(inherited.map(([from]) => from));
  const whole = plans.routesOf(plan).filter((route) => route.every(({ stop }) => leftBy.has(stop)));
  const legs = whole.reduce((rest, route) => rest - route.length - 1, inherited.length);
  const parts = [];
  if (whole.length) parts.push(count(whole.length, "whole route"));
  if (legs > 0) parts.push(count(legs, "leg"));
  return parts.join(" and ");
}
