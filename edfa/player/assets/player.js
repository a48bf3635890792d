// The player. It animates one run, or a race of up to four, in the view that the viewer chooses with its tabs.

/** @import { Place } from "./address.js" */
/** @import { Effort } from "./timeline.js" */
/** @import { Run, Scene } from "./types.js" */
import { placeIn, putInAddress } from "./address.js";
import { caption, isStill, subjectText } from "./caption.js";
import { Controls } from "./controls.js";
import { div, find, setText } from "./dom.js";
import { handleKey } from "./keyboard.js";
import { momentAt } from "./moment.js";
import { movers, nextMove } from "./moves.js";
import { Presenting } from "./presenting.js";
import { RaceView } from "./race-view.js";
import { RunView } from "./run-view.js";
import { savingMenus } from "./saving.js";
import { setExplained, useGlossary } from "./terms.js";
import { Timeline } from "./timeline.js";
import { VIEWS } from "./views/all.js";
import { dayCaption } from "./views/drive.js";
import { FLIGHT } from "./views/flight.js";

const TABS = [...VIEWS].map(
  ([name, { label, hint }]) => `<button role="tab" data-view="${name}" title="${hint}">${label}</button>`,
);
const PLAYER_HTML = `
  <div class="bar">
    <div role="tablist" aria-label="View">${TABS.join("")}</div>
    <span class="subject"></span>
    <button class="present" title="Show the pictures on the full screen. Space plays, the arrows step, 1 to 6 choose the view, Esc leaves."></button>
  </div>
  <p class="lead edfa-explained"></p>
  <div class="runs">
    <div class="lanes">${[0, 1, 2, 3].map((index) => `<div class="axis axis-${index}"></div>`).join("")}</div>
    <section class="chart"><div class="plot" role="img" aria-label="The best plan of each lane"></div></section>
    <div class="race-key"><div class="key edfa-explained upward"></div></div>
  </div>
  <div class="foot"><p class="caption edfa-explained upward"></p>
    <small class="marks-key"><i class="saved"></i>a vehicle saved <i class="better"></i>a better plan</small></div>`;

const DAY_STEPS = 1000; // the number of steps of the slider in the Driving view
const DAY_FRAMES = 150; // a day takes as long as this many frames
const [HURRY, LINGER] = [6, 0.4]; // factors by which the chosen speed is multiplied
const LEAST_IN_SIGHT = 0.15; // the share of the player's height that must be visible for it to play
const ADDRESS_DELAY = 200; // ms; browsers limit how often an address may change

const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** @type {(place: Place) => string} */
const viewNameIn = ({ view }) => (view && VIEWS.has(view) ? view : "flight");

/** @type {(place: Place, timeline: Timeline) => number | null} */
const sliderValueIn = ({ effort, generation }, { isRace }) => (isRace ? effort : generation);

/**
 * Return a frame's speed factor: fast if nothing changes, and slow if a vehicle is saved or the swarm grows.
 * @param {Scene} scene
 */
function paceOf({ frame, before }) {
  if (frame.best.vehicles < before.best.vehicles || frame.plans.length > before.plans.length + 1) return LINGER;
  return movers(frame, before).length ? 1 : HURRY;
}

