// Writes the sentences above and below the pictures: the run's aim, and what happened in one frame.

/** @import { Replay, Scene } from "./types.js" */
import { capital, count, decimal, figuresText, plural, signed } from "./format.js";
import { movers, passesLegs } from "./moves.js";

/** @param {Replay} replay */
export function introduction({ problem, member, byDistance, byCost, fleet }) {
  let aim = byDistance ? "over the shortest distance" : "with the fewest vehicles, then the shortest distance";
  if (byCost) aim = "at the least cost";
  const rules = fleet ? " as far as the fleet can" : ", each within its time window";
  return (
    `Serve ${count(problem.customers, "customer")}${rules}, ${aim}. ` +
    (member === "plan"
      ? "The better a plan, the brighter it glows."
      : `Each ${member} is one whole plan for that: the better the plan, the brighter it glows.`)
  );
}

/** @param {Scene} scene */
export function caption({ replay, plans, index, frame, before }) {
  const size = frame.plans.length;
  const swarm = size === 1 ? `one ${replay.member}` : `${size} ${plural(replay.member)}`;
  if (index === replay.frames.length - 1 && replay.kept !== null) {
    const kept = `The plan that was kept has ${figuresText(plans.figuresOf(replay.kept))}.`;
    return `The end: ${replay.stopReason}. ${kept}`;
  }
  if (index === 0)
    return `The start, with ${swarm}. Click ${size === 1 ? "it" : "one"} to see its plan and its last move.`;
  const sentences = [`${frame.phase}:`];
  const [moved, joined] = [movers(frame, before).length, frame.parents.filter((parent) => parent < 0).length];
  const since = frame.number - before.number > 1 ? ` since generation ${before.number}` : "";
  if (joined) sentences.push(`${decimal(joined, 0)} joined the swarm, which now has ${size}.`);
  else if (size === 1) sentences.push(`it works alone, and ${moved ? "has changed" : "keeps"} its plan${since}.`);
  else sentences.push(`${moved || "none"} of the ${swarm} moved${since}.`);
  const inheritors = frame.moves.filter(([, passed]) => passesLegs(passed) && passed !== "unsaid").length;
  if (inheritors) sentences.push(`${inheritors} took legs from another.`);
  else if (frame.moves.some(([, passed]) => passed === "effort" || passed === "choice")) {
    sentences.push(`No leg passed from one to another: a brighter one only sets how hard they try.`);
  }
  const saved = before.best.vehicles - frame.best.vehicles;
  const gained = (before.best.unserved ?? 0) - (frame.best.unserved ?? 0);
  const cheaper = (before.best.cost ?? 0) - (frame.best.cost ?? 0);
  if (cheaper > 0) sentences.push(`A new best: cost ${signed(-cheaper, 2)}.`);
  else if (gained > 0) sentences.push(`Room for ${count(gained, "more stop")}!`);
  else if (saved > 0) sentences.push(`${capital(count(saved, "vehicle"))} saved!`);
  else if (frame.best.distance !== before.best.distance) {
    sentences.push(`A new best: distance ${signed(frame.best.distance - before.best.distance, 2)}.`);
  }
  return sentences.join(" ");
}

/** @type {(replay: Replay) => boolean} Whether the replay only compares the plans of some people, with no search. */
export const isStill = ({ names, frames, stopReason }) =>
  names.length > 0 && frames.length === 1 && stopReason !== null;
