// Play, pause, step, speed and one slider, for any number of runs side by side.

/** @import { Frame, PlotlyLibrary, Run } from "./types.js" */
import { division, find } from "./dom.js";
import { RunView } from "./run-view.js";

const icon = (/** @type {string} */ path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const [PLAY, PAUSE] = [`${icon("M4 2l10 6-10 6z")}Play`, `${icon("M3 2h4v12H3zM9 2h4v12H9z")}Pause`];
const SPEEDS = [1, 2, 5, 10, 20, 40];
const TRANSPORT_HTML = `
  <button class="play">${PLAY}</button>
  <button class="back" aria-label="Step back" title="Step back">${icon("M3 3h2v10H3zM13 3v10L6 8z")}</button>
  <button class="forward" aria-label="Step forward" title="Step forward">${icon("M11 3h2v10h-2zM3 3v10l7-5z")}</button>
  <button class="heir" title="Go to where the firefly on the map next takes routes, or legs from one stop to the next, from another" hidden>Next inheritance</button>
  <input type="range" min="0" step="1" aria-label="Generation">
  <output></output>
  <select aria-label="Speed">${SPEEDS.map((n) => `<option value="${n}">${n} a second</option>`).join("")}</select>`;

export class Player {
  constructor() {
    this.root = division("edfa-player", `<div class="runs"></div><div class="transport">${TRANSPORT_HTML}</div>`);
    this.id = "";
    /** @type {RunView[]} */
    this.views = [];
    /** @type {Frame[]} Those of the longest run, which the slider counts. */
    this.frames = [];
    this.position = 0;
    this.generation = 0;
    this.framesDrawn = 0;
    /** @type {object | null} Stands for one press of Play, whose loop ends when it is replaced. */
    this.playing = null;
    this.work = Promise.resolve();
    /** @type {Promise<void> | null} */
    this.pendingDraw = null;

    this.playButton = find(this.root, ".play");
    this.heirButton = find(this.root, ".heir");
    this.label = find(this.root, "output");
    /** @type {HTMLInputElement} */
    this.slider = find(this.root, "input");
    /** @type {HTMLSelectElement} */
    this.speed = find(this.root, "select");
    this.speed.value = "5";
    this.playButton.onclick = () => (this.playing ? this.seek(Math.ceil(this.position)) : this.play());
    find(this.root, ".back").onclick = () => this.seek(Math.ceil(this.position) - 1);
    find(this.root, ".forward").onclick = () => this.seek(Math.floor(this.position) + 1);
    this.heirButton.onclick = () => this.seek(this.nextInheritance() ?? this.position);
    this.slider.oninput = () => this.seek(Number(this.slider.value));
    new ResizeObserver(() => {
      for (const view of this.views) view.resize();
    }).observe(this.root);
  }

  get last() {
    return Math.max(this.frames.length - 1, 0);
  }

  /**
   * Loading and drawing take turns, since Plotly's updates are asynchronous.
   * @param {() => Promise<void>} step
   */
  enqueue(step) {
    this.work = this.work.then(step).catch(reportError);
    return this.work;
  }

  /**
   * @param {PlotlyLibrary} Plotly
   * @param {Run[]} runs
   */
  load(Plotly, runs) {
    return this.enqueue(async () => {
      const id = runs.map((run) => run.id).join();
      const isNew = id !== this.id;
      if (isNew) {
        for (const view of this.views) view.dispose();
        this.views = runs.map((run) => new RunView(Plotly, run.replay, () => this.draw()));
        find(this.root, ".runs").append(...this.views.map((view) => view.root));
        this.root.classList.toggle("race", runs.length > 1);
        this.id = id;
        this.setPlaying(null);
      } else if (this.views.every((view, index) => view.text === runs[index].replay)) return;
      // Whoever is at the end follows a live run. Whoever went back stays at their generation.
      const generation = isNew || this.position >= this.last ? Infinity : this.generation;
      for (const [index, view] of this.views.entries()) await view.load(runs[index].replay);
      this.frames = this.views.map((view) => view.replay.frames).sort((a, b) => b.length - a.length)[0];
      this.slider.max = `${this.last}`;
      for (const control of this.root.querySelectorAll(".transport :is(button, input)")) {
        control.toggleAttribute("disabled", !this.last);
      }
      this.heirButton.hidden = !this.views.some((view) => view.replay.frames.some((frame) => frame.inherited.length));
      const index = this.frames.findIndex((frame) => frame.number >= generation);
      this.position = index < 0 ? this.last : index;
      await this.drawNow();
    });
  }

  /** @param {object | null} playing */
  setPlaying(playing) {
    this.playing = playing;
    this.playButton.innerHTML = playing ? PAUSE : PLAY;
  }

  /** @param {number} position */
  seek(position) {
    this.setPlaying(null);
    this.position = Math.max(0, Math.min(position, this.last));
    this.draw();
  }

  /**
   * Runs have frames of their own, and the slider stretches each to its length.
   * @param {RunView} view
   * @param {number} position
   */
  within(view, position) {
    return this.last && (position * (view.replay.frames.length - 1)) / this.last;
  }

  nextInheritance() {
    const later = this.frames.map((_, step) => (Math.ceil(this.position) + 1 + step) % this.frames.length);
    return later.find((position) => this.views.some((view) => view.inheritsAt(this.within(view, position))));
  }

  async play() {
    const turn = {};
    this.setPlaying(turn);
    if (this.position >= this.last) this.position = 0;
    for (let then = performance.now(); this.playing === turn; ) {
      await Promise.all([this.draw(), new Promise(requestAnimationFrame)]);
      if (this.playing !== turn) return;
      if (this.position >= this.last || !this.root.isConnected) return this.seek(Math.ceil(this.position));
      const now = performance.now();
      const seconds = Math.min(now - then, 250) / 1000;
      this.position = Math.min(this.position + seconds * Number(this.speed.value), this.last);
      then = now;
    }
  }

  draw() {
    this.pendingDraw ??= this.enqueue(() => {
      this.pendingDraw = null;
      return this.drawNow();
    });
    return this.pendingDraw;
  }

  async drawNow() {
    if (!this.frames.length) return;
    const { position, last } = this;
    this.slider.value = `${Math.ceil(position)}`;
    this.generation = this.frames[Math.ceil(position)].number;
    this.label.textContent =
      this.views.length > 1
        ? `${Math.round((100 * position) / (last || 1))}% of each run`
        : `Generation ${this.generation} of ${this.frames[last].number}`;
    await Promise.all(this.views.map((view) => view.draw(this.within(view, position))));
    Object.assign(this.root.dataset, { generation: this.generation, framesDrawn: ++this.framesDrawn });
  }
}
