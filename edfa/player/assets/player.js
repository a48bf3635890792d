// The player. It animates any number of runs side by side, in the view that the viewer chooses with its tabs.

/** @import { Frame, Run, Scene } from "./types.js" */
import { placeInAddress, putInAddress } from "./address.js";
import { introduction, isStill } from "./caption.js";
import { Controls } from "./controls.js";
import { div, find, setText } from "./dom.js";
import { timeText } from "./format.js";
import { handleKey } from "./keyboard.js";
import { hasInheritance, movers, nextMove } from "./moves.js";
import { Presenting } from "./presenting.js";
import { RunView } from "./run-view.js";
import { VIEWS } from "./views/all.js";
import { dayOf } from "./views/drive.js";
import { FLIGHT } from "./views/flight.js";

const TABS = [...VIEWS].map(([name, { label }]) => `<button role="tab" data-view="${name}">${label}</button>`);
const PLAYER_HTML = `
  <div class="bar">
    <div role="tablist" aria-label="View">${TABS.join("")}</div>
    <p class="introduction"></p>
    <button class="save" title="Save the large picture">Picture</button>
    <button class="present" title="Full screen. Space plays, the arrows step, 1 to 5 choose the view, Esc leaves."></button>
  </div>
  <div class="runs"></div>
  <div class="foot"><p class="caption"></p>
    <small class="marks-key"><i class="saved"></i>a vehicle saved <i class="better"></i>a new best</small></div>`;

const DAY_STEPS = 1000; // the number of steps of the slider in the Drive view
const DAY_FRAMES = 150; // a day takes as long as this many frames
const [HURRY, LINGER] = [6, 0.4]; // factors by which the chosen speed is multiplied
const LEAST_IN_SIGHT = 0.15; // the share of the player's height that must be visible for it to play
const ADDRESS_DELAY = 200; // ms; browsers limit how often an address may change

const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/**
 * Return a frame's speed factor: fast if nothing changes, and slow if a vehicle is saved or the swarm grows.
 * @param {Scene} scene
 */
function paceOf({ frame, before }) {
  if (frame.best.vehicles < before.best.vehicles || frame.plans.length > before.plans.length + 1) return LINGER;
  return movers(frame, before).length ? 1 : HURRY;
}

export class Player {
  /** @param {{view?: string, linked?: boolean}} options With `linked`, the view and the generation are in the address. */
  constructor({ view = "flight", linked = false }) {
    this.root = Object.assign(div("edfa-player", PLAYER_HTML), { tabIndex: -1 });
    this.view = view;
    this.linked = linked;
    this.id = "";
    /** @type {RunView[]} */
    this.runs = [];
    /** @type {Run[] | null} The newest runs, not yet drawn. A slow device skips the older ones. */
    this.incoming = null;
    /** @type {Frame[]} The frames of the longest run, which the slider counts. */
    this.frames = [];
    this.position = 0; // counts frames, and has a fraction between two frames
    /** @type {number | null} The generation that a link asks for, kept until a live run reaches it. */
    this.wantedGeneration = null;
    this.day = 0; // the share of the day that has passed in the Drive view
    this.isPlaying = false;
    this.remark = "";
    this.isScheduled = false;
    this.lastTick = this.framesDrawn = this.addressTimer = 0;
    this.controls = new Controls(this);
    this.presenting = new Presenting(this.root, () => this.changed());
    find(this.root, ".foot").before(this.controls.root);
    for (const name of VIEWS.keys()) find(this.root, `[data-view="${name}"]`).onclick = () => this.setView(name);
    find(this.root, ".present").onclick = () => this.presenting.set(!this.presenting.isOn);
    find(this.root, ".save").onclick = () => this.savePicture();
    // The player waits while it is out of sight, so that a viewer who scrolls to it has missed nothing.
    this.isInSight = true;
    new IntersectionObserver(
      (entries) => {
        this.isInSight = entries[entries.length - 1].intersectionRatio >= LEAST_IN_SIGHT;
        this.draw();
      },
      { threshold: LEAST_IN_SIGHT },
    ).observe(this.root);
    this.root.onkeydown = (event) => handleKey(this, event);
  }

  get last() {
    return Math.max(this.frames.length - 1, 0);
  }

  get isLive() {
    return this.runs.some(({ replay }) => !replay.stopReason);
  }

  get isDriving() {
    return this.view === "drive";
  }

  /** @param {Run[]} runs */
  load(runs) {
    this.incoming = runs;
    this.changed();
  }

