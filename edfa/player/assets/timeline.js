// The steps of the slider. One run goes by its generations. A race goes by effort, so that each step is fair to all lanes.

/** @import { Replay } from "./types.js" */
import { decimal } from "./format.js";

/** @typedef {"successors" | "seconds"} Effort */

export class Timeline {
  /**
   * @param {Replay[]} replays
   * @param {Effort} effort It counts only in a race.
   */
  constructor(replays, effort) {
    this.effort = effort;
    this.isRace = replays.length > 1;
    const measure = this.isRace ? effort : "number";
    /** For each lane, the generation or the effort of each of its frames. All starts are shown together, at 0. */
    this.frameValues = replays.map(({ frames }) => frames.map((frame, index) => (index ? frame[measure] : 0)));
    // The race must not go on beyond a lane that is still running, or that lane would seem to have stopped.
    const limit = Math.min(
      ...this.frameValues.map((own, lane) => (replays[lane].stopReason ? Infinity : own[own.length - 1])),
    );
    /** The generation or the effort at each step. There is a step wherever any lane has a frame. */
    this.values = [...new Set(this.frameValues.flat())].filter((value) => value <= limit).sort((a, b) => a - b);
    /** For each lane, the step at which each of its frames appears. */
    this.firstSteps = this.frameValues.map((own) =>
      own.map((value) => (value > limit ? Infinity : this.stepOf(value))),
    );
    /** The number of frames in the longest lane. */
    this.longest = Math.max(...replays.map(({ frames }) => frames.length));
  }

  /** The number of the last step. */
  get last() {
    return Math.max(this.values.length - 1, 0);
  }

  /** @param {number} value A generation or an effort. */
  stepOf(value) {
    const step = this.values.findIndex((own) => own >= value);
    return step < 0 ? this.last : step;
  }

  /**
   * Return the index of the frame that a lane shows at a step.
   * @param {number} lane
   * @param {number} step
   */
  frameAt(lane, step) {
    return this.firstSteps[lane].findLastIndex((first) => first <= step);
  }

  /**
   * Return how far a lane's swarm has moved from its previous frame to its present frame, from 0 to 1.
   * @param {number} lane
   * @param {number} position It counts steps, and has a fraction between two steps.
   */
  glideAt(lane, position) {
    const [steps, index] = [this.firstSteps[lane], this.frameAt(lane, Math.ceil(position))];
    const length = Math.min((steps[index + 1] ?? this.last + 1) - steps[index], this.firstSteps.length);
    return index ? Math.min((position - steps[index] + 1) / length, 1) : 1;
  }

  /** @param {number} step */
  label(step) {
    const value = this.values[step];
    if (!this.isRace) return `Generation ${value} of ${this.values[this.last]}`;
    if (!step) return "The start";
    return `After ${this.effort === "seconds" ? `${Number(value.toPrecision(3))} s` : `${decimal(value, 0)} successors`}`;
  }
}
