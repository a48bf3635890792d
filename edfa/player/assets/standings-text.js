// Puts the standings of a race into words.

/** @import { Lead, Standing } from "./standings.js" */
import { count, decimal, listing } from "./format.js";

const UNEQUAL_EFFORT = 2; // From this ratio of successors on, the effort is named. effort.py has the same ratio.

/** @type {(lead: Lead) => string} */
const percentText = ({ size }) => `${size < 0.05 ? "less than 0.1" : decimal(size, 1)}%`;

/**
 * Return the sentences above the race.
 * @param {Standing[]} standings
 */
export function leadText(standings) {
  const leaders = standings.filter(({ place }) => place === 1);
  const [{ replay, rival, lead, successors }] = leaders;
  if (!lead) {
    if (leaders.length === standings.length) return "All lanes have equally good plans.";
    return `${listing(leaders.map((one) => one.replay.title))} share the lead, with equally good plans.`;
  }
  const second = standings[rival];
  const gap = {
    stops: `It serves ${lead.size > 0 ? count(lead.size, "more stop") : "more important stops"} than ${second.replay.title}.`,
    vehicles: `It needs ${count(lead.size, "vehicle")} fewer than ${second.replay.title}.`,
    distance: `The routes of ${second.replay.title} are ${percentText(lead)} longer.`,
    cost: `The routes of ${second.replay.title} cost ${percentText(lead)} more.`,
  }[lead.measure];
  const bySearch = lead.measure === "vehicles" ? "vehicles saved in the search" : "the search, not from the start";
  const sentences = [
    `${replay.title} ${isDecided(standings) ? "wins this race" : "leads"}.`,
    gap,
    `The lead comes from ${lead.isFromStart ? "a better start" : bySearch}.`,
  ];
  const ratio = successors / second.successors;
  if (second.hasEnded && second.successors && ratio >= UNEQUAL_EFFORT) {
    sentences.push(`But ${replay.title} tried ${decimal(ratio, 0)} times as many successors.`);
  }
  return sentences.join(" ");
}

/** @type {(standings: Standing[]) => boolean} A race in which the viewer stopped a lane has no winner. */
const isDecided = (standings) => standings.every(({ hasEnded, replay }) => hasEnded && !replay.wasStopped);

/**
 * Return the line under a lane's name.
 * @param {Standing[]} standings
 * @param {number} lane
 */
export function standingText(standings, lane) {
  const { replay, figures, place, lead, hasEnded } = standings[lane];
  const { fleet } = replay.problem;
  const sentences =
    fleet !== null && figures.vehicles > fleet ? [`The fleet has only ${count(fleet, "vehicle")}.`] : [];
  if (!lead) sentences.push("Shares the lead.");
  else if (place === 1) sentences.push(isDecided(standings) ? "The winner." : "In the lead.");
  else {
    const gap = {
      stops: `Serves ${lead.size > 0 ? `${count(lead.size, "stop")} fewer` : "less important stops"} than the leader`,
      vehicles: `Needs ${count(lead.size, "vehicle")} more than the leader`,
      distance: `Drives ${percentText(lead)} farther than the leader`,
      cost: `Costs ${percentText(lead)} more than the leader`,
    }[lead.measure];
    sentences.push(`${gap}${lead.isFromStart ? ", after a worse start" : ""}.`);
  }
  if (hasEnded && !isDecided(standings)) sentences.push(replay.wasStopped ? "Stopped." : "Finished.");
  return sentences.join(" ");
}
