// Gathers all that is shown at one position of the slider. The page, a saved picture and a video all draw from it.

/** @import { RunView } from "./run-view.js" */
/** @import { Standing } from "./standings.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { Scene, View } from "./types.js" */
import { timeText } from "./format.js";
import { standingsAt } from "./standings.js";
import { DRIVE, dayOf } from "./views/drive.js";

/**
 * @typedef {object} Moment
 * @property {View} view
 * @property {Timeline} timeline
 * @property {number} step
 * @property {Scene[]} scenes A scene for each run.
 * @property {Standing[]} standings They are empty if there is only one run.
 * @property {string} label The slider's position in words.
 */

/**
 * @param {{runs: RunView[], timeline: Timeline, view: View}} player
 * @param {number} position It counts the slider's steps, and has a fraction between two steps.
 * @param {number} day The share of the day that has passed in the Driving view.
 * @param {boolean} glides Whether the swarms are on their way between two frames. Otherwise they have arrived.
 * @returns {Moment}
 */
export function momentAt({ runs, timeline, view }, position, day, glides) {
  const step = Math.ceil(position);
  const scenes = runs.map((run, lane) =>
    run.sceneAt(timeline.frameAt(lane, step), glides ? timeline.glideAt(lane, position) : 1, day),
  );
  const replays = scenes.map(({ replay }) => replay);
  const standings = timeline.isRace ? standingsAt(replays, timeline, step) : [];
  for (const [lane, { replay, rival }] of standings.entries()) {
    scenes[lane].lane = { colour: replay.laneColours[lane], rival: scenes[rival], scenes };
  }
  const time = () => timeText(Math.round(dayOf(scenes[0]).time), replays[0].problem.clock);
  return { view, timeline, step, scenes, standings, label: view === DRIVE ? `Time ${time()}` : timeline.label(step) };
}