  /** @param {Run[]} runs */
  showRuns(runs) {
    const id = runs.map((run) => run.id).join();
    const [isNew, shown] = [id !== this.id, this.frames[Math.ceil(this.position)]?.number ?? 0];
    const wasAtEnd = this.position >= this.last && this.position > 0;
    if (!isNew && this.runs.every((run, index) => run.text === runs[index].replay)) return;
    if (isNew) {
      for (const run of this.runs) run.dispose();
      this.runs = runs.map((run) => new RunView(run.replay, this));
      find(this.root, ".runs").append(...this.runs.map((run) => run.root));
      this.root.classList.toggle("race", runs.length > 1);
      this.id = id;
    } else for (const [index, run] of this.runs.entries()) run.update(runs[index].replay);
    this.frames = this.runs.map(({ replay }) => replay.frames).sort((a, b) => b.length - a.length)[0];
    this.controls.showPhases(this.frames);
    this.root.classList.toggle("live", this.isLive);
    this.root.classList.toggle("still", isStill(this.runs[0].replay));
    setText(find(this.root, ".introduction"), introduction(this.runs[0].replay));
    if (isNew) this.goToStart();
    // A live run's replay has other frames each time. Whoever watches its end stays at the end.
    else if (wasAtEnd && !this.isPlaying) this.position = this.last;
    else this.position = Math.max(this.indexOf(shown) - (Math.ceil(this.position) - this.position), 0);
    if (this.wantedGeneration !== null) this.position = this.indexOf(this.wantedGeneration);
    if (!this.isLive) this.wantedGeneration = null;
  }

  /** A new run opens where its link says, or else at its start, and plays. */
  goToStart() {
    const place = this.linked ? placeInAddress() : { view: null, generation: null, present: false };
    if (place.view && VIEWS.has(place.view)) this.view = place.view;
    if (place.present) this.presenting.set(true);
    this.wantedGeneration = place.generation ?? (this.isDriving ? Infinity : null);
    Object.assign(this, { position: 0, day: 0, remark: "" });
    this.isPlaying = !prefersStillness() && (place.generation === null || this.isDriving);
  }

  /** @param {number} generation */
  indexOf(generation) {
    const index = this.frames.findIndex(({ number }) => number >= generation);
    return index < 0 ? this.last : index;
  }

  /** @param {string} name */
  setView(name) {
    if ((name === "drive") !== this.isDriving) {
      // Unless the viewer has stopped at a plan or picked one, it is the final plan that they want driven.
      const hasChosen = (!this.isPlaying && this.position > 0) || this.runs.some((run) => run.picked !== null);
      this.pause();
      if (name === "drive" && !hasChosen) {
        this.position = this.last;
        this.wantedGeneration = this.isLive ? Infinity : null;
      }
      this.day = 0;
      this.isPlaying = name === "drive" && !prefersStillness();
    }
    this.view = name;
    this.changed();
  }

  pause() {
    Object.assign(this, { isPlaying: false, position: Math.ceil(this.position), wantedGeneration: null, remark: "" });
    this.changed();
  }

  playOrPause() {
    const wasPlaying = this.isPlaying;
    this.pause();
    if (wasPlaying) return;
    if (this.isDriving) this.day %= 1;
    else if (this.position >= this.last && !this.isLive) this.position = 0;
    this.isPlaying = true;
  }

  /** @param {number} to The new value of the slider. */
  slide(to) {
    this.pause();
    if (this.isDriving) this.day = Math.max(Math.min(to / DAY_STEPS, 1), 0);
    else this.position = Math.max(Math.min(to, this.last), 0);
  }

  /** @param {number} by */
  step(by) {
    this.slide(this.isDriving ? (this.day + by / 100) * DAY_STEPS : Math.ceil(this.position) + by);
  }

  /** Go to the next move worth explaining or, in the Drive view, to the final plan. */
  jump() {
    this.pause();
    if (this.isDriving) {
      for (const run of this.runs) run.pick(null);
      Object.assign(this, { position: this.last, day: 0, isPlaying: !prefersStillness() });
      return;
    }
    const run = this.runs.find(({ replay }) => hasInheritance(replay)) ?? this.runs[0];
    const move = nextMove(run.plans, Math.ceil(this.positionIn(run, this.position)));
    if (!move) {
      this.remark = `There is no move to explain${this.isLive ? " yet" : " in this run"}.`;
      return;
    }
    this.position = (move.index * this.last) / (run.replay.frames.length - 1);
    run.pick(move.member);
  }

