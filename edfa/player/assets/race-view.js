// Shows what the lanes of a race share: who leads, the names of the grid's axes, the chart and the key.

/** @import { Moment } from "./moment.js" */
/** @import { KeyEntry, Replay } from "./types.js" */
import { find } from "./dom.js";
import { axesOf } from "./grid.js";
import { showKey } from "./key.js";
import { Panel } from "./panel.js";
import { sideOf } from "./side.js";
import { leadText } from "./standings-text.js";
import { setExplained } from "./terms.js";
import { RACE_CHART } from "./views/race-chart.js";

/**
 * Return one key for all pictures of a race.
 * @param {Moment} moment
 */
export function raceKey({ view, scenes }) {
  const first = { ...scenes[0], isPicked: false };
  /** @type {KeyEntry[]} */
  const entries = [...scenes.flatMap((scene) => view.key(scene)), ...sideOf(first, view, false).picture.key(first)];
  if (first.replay.bestKnown) entries.push({ sign: "dashes", ink: "open", text: "best-known plan" });
  // An entry without a sign explains numbers, for which a lane has no room.
  return [...new Map(entries.filter(({ sign }) => sign).map((entry) => [entry.text, entry])).values()];
}

export class RaceView {
  /**
   * @param {HTMLElement} root The player's element.
   * @param {() => void} redraw
   */
  constructor(root, redraw) {
    this.root = root;
    this.chart = new Panel(find(root, ".chart .plot"), redraw, () => {});
  }

  /** @param {Replay[]} replays */
  showAxes(replays) {
    const [{ root }, axes] = [this, axesOf(replays)];
    root.classList.toggle("has-axes", axes !== null);
    for (const [index, name] of [...(axes?.columns ?? []), ...(axes?.rows ?? [])].entries()) {
      setExplained(find(root, `.axis-${index}`), name);
    }
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { root } = this;
    setExplained(find(root, ".lead"), leadText(moment.standings));
    showKey(find(root, ".race-key .key"), raceKey(moment));
    this.chart.show(RACE_CHART, moment);
  }
}
