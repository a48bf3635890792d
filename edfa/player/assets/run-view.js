// Shows one run in the player: its figures, the large picture (the stage), and the picture beside it.

/** @import { Moment } from "./moment.js" */
/** @import { Scene, Target, View } from "./types.js" */
import { div, find, setText } from "./dom.js";
import { capital, count, decimal, figuresText, memberTitle, ordinal, signed } from "./format.js";
import { showKey } from "./key.js";
import { Panel } from "./panel.js";
import { Plans } from "./plans.js";
import { sideOf } from "./side.js";
import { standingText } from "./standings-text.js";
import { setExplained } from "./terms.js";

const KEY = `<div class="key edfa-explained upward"></div>`;
const RUN_VIEW_HTML = `
  <div class="figures">
    <div class="vehicles"><small>Vehicles</small><b></b></div>
    <div class="distance"><small>Distance</small><b></b></div>
    <div class="gap"><small></small><b></b></div>
    <div class="status"><small></small><b></b></div>
  </div>
  <header class="standing">
    <i class="place"></i><b class="name"></b><span class="score"></span><small class="reason"></small>
  </header>
  <section class="stage">
    <header class="edfa-explained"></header><div class="plot" role="img"></div><footer>${KEY}</footer>
  </section>
  <section class="map">
    <header><b></b><button class="explain">Its last move</button><button class="unpick"></button></header>
    <div class="plot" role="img" aria-label="Routes"></div><footer>${KEY}</footer>
  </section>
  <section class="move">
    <header><b></b><button class="explain">Its routes</button><button class="unpick"></button></header>
    <div class="plot" role="img" aria-label="One move"></div>
    <footer><p class="edfa-explained upward"></p>${KEY}</footer>
  </section>
  <section class="windows">
    <header><b></b><span>Click another vehicle on the map to see its day.</span></header>
    <div class="plot" role="img" aria-label="Time windows"></div><footer>${KEY}</footer>
  </section>`;

export class RunView {
  /**
   * @param {string} text A `Replay` as JSON.
   * @param {{draw(): void, pause(): void, pick(run: RunView, member: number | null, explains?: boolean): void}} player
   */
  constructor(text, player) {
    this.player = player;
    this.text = text;
    this.plans = new Plans(JSON.parse(text));
    this.root = div("run", RUN_VIEW_HTML);
    /** @type {number | null} The member that was clicked. With null, the brightest is shown. */
    this.picked = null;
    /** @type {number | null} The vehicle that was clicked in the Driving view. */
    this.vehicle = null;
    /** @type {View | null} The view that is on the stage. */
    this.view = null;
    this.explains = false; // whether the picked member's last move is shown, in place of its routes
    const panel = (/** @type {string} */ name) =>
      new Panel(
        find(this.root, `.${name} .plot`),
        () => player.draw(),
        (target) => this.click(target),
      );
    this.panels = { stage: panel("stage"), map: panel("map"), move: panel("move"), windows: panel("windows") };
    this.panels.map.zooms = true;
    for (const name of ["map", "move"]) {
      find(this.root, `.${name} .unpick`).onclick = () => player.pick(this, null);
      find(this.root, `.${name} .explain`).onclick = () => player.pick(this, this.picked, !this.explains);
    }
  }

  get replay() {
    return this.plans.replay;
  }

  /** @param {string} text A live run's next replay. */
  update(text) {
    if (text === this.text) return;
    this.text = text;
    this.plans = new Plans(JSON.parse(text));
  }

  dispose() {
    for (const panel of Object.values(this.panels)) panel.observer.disconnect();
    this.root.remove();
  }

  /** @param {Target | undefined} target */
  click(target) {
    if (target?.member !== undefined) {
      this.player.pause();
      this.player.pick(this, target.member === this.picked ? null : target.member);
    } else if (target?.vehicle !== undefined) {
      this.vehicle = target.vehicle;
      this.player.draw();
    }
  }

  /**
   * @param {number} index The index of the frame.
   * @param {number} share How far the swarm has moved from the frame before.
   * @param {number} day
   * @returns {Scene}
   */
  sceneAt(index, share, day) {
    const { replay, plans, picked, vehicle } = this;
    const [frame, before] = [replay.frames[index], replay.frames[Math.max(index - 1, 0)]];
    const isPicked = picked !== null && picked < frame.plans.length;
    const member = isPicked ? picked : frame.brightest;
    const kept = !isPicked && index === replay.frames.length - 1 ? replay.kept : null;
    const plan = kept ?? frame.plans[member];
    return { replay, plans, index, frame, before, share, member, isPicked, plan, day, vehicle };
  }

