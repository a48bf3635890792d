
// Play, pause, step, speed and one slider for any number of lanes.

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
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

class Player {
  constructor() {
    this.root = element("div", "edfa-player", `<div class="lanes"></div><div class="transport">${TRANSPORT_HTML}</div>`);
    const find = (selector) => this.root.querySelector(`.transport ${selector}`);
    Object.assign(this, { lanes: [], position: 0, last: 0, playing: false, framesDrawn: 0, work: Promise.resolve() });
    Object.assign(this, { button: find(".play"), slider: find("input"), speed: find("select"), label: find("output") });
    this.speed.value = 5;
    this.button.onclick = () => (this.playing ? this.seek(Math.ceil(this.position)) : this.play());
    find(".back").onclick = () => this.seek(Math.ceil(this.position) - 1);
    find(".forward").onclick = () => this.seek(Math.floor(this.position) + 1);
    this.heir = find(".heir");
    this.heir.onclick = () => this.seek(this.nextInheritance() ?? this.position);
    this.slider.oninput = () => this.seek(+this.slider.value);
    new ResizeObserver(() => this.lanes.forEach((lane) => lane.resize())).observe(this.root);
  }

  // Loading and drawing take turns, since Plotly's updates are asynchronous.
  enqueue(step) {
    return (this.work = this.work.then(step).catch(console.error));
  }

  load(Plotly, runs) {
    return this.enqueue(async () => {
      const id = runs.map((run) => run.id).join();
      const isNew = id !== this.id;
      if (isNew) {
        this.lanes.forEach((lane) => lane.dispose());
        this.lanes = runs.map(() => new Lane(Plotly, () => this.draw()));
        this.root.querySelector(".lanes").append(...this.lanes.map((lane) => lane.root));
        this.root.classList.toggle("race", runs.length > 1);
        this.id = id;
        this.setPlaying(false);
      } else if (this.lanes.every((lane, index) => lane.text === runs[index].replay)) return;
      // Whoever is at the end follows a live run. Whoever went back stays at their generation.
      const generation = isNew || this.position >= this.last ? Infinity : this.generation;
      for (const [index, lane] of this.lanes.entries()) await lane.load(runs[index].replay);
      this.longest = this.lanes.map((lane) => lane.run.frames).sort((a, b) => b.length - a.length)[0];
      this.slider.max = this.last = this.longest.length - 1;
      this.root.querySelectorAll(".transport :is(button, input)").forEach((control) => (control.disabled = !this.last));
      this.heir.hidden = !this.lanes.some((lane) => lane.run.frames.some((frame) => frame.inherited.length));
      const index = this.longest.findIndex((frame) => frame.number >= generation);
      this.position = index < 0 ? this.last : index;
      await this.drawNow();
    });
  }

  setPlaying(playing) {
    this.playing = playing;
    this.button.innerHTML = playing ? PAUSE : PLAY;
  }

  seek(position) {
    this.setPlaying(false);
    this.position = Math.max(0, Math.min(position, this.last));
    this.draw();
  }

  // Lanes have frames of their own, and the slider stretches each to its length.
  within(lane, position) {
    return this.last && (position * (lane.run.frames.length - 1)) / this.last;
  }

  nextInheritance() {
    const later = this.longest.map((_, step) => (Math.ceil(this.position) + 1 + step) % this.longest.length);
    return later.find((position) => this.lanes.some((lane) => lane.inheritsAt(this.within(lane, position))));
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
      this.position = Math.min(this.position + (Math.min(now - then, 250) / 1000) * this.speed.value, this.last);
      then = now;
    }
  }

  draw() {
    this.pending ??= this.enqueue(() => {
      this.pending = null;
      return this.drawNow();
    });
    return this.pending;
  }

  async drawNow() {
    if (!this.longest) return;
    const { position, last } = this;
    this.slider.value = Math.ceil(position);
    this.generation = this.longest[Math.ceil(position)].number;
    this.label.textContent =
      this.lanes.length > 1
        ? `${Math.round((100 * position) / (last || 1))}% of each run`
        : `Generation ${this.generation} of ${this.longest[last].number}`;
    await Promise.all(this.lanes.map((lane) => lane.draw(this.within(lane, position))));
    Object.assign(this.root.dataset, { generation: this.generation, framesDrawn: ++this.framesDrawn });
  }
}
