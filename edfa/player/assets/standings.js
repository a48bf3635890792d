// Works out who leads a race and where the lead came from, and puts both into words.

/** @import { Timeline } from "./timeline.js" */
/** @import { Figures, Rank, Replay } from "./types.js" */
import { count, decimal, listing } from "./format.js";

/** @typedef {"start" | "stops" | "vehicles" | "routes"} Cause Where the lead of one lane over another came from. */

/**
 * One lane's best plan so far, and how it compares with the others.
 * @typedef {object} Standing
 * @property {Replay} replay
 * @property {Figures} figures
 * @property {number} place 1 for the leader. Lanes with equally good plans share a place.
 * @property {boolean} hasEnded
 * @property {number} rival The leader's lane or, for the leader, the lane of the second.
 * @property {{gap: string, cause: Cause} | null} lead The lead between this lane and its rival, or null for a tie.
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
  /** @type {(lane: number, at: number) => {figures: Figures, rank: Rank, hasEnded: boolean}} */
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
    return { figures, rank: mixesCosts ? [rank[STOPS], rank[VEHICLES], figures.distance] : rank, hasEnded };
  };
  const now = replays.map((_, lane) => bestAt(lane, step));
  const order = [...now.keys()].sort((a, b) => compareRanks(now[a].rank, now[b].rank));
  return now.map(({ figures, rank, hasEnded }, lane) => {
    const rival = order[lane === order[0] ? 1 : 0];
    const [ahead, behind] = lane === order[0] ? [lane, rival] : [rival, lane];
    const ranks = (/** @type {number} */ own) => Array.from({ length: step + 1 }, (_, at) => bestAt(own, at).rank);
    const isTie = !compareRanks(rank, now[rival].rank);
    const lead = isTie
      ? null
      : {
          gap: gapText(
            now[ahead],
            now[behind],
            replays.every(({ byCost }) => byCost),
          ),
          cause: causeOfLead(ranks(ahead), ranks(behind)),
        };
    const place = 1 + now.filter((other) => compareRanks(other.rank, rank) < 0).length;
    return { replay: replays[lane], figures, place, hasEnded, rival, lead };
  });
}

/**
 * The start is the cause if the lead has never been lost, and at least half of it was there at the start.
 * @param {Rank[]} ahead The ranks of the lane that is ahead now, for each step so far.
 * @param {Rank[]} behind
 * @returns {Cause}
 */
function causeOfLead(ahead, behind) {
  const last = ahead.length - 1;
  const [part, partAtStart] = [decidingPart(ahead[last], behind[last]), decidingPart(ahead[0], behind[0])];
  const gapAt = (/** @type {number} */ step) => behind[step][part] - ahead[step][part];
  const hasAlwaysLed = ahead.every((rank, step) => compareRanks(rank, behind[step]) < 0);
  if (hasAlwaysLed && (partAtStart < part || 2 * gapAt(0) >= gapAt(last))) return "start";
  return /** @type {const} */ (["stops", "vehicles", "routes"])[part];
}

/** @type {(ahead: {figures: Figures, rank: Rank}, behind: {figures: Figures, rank: Rank}, byCost: boolean) => string} */
function gapText(ahead, behind, byCost) {
  const part = decidingPart(ahead.rank, behind.rank);
  if (part === STOPS) {
    const stops = (behind.figures.unserved ?? 0) - (ahead.figures.unserved ?? 0);
    return stops > 0 ? count(stops, "stop") : "more important stops";
  }
  if (part === VEHICLES) return count(behind.figures.vehicles - ahead.figures.vehicles, "vehicle");
  const percent = 100 * (1 - ahead.rank[ROUTES] / behind.rank[ROUTES]);
  return `${percent < 0.05 ? "under 0.1" : decimal(percent, 1)}% in ${byCost ? "cost" : "distance"}`;
}

/**
 * Return the sentences above the race.
 * @param {Standing[]} standings
 */
export function leadText(standings) {
  const leaders = standings.filter(({ place }) => place === 1);
  const isOver = standings.every(({ hasEnded }) => hasEnded);
  const [{ replay, rival, lead }] = leaders;
  if (!lead) {
    const names = leaders.length === standings.length ? "All lanes" : listing(leaders.map((one) => one.replay.title));
    return `${names} ${isOver ? "end with" : "have"} equally good plans${leaders.length < standings.length ? ", ahead of the rest" : ""}.`;
  }
  const second = standings[rival].replay.title;
  const cause = {
    start: "It started with a better plan, and has been ahead since then.",
    stops: "It found room for more stops.",
    vehicles: "It saved more vehicles during the search.",
    routes: `It found ${replay.byCost ? "cheaper" : "shorter"} routes during the search.`,
  }[lead.cause];
  return `${replay.title} ${isOver ? "wins this race" : "leads"}, ahead of ${second} by ${lead.gap}. ${cause}`;
}

/**
 * Return the line under a lane's name.
 * @param {Standing} standing
 */
export function standingText({ replay, place, lead, hasEnded }) {
  const ended = hasEnded ? " Finished." : "";
  if (place === 1 || !lead) return `${lead ? "In the lead." : "Shares the lead."}${ended}`;
  const cause = {
    start: "its start was worse",
    stops: "it serves fewer stops",
    vehicles: "it saved fewer vehicles",
    routes: `its routes ${replay.byCost ? "cost more" : "are longer"}`,
  }[lead.cause];
  return `Behind by ${lead.gap}: ${cause}.${ended}`;
}
