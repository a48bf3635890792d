// Finds the moves in a replay, and works out which legs a move lost and gained. A leg leads from one stop to the next.

/** @import { Plans } from "./plans.js" */
/** @import { Frame, Leg, Passed, Replay, Scene } from "./types.js" */

/**
 * One member's change of plan in one frame.
 * @typedef {object} Move
 * @property {number} index The index of the frame.
 * @property {number} member The index of the member in that frame.
 * @property {Passed | "skipped"} passed "skipped" if it happened in generations that the replay leaves out.
 * @property {number} before The number of the member's plan before the move.
 * @property {number} giver The number of the plan that attracted the member, or -1 if there was none.
 * @property {number} after The number of the member's plan after the move.
 */

/** @type {(passed: Passed | "skipped") => boolean} Whether legs go from the giver's plan into the mover's. */
export const passesLegs = (passed) => ["legs", "routes", "crossover", "plan", "unsaid"].includes(passed);

/**
 * @param {Replay} replay
 * @param {number} index
 * @param {number} member
 * @returns {Move | null} Null if the member has not moved since the frame before.
 */
export function moveIn({ frames }, index, member) {
  const frame = frames[index];
  const [after, parent] = [frame.plans[member], frame.parents[member]];
  const stated = frame.moves.find(([mover]) => mover === member);
  if (stated) return { index, member, passed: stated[1], before: stated[2], giver: stated[3], after };
  if (parent < 0 || frames[index - 1].plans[parent] === after) return null;
  return { index, member, passed: "skipped", before: frames[index - 1].plans[parent], giver: -1, after };
}

/**
 * Return the move that gave the scene's member its present plan.
 * @param {Scene} scene
 */
export function lastMove({ replay, index, member }) {
  for (let [at, own] = [index, member]; own >= 0; own = replay.frames[at--].parents[own]) {
    const move = moveIn(replay, at, own);
    if (move) return move;
  }
  return null;
}

/**
 * Sort a move's legs into those that were lost, those that were taken from the giver, and those that are new.
 * If this kind of move passes no legs, none counts as taken, and `byChance` counts the new legs that the giver has too.
 * @param {Plans} plans
 * @param {Move} move
 * @returns {{lost: Leg[], taken: Leg[], fresh: Leg[], byChance: number, wholeRoutes: number}}
 */
export function legsOfMove(plans, { passed, before, giver, after }) {
  const gained = plans.legsOnlyIn(after, before);
  const offered = new Set(giver < 0 ? [] : plans.legsOf(giver));
  const shared = gained.filter((leg) => offered.has(leg));
  const lost = plans.legsOnlyIn(before, after);
  if (!passesLegs(passed)) return { lost, taken: [], fresh: gained, byChance: shared.length, wholeRoutes: 0 };
  const routes = (/** @type {number} */ plan) => new Set(plans.routesOf(plan).map(String));
  const [own, given] = [routes(before), routes(giver)];
  const wholeRoutes = [...routes(after)].filter((route) => given.has(route) && !own.has(route)).length;
  return { lost, taken: shared, fresh: gained.filter((leg) => !offered.has(leg)), byChance: 0, wholeRoutes };
}

/**
 * Return the members whose plans differ from those that they had in the frame before.
 * @param {Frame} frame
 * @param {Frame} before
 */
export function movers(frame, before) {
  const hasMoved = (/** @type {number} */ member) => before.plans[frame.parents[member]] !== frame.plans[member];
  return [...frame.plans.keys()].filter((member) => frame.parents[member] >= 0 && hasMoved(member));
}

/** @type {(replay: Replay) => boolean} Whether any move in the run passes legs from one plan to another. */
export const hasInheritance = ({ frames }) => frames.some(({ moves }) => moves.some((move) => passesLegs(move[1])));

/**
 * Return the next move that is worth explaining. After the last frame, the search continues with the first.
 * If any move in the run copied legs, only such a move counts. Within a frame, the brightest mover comes first.
 * @param {Plans} plans
 * @param {number} from The index of the frame after which the search begins.
 * @returns {Move | null}
 */
export function nextMove(plans, from, mustCopy = hasInheritance(plans.replay)) {
  const { replay } = plans;
  for (let step = 1; step <= replay.frames.length; step++) {
    const index = (from + step) % replay.frames.length;
    const frame = replay.frames[index];
    const order = (/** @type {Frame["moves"][0]} */ [member, , , giver]) =>
      replay.ranks[frame.plans[member]] + (giver < 0 ? replay.ranks.length : 0);
    for (const [member] of [...frame.moves].sort((a, b) => order(a) - order(b))) {
      const move = moveIn(replay, index, member);
      if (move && (!mustCopy || legsOfMove(plans, move).taken.length)) return move;
    }
  }
  return mustCopy ? nextMove(plans, from, false) : null;
}
