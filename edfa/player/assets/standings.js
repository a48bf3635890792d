// Works out who leads a race and where the lead came from.

/** @import { Timeline } from "./timeline.js" */
/** @import { Figures, Rank, Replay } from "./types.js" */

/**
 * How far one lane is ahead of another.
 * @typedef {object} Lead
 * @property {"stops" | "vehicles" | "distance" | "cost"} measure The first measure in which their plans differ.
 * @property {number} size In stops or vehicles, or else in per cent of the leader's distance or cost.
 * @property {boolean} isFromStart
 */

/** @typedef {{figures: Figures, rank: Rank, successors: number, hasEnded: boolean}} Best A lane's best plan at one step. */

/**
 * One lane's best plan so far, and how it compares with the others.
 * @typedef {object} Standing
 * @property {Replay} replay
 * @property {Figures} figures
 * @property {number} place 1 for the leader. Lanes with equally good plans share a place.
 * @property {number} successors
 * @property {boolean} hasEnded
 * @property {number} rival The leader's lane or, for the leader, the lane of the second.
 * @property {Lead | null} lead The lead between this lane and its rival, or null for a tie.
 */

const [STOPS, VEHICLES, ROUTES] = [0, 1, 2]; // the parts of a rank
const SAME = 1e-9; // Two sums that differ by less than this share differ only by their rounding.

/** @type {(a: Rank, b: Rank) => number} Return the first part in which two ranks differ, or -1. */
const decidingPart = (a, b) =>
  [STOPS, VEHICLES, ROUTES].findIndex((part) => Math.abs(a[part] - b[part]) > SAME * Math.abs(a[part]));

/** @type {(a: Rank, b: Rank) => number} Return a negative number if `a` is better, and 0 for a tie. */
function compareRanks(a, b) {
  const part = decidingPart(a, b);
  return part < 0 ? 0 : a[part] - b[part];
}

/**
 * @param {Replay[]} replays
 * @param {Timeline} timeline
 * @param {number} step
 * @returns {Standing[]} An entry for each lane, in the lanes' order.
 */
export function standingsAt(replays, timeline, step) {
  // An algorithm that knows no costs is given only instances whose costs grow with the distance alone.
  const mixesCosts = replays.some(({ byCost }) => byCost !== replays[0].byCost);
  /** @type {(lane: number, at: number) => Best} */
  const bestAt = (lane, at) => {
    const { frames, kept, keptRank, vehicles, distances, fleet } = replays[lane];
    const index = timeline.frameAt(lane, at);
    let { best: figures, bestRank: rank } = frames[index];
    const hasEnded = kept !== null && keptRank !== null && index === frames.length - 1;
    if (hasEnded) {
      const cost = figures.cost === undefined ? undefined : fleet?.costs?.[kept];
      figures = { vehicles: vehicles[kept], distance: distances[kept], cost, unserved: fleet?.unserved[kept] };
      rank = keptRank;
    }
    if (mixesCosts) rank = [rank[STOPS], rank[VEHICLES], figures.distance];
    return { figures, rank, successors: frames[index].successors, hasEnded };
  };
  const pasts = replays.map((_, lane) => Array.from({ length: step + 1 }, (_, at) => bestAt(lane, at)));
  const now = pasts.map((past) => past[step]);
  const order = [...now.keys()].sort((a, b) => compareRanks(now[a].rank, now[b].rank));
  const byCost = replays.every((replay) => replay.byCost);
  return now.map(({ figures, rank, successors, hasEnded }, lane) => {
    const rival = order[lane === order[0] ? 1 : 0];
    const [ahead, behind] = lane === order[0] ? [lane, rival] : [rival, lane];
    const lead = compareRanks(rank, now[rival].rank) ? leadOf(pasts[ahead], pasts[behind], byCost) : null;
    const place = 1 + now.filter((other) => compareRanks(other.rank, rank) < 0).length;
    return { replay: replays[lane], figures, place, successors, hasEnded, rival, lead };
  });
}

/**
 * The lead is from the start if it has never been lost, and at least half of it was there at the start.
 * @param {Best[]} ahead The best plans of the lane that is ahead now, for each step so far.
 * @param {Best[]} behind
 * @param {boolean} byCost
 * @returns {Lead}
 */
function leadOf(ahead, behind, byCost) {
  const last = ahead.length - 1;
  const [first, second] = [ahead[last], behind[last]];
  const [part, partAtStart] = [decidingPart(first.rank, second.rank), decidingPart(ahead[0].rank, behind[0].rank)];
  const gapAt = (/** @type {number} */ step) => behind[step].rank[part] - ahead[step].rank[part];
  const hasAlwaysLed = ahead.every(({ rank }, step) => compareRanks(rank, behind[step].rank) < 0);
  const isFromStart = hasAlwaysLed && (partAtStart < part || 2 * gapAt(0) >= gapAt(last));
  if (part === STOPS)
    return { measure: "stops", size: (second.figures.unserved ?? 0) - (first.figures.unserved ?? 0), isFromStart };
  if (part === VEHICLES)
    return { measure: "vehicles", size: second.figures.vehicles - first.figures.vehicles, isFromStart };
  return { measure: byCost ? "cost" : "distance", size: (100 * gapAt(last)) / (first.rank[ROUTES] || 1), isFromStart };
}