export class Player {
  /**
   * @param {{view?: string, linked?: boolean, glossary: Record<string, string>}} options With `linked`, the player
   *   keeps its place in the page's address.
   */
  constructor({ view = "flight", linked = false, glossary }) {
    useGlossary(glossary);
    this.root = Object.assign(div("edfa-player", PLAYER_HTML), { tabIndex: -1 });
    this.viewName = view;
    this.linked = linked;
    this.id = "";
    /** @type {RunView[]} */
    this.runs = [];
    /** @type {Run[] | null} The newest runs, not yet drawn. A slow device skips the older ones. */
    this.incoming = null;
    this.timeline = new Timeline([], "successors");
    this.position = 0; // counts the slider's steps, and has a fraction between two steps
    /** @type {number | null} The generation or the effort that a link asks for, kept until a live run reaches it. */
    this.wanted = null;
    this.day = 0; // the share of the day that has passed in the Driving view
    this.isPlaying = false;
    this.remark = "";
    this.explainedLane = -1; // the lane of the move that was explained last
    this.isScheduled = false;
    this.lastTick = this.framesDrawn = this.addressTimer = 0;
    this.controls = new Controls(this);
    this.race = new RaceView(this.root, () => this.draw());
    this.presenting = new Presenting(this.root, () => this.changed());
    find(this.root, ".foot").before(this.controls.root);
    find(this.root, ".present").before(savingMenus(this));
    for (const name of VIEWS.keys()) find(this.root, `[data-view="${name}"]`).onclick = () => this.setView(name);
    find(this.root, ".present").onclick = () => this.presenting.set(!this.presenting.isOn);
    // The player waits while it is out of sight, so that a viewer who scrolls to it has missed nothing.
    this.isInSight = true;
    new IntersectionObserver(
      (entries) => {
        this.isInSight = entries[entries.length - 1].intersectionRatio >= LEAST_IN_SIGHT;
        this.draw();
      },
      { threshold: LEAST_IN_SIGHT },
    ).observe(this.root);
    // A button that hides itself takes the focus out of the player, and a presentation must still get the keys.
    document.addEventListener("keydown", (event) => {
      const isMeant = this.presenting.isOn || this.root.contains(/** @type {Node} */ (event.target));
      if (isMeant && this.root.isConnected) handleKey(this, event);
    });
    addEventListener("popstate", () => this.followAddress());
  }

  get view() {
    return VIEWS.get(this.viewName) ?? FLIGHT;
  }

  get step() {
    return Math.ceil(this.position);
  }

  get isLive() {
    return this.runs.some(({ replay }) => !replay.stopReason);
  }

  get isDriving() {
    return this.viewName === "drive";
  }

  /** @param {Run[]} runs */
  load(runs) {
    this.incoming = runs;
    this.changed();
  }

  /** @param {Run[]} runs */
  showRuns(runs) {
    const id = runs.map((run) => run.id).join();
    if (id === this.id) {
      if (this.runs.every((run, index) => run.text === runs[index].replay)) return;
      for (const [index, run] of this.runs.entries()) run.update(runs[index].replay);
      this.measureBy(this.timeline.effort);
    } else {
      for (const run of this.runs) run.dispose();
      Object.assign(this, { id, runs: runs.map((run) => new RunView(run.replay, this)) });
      find(this.root, ".lanes").append(...this.runs.map((run) => run.root));
      setText(find(this.root, ".subject"), subjectText(this.runs[0].replay));
      this.root.dataset.lanes = `${runs.length}`;
      this.root.classList.toggle("race", runs.length > 1);
      this.race.showAxes(this.runs.map(({ replay }) => replay));
      this.goToStart();
    }
    this.root.classList.toggle("live", this.isLive);
    this.root.classList.toggle("still", isStill(this.runs[0].replay));
    if (this.wanted !== null) this.position = this.timeline.stepOf(this.wanted);
    if (!this.isLive) this.wanted = null;
  }

  /**
   * Make the slider's steps again, and stay at the same place. A live run's replay has other frames each time.
   * @param {Effort} effort
   */
  measureBy(effort) {
    const [old, { step, position }] = [this.timeline, this];
    const timeline = new Timeline(
      this.runs.map(({ replay }) => replay),
      effort,
    );
    if (!step || (step === old.last && !this.isPlaying)) this.position = step && timeline.last;
    else if (effort === old.effort) this.position = Math.max(timeline.stepOf(old.values[step]) - (step - position), 0);
    else this.position = Math.round((step * timeline.last) / old.last);
    this.timeline = timeline;
    this.controls.showSteps(timeline, this.runs[0].replay.frames);
    for (const panel of [this.race.chart, ...this.runs.flatMap((run) => Object.values(run.panels))]) panel.drawn = "";
    this.changed();
  }

