// The controls under the pictures: play, step, the slider with its phases and marks, and the speed.

/** @import { Effort, Timeline } from "./timeline.js" */
/** @import { Frame } from "./types.js" */
import { div, find, setText } from "./dom.js";
import { setExplained } from "./terms.js";

const icon = (/** @type {string} */ path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const [PLAY, PAUSE] = [`${icon("M4 2l10 6-10 6z")}Play`, `${icon("M3 2h4v12H3zM9 2h4v12H9z")}Pause`];
const SPEEDS = [1, 2, 5, 10, 20, 40]; // frames per second
const USUAL_SPEED = 5;
const CONTROLS_HTML = `
  <button class="play">${PLAY}</button>
  <button class="back" aria-label="Step back" title="Step back">${icon("M3 3h2v10H3zM13 3v10L6 8z")}</button>
  <button class="forward" aria-label="Step forward" title="Step forward">${icon("M11 3h2v10h-2zM3 3v10l7-5z")}</button>
  <div class="track"><div class="phases"></div><div class="marks"></div><input type="range" min="0" step="1"></div>
  <output class="edfa-explained upward"></output>
  <select class="effort" aria-label="Measure the effort in" title="At each step, all lanes have had the same effort.">
    <option value="successors">By successors</option><option value="seconds">By seconds</option>
  </select>
  <select class="speed" aria-label="Speed">${SPEEDS.map((n) => `<option value="${n}">Speed ${n / USUAL_SPEED}×</option>`).join("")}</select>
  <button class="next-move"></button>`;

export class Controls {
  /**
   * @param {{playOrPause(): void, stepBy(steps: number): void, slide(to: number): void, jump(): void,
   *   measureBy(effort: Effort): void}} player
   */
  constructor(player) {
    this.root = div("controls", CONTROLS_HTML);
    this.playButton = find(this.root, ".play");
    this.jumpButton = find(this.root, ".next-move");
    /** @type {HTMLInputElement} */
    this.slider = find(this.root, "input");
    /** @type {HTMLSelectElement} */
    this.speeds = find(this.root, ".speed");
    /** @type {HTMLSelectElement} */
    this.efforts = find(this.root, ".effort");
    this.hasOwnSpeed = false; // whether the viewer has chosen a speed
    this.isPlaying = false;
    this.playButton.onclick = () => player.playOrPause();
    this.jumpButton.onclick = () => player.jump();
    find(this.root, ".back").onclick = () => player.stepBy(-1);
    find(this.root, ".forward").onclick = () => player.stepBy(1);
    this.slider.oninput = () => player.slide(Number(this.slider.value));
    this.efforts.onchange = () => player.measureBy(/** @type {Effort} */ (this.efforts.value));
    this.speeds.onchange = () => {
      this.hasOwnSpeed = true;
    };
  }

  /** The chosen speed, in frames per second. */
  get speed() {
    return Number(this.speeds.value);
  }

  /** @param {{isPlaying: boolean, name: string, value: number, most: number, label: string, jump: string}} state */
  show({ isPlaying, name, value, most, label, jump }) {
    if (isPlaying !== this.isPlaying) this.playButton.innerHTML = isPlaying ? PAUSE : PLAY;
    this.isPlaying = isPlaying;
    if (this.slider.ariaLabel !== name) this.slider.ariaLabel = name;
    if (this.slider.max !== `${most}`) this.slider.max = `${most}`;
    this.slider.value = `${value}`;
    this.slider.ariaValueText = label;
    for (const control of this.root.querySelectorAll(".play, .back, .forward, input"))
      control.toggleAttribute("disabled", !most);
    setExplained(find(this.root, "output"), label);
    setText(this.jumpButton, jump);
    this.jumpButton.hidden = !jump;
  }

  /**
   * @param {Timeline} timeline
   * @param {Frame[]} frames The frames of the first lane.
   */
  showSteps(timeline, frames) {
    if (!this.hasOwnSpeed) this.speeds.value = `${timeline.longest > 150 ? 2 * USUAL_SPEED : USUAL_SPEED}`;
    this.efforts.value = timeline.effort;
    this.showPhases(timeline.isRace ? [] : frames);
  }

  /**
   * Name the phases along the slider, and mark where a vehicle was saved or a new best was found.
   * @param {Frame[]} frames
   */
  showPhases(frames) {
    const along = (/** @type {number} */ index) => `${(100 * index) / Math.max(frames.length - 1, 1)}%`;
    const [phases, marks] = [find(this.root, ".phases"), find(this.root, ".marks")];
    phases.replaceChildren();
    marks.replaceChildren();
    let first = 0;
    for (const [index, { number, phase, best }] of frames.entries()) {
      const before = frames[index - 1]?.best ?? best;
      if (frames[index + 1]?.phase !== phase && index > first) {
        const part = Object.assign(div("", ""), { title: phase });
        part.append(Object.assign(document.createElement("span"), { textContent: phase }));
        Object.assign(part.style, { left: along(first), width: along(index - first) });
        phases.append(part);
        first = index;
      }
      if (best.vehicles === before.vehicles && best.distance === before.distance) continue;
      const saves = best.vehicles < before.vehicles;
      const mark = div(saves ? "saved" : "better", "");
      mark.title = `Generation ${number}: ${saves ? "a vehicle saved" : "a better plan"}`;
      mark.style.left = along(index);
      marks.append(mark);
    }
  }
}