  savePicture() {
    for (const { panels, replay } of this.runs) {
      const name = `${replay.problem.name} ${replay.title} ${this.view}`.replace(/[^\w+-]+/g, "_");
      const link = { href: panels.stage.canvas.toDataURL("image/png"), download: `${name}.png` };
      Object.assign(document.createElement("a"), link).click();
    }
  }

  /**
   * Convert the slider's position to a position in one run. Runs differ in length, and each spans the whole slider.
   * @param {RunView} run
   * @param {number} position
   */
  positionIn(run, position) {
    return this.last && Number(((position * (run.replay.frames.length - 1)) / this.last).toFixed(6));
  }

  /** Draw the player again, and soon update the page's address. */
  changed() {
    this.draw();
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => this.updateAddress(), ADDRESS_DELAY);
  }

  updateAddress() {
    if (!this.linked || !this.root.isConnected || !this.frames.length || this.incoming) return;
    const isMoving = this.isPlaying && !this.isDriving;
    const shown = this.wantedGeneration ?? this.frames[Math.ceil(this.position)].number;
    const generation = isMoving || !shown || shown === Infinity ? null : shown;
    putInAddress({ view: this.view === "flight" ? null : this.view, generation, present: this.presenting.isOn });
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
    if (!this.frames.length || !this.root.isConnected) return;
    const isRunning = this.isPlaying && this.isInSight;
    if (isRunning) this.advance(Math.min(now - (this.lastTick || now), 250) / 1000);
    this.lastTick = isRunning && this.isPlaying ? now : 0;
    this.paint();
    if (this.lastTick) this.draw();
  }

  /** @param {number} seconds */
  advance(seconds) {
    const frames = seconds * this.controls.speed;
    if (this.isDriving) {
      this.day = Math.min(this.day + frames / DAY_FRAMES, 1);
      if (this.day === 1) this.isPlaying = false;
      return;
    }
    const next = Math.floor(this.position) + 1;
    const paces = this.runs.map((run) => paceOf(run.sceneAt(this.positionIn(run, next), 0)));
    // A fast step stops at the next frame, which may have something to show.
    const paced = Math.min(this.position + frames * Math.min(...paces), Math.max(next, this.position + frames));
    this.position = Math.min(paced, this.last);
    if (this.position >= this.last && !this.isLive) this.isPlaying = false;
  }

  paint() {
    const { root, runs, frames, last, isDriving } = this;
    const view = VIEWS.get(this.view) ?? FLIGHT;
    const scenes = runs.map((run) => {
      const position = this.positionIn(run, this.position);
      return run.sceneAt(prefersStillness() || !this.isPlaying ? Math.ceil(position) : position, this.day);
    });
    const captions = runs.map((run, index) => run.draw(scenes[index], view));
    setText(find(root, ".caption"), this.remark || (runs.length > 1 ? "" : captions[0]));
    setText(find(root, ".present"), this.presenting.isOn ? "Leave" : "Present");
    if (root.dataset.view !== this.view) {
      for (const name of VIEWS.keys()) find(root, `[data-view="${name}"]`).ariaSelected = `${name === this.view}`;
    }
    const { number } = frames[Math.ceil(this.position)];
    const { isPlaying } = this;
    if (isDriving) {
      const time = timeText(Math.round(dayOf(scenes[0]).time), scenes[0].replay.problem.clock);
      const label =
        runs.length > 1 ? `${Math.round(100 * this.day)}% of each day` : `Time ${time}, generation ${number}`;
      const jump = this.position < last || scenes.some((scene) => scene.isPicked) ? "Drive the final plan" : "";
      this.controls.show({
        isPlaying,
        name: "Time of day",
        value: this.day * DAY_STEPS,
        most: DAY_STEPS,
        label,
        jump,
      });
    } else {
      const share = Math.round((100 * this.position) / (last || 1));
      const label =
        runs.length > 1
          ? `${share}% of each run${this.isLive ? " so far" : ""}`
          : `Generation ${number} of ${frames[last].number}`;
      const jump = runs.some(({ replay }) => hasInheritance(replay)) ? "Next inheritance" : "Explain a move";
      this.controls.show({ isPlaying, name: "Generation", value: Math.ceil(this.position), most: last, label, jump });
    }
    Object.assign(root.dataset, { view: this.view, generation: number, framesDrawn: ++this.framesDrawn });
  }
}