  /** A new run opens where its link says, or else at its start, and plays. */
  goToStart() {
    const place = placeIn(this.linked ? location.search : "");
    if (this.linked) this.viewName = viewNameIn(place);
    if (place.present) this.presenting.set(true);
    Object.assign(this, { position: 0, day: 0, remark: "", explainedLane: -1 });
    this.measureBy(place.effort_in === "seconds" ? "seconds" : "successors");
    const named = sliderValueIn(place, this.timeline);
    this.wanted = named ?? (this.isDriving ? Infinity : null);
    this.isPlaying = !prefersStillness() && (named === null || this.isDriving);
    const run = this.runs[(place.lane ?? 1) - 1];
    if (run && place.picked) Object.assign(run, { picked: place.picked - 1, explains: true });
  }

  /** After Back or Forward, show the view that the address names. If it names other runs, the page sends those next. */
  followAddress() {
    if (!this.linked || !this.root.isConnected || !this.runs.length) return;
    clearTimeout(this.addressTimer);
    const place = placeIn(location.search);
    const named = sliderValueIn(place, this.timeline);
    this.viewName = viewNameIn(place);
    Object.assign(this, { isPlaying: false, position: named === null ? this.step : this.timeline.stepOf(named) });
    this.draw();
  }

  /** @param {string} name */
  setView(name) {
    if (name === this.viewName) return;
    this.updateAddress();
    if ((name === "drive") !== this.isDriving) {
      // Unless the viewer has stopped at a plan or picked one, it is the final plan that they want driven.
      const hasChosen = (!this.isPlaying && this.position > 0) || this.runs.some((run) => run.picked !== null);
      this.pause();
      if (name === "drive" && !hasChosen) {
        this.position = this.timeline.last;
        this.wanted = this.isLive ? Infinity : null;
      }
      this.day = 0;
      this.isPlaying = name === "drive" && !prefersStillness();
    }
    this.viewName = name;
    this.updateAddress(true);
    this.draw();
  }

  /**
   * Show one member's last move or its routes. With null, show the brightest member again.
   * @param {RunView} run
   * @param {number | null} member
   */
  pick(run, member, explains = member !== null) {
    const opens = explains && !run.explains;
    for (const other of this.runs) Object.assign(other, { picked: null, explains: false });
    Object.assign(run, { picked: member, explains });
    this.changed();
    // On a phone the explanation is below the visible part of the page.
    if (opens) requestAnimationFrame(() => find(run.root, ".move").scrollIntoView({ block: "nearest" }));
  }

  pause() {
    Object.assign(this, { isPlaying: false, position: this.step, wanted: null, remark: "" });
    this.changed();
  }

  playOrPause() {
    const wasPlaying = this.isPlaying;
    this.pause();
    if (wasPlaying) return;
    if (this.isDriving) this.day %= 1;
    else if (this.position >= this.timeline.last && !this.isLive) this.position = 0;
    this.isPlaying = true;
  }

  /** @param {number} to The new value of the slider. */
  slide(to) {
    this.pause();
    if (this.isDriving) this.day = Math.max(Math.min(to / DAY_STEPS, 1), 0);
    else this.position = Math.max(Math.min(to, this.timeline.last), 0);
  }

  /** @param {number} steps */
  stepBy(steps) {
    this.slide(this.isDriving ? (this.day + steps / 100) * DAY_STEPS : this.step + steps);
  }

  /** Go to the next move worth explaining or, in the Driving view, to the final plan. In a race, the lanes take turns. */
  jump() {
    const { runs, timeline } = this;
    this.pause();
    if (this.isDriving) {
      this.pick(runs[0], null);
      Object.assign(this, { position: timeline.last, day: 0, isPlaying: !prefersStillness() });
      return;
    }
    for (let turn = 1; turn <= runs.length; turn++) {
      const lane = (this.explainedLane + turn) % runs.length;
      const move = nextMove(runs[lane].plans, timeline.frameAt(lane, this.step));
      if (!move || timeline.firstSteps[lane][move.index] > timeline.last) continue;
      Object.assign(this, { position: timeline.firstSteps[lane][move.index], explainedLane: lane });
      this.pick(runs[lane], move.member);
      return;
    }
    this.remark = `There is no move to explain${this.isLive ? " yet" : " in this run"}.`;
  }

