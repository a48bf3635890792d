// Writes the words around the pictures: what problem is solved, and what happened in one frame.

/** @import { Replay, Scene } from "./types.js" */
import { count, decimal, figuresText, plural } from "./format.js";
import { movers } from "./moves.js";

/** @param {Replay} replay */
function aimOf({ problem, byDistance, byCost }) {
  const aim = byDistance ? "the shortest distance" : "the fewest vehicles, and then the shortest distance";
  return `serve ${count(problem.customers, "customer")} on time, with ${byCost ? "the lowest cost" : aim}`;
}

/** @param {Scene} scene */
export function caption({ replay, plans, index, frame, before }) {
  const size = frame.plans.length;
  if (index === replay.frames.length - 1 && replay.kept !== null) {
    return `The run ended because ${replay.stopReason}. Its result has ${figuresText(plans.figuresOf(replay.kept))}.`;
  }
  if (index === 0) return `The aim is to ${aimOf(replay)}.`;
  const sentences = [];
  const [moved, joined] = [movers(frame, before).length, frame.parents.filter((parent) => parent < 0).length];
  const since = frame.number - before.number > 1 ? ` since generation ${before.number}` : "";
  if (joined) sentences.push(`${decimal(joined, 0)} joined the swarm, which now has ${size} ${plural(replay.member)}.`);
  else if (size === 1) sentences.push(`The plan has ${moved ? "" : "not "}changed${since}.`);
  else sentences.push(`${moved || "None"} of the ${size} ${plural(replay.member)} moved${since}.`);
  const saved = before.best.vehicles - frame.best.vehicles;
  const gained = (before.best.unserved ?? 0) - (frame.best.unserved ?? 0);
  const cheaper = (before.best.cost ?? 0) - (frame.best.cost ?? 0);
  const shorter = before.best.distance - frame.best.distance;
  if (gained > 0) sentences.push(`The best plan serves ${count(gained, "more stop")}.`);
  else if (cheaper > 0) sentences.push(`The best plan costs ${decimal(cheaper, 2)} less.`);
  else if (saved > 0) sentences.push(`The best plan needs ${count(saved, "vehicle")} fewer.`);
  else if (shorter > 0) sentences.push(`The best plan is shorter by ${decimal(shorter, 2)}.`);
  return sentences.join(" ");
}

/** @type {(replay: Replay) => boolean} Whether the replay only compares the plans of some people, with no search. */
export const isStill = ({ names, frames, stopReason }) =>
  names.length > 0 && frames.length === 1 && stopReason !== null;

/** @type {(replay: Replay) => string} Say what problem is solved. Plans that people made have no seed. */
export const subjectText = ({ problem, seed, names }) =>
  `Routes for ${count(problem.customers, "customer")} (${problem.name}${names.length ? "" : `, seed ${seed}`})`;