  /**
   * @param {Moment} moment
   * @param {number} lane The index of this run.
   */
  draw(moment, lane) {
    const [{ panels, root }, { view }, scene] = [this, moment, moment.scenes[lane]];
    const side = sideOf(scene, view, this.explains);
    if (root.dataset.side !== side.name) root.dataset.side = side.name;
    root.classList.toggle("picked", scene.isPicked);
    if (this.view !== view) {
      this.view = view;
      panels.stage.root.ariaLabel = view.label;
      panels.stage.zooms = view.zooms;
      panels.stage.setZoom();
    }
    panels.stage.show(view, scene);
    panels[side.name].show(side.picture, scene);
    this.write(`.${side.name} b`, side.title);
    showKey(find(root, `.${side.name} .key`), side.picture.key(scene));
    setExplained(find(root, ".move p"), side.text);
    for (const name of ["map", "move"])
      this.write(`.${name} .unpick`, scene.lane ? "Back to the race" : `Back to the ${scene.replay.brightest}`);
    if (scene.lane) this.showStanding(moment, lane);
    else {
      setExplained(find(root, ".stage header"), view.headline(scene));
      showKey(find(root, ".stage .key"), view.key(scene));
      this.showFigures(scene);
    }
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  write(selector, text) {
    setText(find(this.root, selector), text);
  }

  /**
   * @param {Moment} moment
   * @param {number} lane
   */
  showStanding({ standings }, lane) {
    const { replay, figures, place } = standings[lane];
    this.root.style.setProperty("--lane", replay.laneColours[lane]);
    this.root.classList.toggle("leading", place === 1);
    this.write(".place", ordinal(place));
    this.write(".name", replay.title);
    this.write(".score", figuresText(figures));
    this.write(".reason", standingText(standings, lane));
  }

  /** @param {Scene} scene */
  showFigures({ replay, plans, plan, member, isPicked }) {
    const { vehicles, distance, cost, unserved } = plans.figuresOf(plan);
    const { bestKnown, problem, frames } = replay;
    const whose = isPicked ? `${memberTitle(replay, member)}: vehicles` : "Vehicles";
    const tooMany = problem.fleet !== null && vehicles > problem.fleet;
    this.write(".vehicles small", tooMany ? `${whose} (the fleet has only ${problem.fleet})` : whose);
    this.write(".vehicles b", `${vehicles}`);
    this.write(".distance b", `${decimal(distance, 2)} ${problem.distanceUnit}`);
    find(this.root, ".gap").hidden = !bestKnown && !replay.fleet;
    if (replay.fleet) {
      const served = `${decimal(problem.customers - (unserved ?? 0), 0)} of ${decimal(problem.customers, 0)}`;
      this.write(".gap small", cost === undefined ? "Stops served" : `Cost, with ${served} stops served`);
      this.write(".gap b", cost === undefined ? served : decimal(cost, 2));
    }
    if (bestKnown) {
      const known = { vehicles, ...bestKnown };
      const extra = vehicles - known.vehicles;
      const fleet = `${extra > 0 ? "+" : "−"}${count(Math.abs(extra), "vehicle")}, `;
      const record = bestKnown.vehicles ? figuresText(known) : `distance ${decimal(known.distance, 2)}`;
      this.write(".gap small", "Gap to the best-known plan");
      find(this.root, ".gap").title = `The best plan that anyone has found has ${record}.`;
      this.write(".gap b", `${extra ? fleet : ""}${signed((distance / bestKnown.distance - 1) * 100, 2)}%`);
    }
    const { number, best } = frames[frames.length - 1];
    const ended = `Result, after ${count(number, "generation")} in ${decimal(replay.seconds, 2)} s`;
    this.write(".status small", replay.stopReason ? ended : "Still running. The best plan so far");
    this.write(".status b", figuresText(replay.kept === null ? best : plans.figuresOf(replay.kept)));
    find(this.root, ".status").title = capital(replay.stopReason ?? "the search is running");
  }
}