  /** Draw the player again, and soon update the page's address. */
  changed() {
    this.draw();
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => this.updateAddress(), ADDRESS_DELAY);
  }

  updateAddress(isAStep = false) {
    if (!this.linked || !this.root.isConnected || !this.runs.length || this.incoming) return;
    const { isRace, values, effort } = this.timeline;
    const shown = this.wanted ?? values[this.step];
    const value = (this.isPlaying && !this.isDriving) || shown === Infinity ? null : shown;
    const lane = this.runs.findIndex((run) => run.picked !== null);
    /** @type {Place} */
    const place = {
      view: this.viewName === "flight" ? null : this.viewName,
      generation: isRace ? null : value,
      effort: isRace ? value : null,
      effort_in: isRace && effort === "seconds" ? effort : null,
      picked: lane < 0 ? null : (this.runs[lane].picked ?? 0) + 1,
      lane: lane > 0 ? lane + 1 : null,
      present: this.presenting.isOn ? 1 : null,
    };
    putInAddress(place, isAStep);
  }

  /** Ask the browser for one animation frame. */
  draw() {
    if (this.isScheduled) return;
    this.isScheduled = true;
    requestAnimationFrame((now) => this.tick(now));
  }

  /** @param {number} now */
  tick(now) {
    this.isScheduled = false;
    if (this.incoming) {
      this.showRuns(this.incoming);
      this.incoming = null;
      this.changed();
    }
    if (!this.runs.length || !this.root.isConnected) return;
    const isRunning = this.isPlaying && this.isInSight;
    if (isRunning) this.advance(Math.min(now - (this.lastTick || now), 250) / 1000);
    this.lastTick = isRunning && this.isPlaying ? now : 0;
    this.paint();
    if (this.lastTick) this.draw();
  }

  /** @param {number} seconds */
  advance(seconds) {
    const { timeline, position } = this;
    const frames = seconds * this.controls.speed;
    if (this.isDriving) {
      this.day = Math.min(this.day + frames / DAY_FRAMES, 1);
      if (this.day === 1) this.isPlaying = false;
      return;
    }
    // A race has a step for each frame of each lane, and takes about as long as its longest lane would alone.
    const steps = frames * Math.max((timeline.last + 1) / timeline.longest, 1);
    const next = Math.min(Math.floor(position) + 1, timeline.last);
    const paces = this.runs.map((run, lane) => {
      const index = timeline.frameAt(lane, next);
      return timeline.firstSteps[lane][index] === next ? paceOf(run.sceneAt(index, 1, 0)) : HURRY;
    });
    // A fast step stops at the next frame, which may have something to show.
    const paced = Math.min(position + steps * Math.min(...paces), Math.max(next, position + steps));
    this.position = Math.min(paced, timeline.last);
    if (this.position >= timeline.last && !this.isLive) this.pause();
  }

  paint() {
    const { root, runs, timeline, isPlaying, isDriving } = this;
    const moment = momentAt(this, this.position, this.day, isPlaying && !prefersStillness());
    const { scenes, step, label } = moment;
    for (const [lane, run] of runs.entries()) run.draw(moment, lane);
    if (timeline.isRace) this.race.draw(moment);
    const sentence = timeline.isRace ? "" : (isDriving ? dayCaption : caption)(scenes[0]);
    setExplained(find(root, ".caption"), this.remark || sentence);
    setText(find(root, ".present"), this.presenting.isOn ? "Leave" : "Present");
    if (root.dataset.view !== this.viewName) {
      for (const name of VIEWS.keys()) find(root, `[data-view="${name}"]`).ariaSelected = `${name === this.viewName}`;
    }
    if (isDriving) {
      const jump = step < timeline.last || scenes.some((scene) => scene.isPicked) ? "Drive the final plan" : "";
      this.controls.show({ isPlaying, name: "Time of day", value: this.day * DAY_STEPS, most: DAY_STEPS, label, jump });
    } else {
      const name = timeline.isRace ? "Effort" : "Generation";
      this.controls.show({ isPlaying, name, value: step, most: timeline.last, label, jump: "Explain a move" });
    }
    Object.assign(root.dataset, {
      view: this.viewName,
      generation: scenes[0].frame.number,
      framesDrawn: ++this.framesDrawn,
    });
  }
}
