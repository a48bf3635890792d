// Shows one run in the player: its figures and the large picture (the stage), and beside them the small pictures.

/** @import { KeyEntry, Scene, Target, View } from "./types.js" */
import { caption, isStill } from "./caption.js";
import { div, find, setText } from "./dom.js";
import { capital, count, decimal, figuresText, memberName, memberTitle, signed } from "./format.js";
import { moveText } from "./move-text.js";
import { lastMove } from "./moves.js";
import { Panel } from "./panel.js";
import { Plans } from "./plans.js";
import { CONVERGENCE } from "./views/convergence.js";
import { chosenTrip, DRIVE, dayCaption } from "./views/drive.js";
import { MOVE } from "./views/move.js";
import { ROUTES } from "./views/routes.js";
import { WINDOWS } from "./views/windows.js";

const RUN_VIEW_HTML = `
  <div class="figures">
    <div class="title"><small>Algorithm</small><b></b></div>
    <div class="vehicles"><small>Vehicles</small><b></b></div>
    <div class="distance"><small>Distance</small><b></b></div>
    <div class="gap"><small></small><b></b></div>
    <div class="status"><small></small><b></b></div>
  </div>
  <section class="stage"><header></header><div class="plot" role="img"></div><footer class="key"></footer></section>
  <section class="map">
    <header><b></b><button class="explain">Its last move</button><button class="unpick"></button></header>
    <div class="plot" role="img" aria-label="Routes"></div>
  </section>
  <section class="convergence">
    <header class="key"><span><i class="gold"></i>best</span><span><i class="mean"></i>mean</span>
      <span class="record"><i class="known"></i>best known</span></header>
    <div class="plot" role="img" aria-label="Convergence"></div>
  </section>
  <section class="move">
    <header><b></b><button class="explain">Its routes</button><button class="unpick"></button></header>
    <div class="plot" role="img" aria-label="One move"></div>
    <footer><p></p><div class="key"><span><i class="lost"></i>lost</span><span><i class="gold"></i>taken</span>
      <span><i class="fresh"></i>new</span><span>A leg leads from one stop to the next.</span></div></footer>
  </section>
  <section class="windows">
    <header><b></b> Click another on the map.</header><div class="plot" role="img" aria-label="Time windows"></div>
    <footer class="key"><span><i class="window"></i>window</span><span><i class="wait"></i>waits</span>
      <span><i class="unload"></i>unloads</span></footer>
  </section>`;

export class RunView {
  /**
   * @param {string} text A `Replay` as JSON.
   * @param {{draw(): void, pause(): void}} player
   */
  constructor(text, player) {
    this.player = player;
    this.text = text;
    this.plans = new Plans(JSON.parse(text));
    this.root = div("run", RUN_VIEW_HTML);
    /** @type {number | null} The member that was clicked. With null, the brightest is shown. */
    this.picked = null;
    /** @type {number | null} The vehicle that was clicked in the Drive view. */
    this.vehicle = null;
    /** @type {View | null} The view that is on the stage. */
    this.view = null;
    this.explains = false; // whether the picked member's last move is shown, in place of its routes
    this.keyText = "";
    const panel = (/** @type {string} */ name) =>
      new Panel(
        find(this.root, `.${name} .plot`),
        () => player.draw(),
        (target) => this.click(target),
      );
    this.panels = {
      stage: panel("stage"),
      map: panel("map"),
      convergence: panel("convergence"),
      move: panel("move"),
      windows: panel("windows"),
    };
    this.panels.map.zooms = true;
    for (const name of ["map", "move"]) {
      find(this.root, `.${name} .unpick`).onclick = () => this.pick(null);
      find(this.root, `.${name} .explain`).onclick = () => this.pick(this.picked, !this.explains);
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
    for (const panel of Object.values(this.panels)) panel.drawn = "";
  }

  dispose() {
    for (const panel of Object.values(this.panels)) panel.observer.disconnect();
    this.root.remove();
  }

  /** @param {Target | undefined} target */
  click(target) {
    if (target?.member !== undefined) {
      this.player.pause();
      this.pick(target.member === this.picked ? null : target.member);
    } else if (target?.vehicle !== undefined) {
      this.vehicle = target.vehicle;
      this.player.draw();
    }
  }

  /** @param {number | null} member */
  pick(member, explains = member !== null) {
    const opens = explains && !this.explains;
    Object.assign(this, { picked: member, explains });
    this.player.draw();
    // On a phone the explanation lies below the visible part of the page.
    if (opens) requestAnimationFrame(() => find(this.root, ".move").scrollIntoView({ block: "nearest" }));
  }

  /**
   * @param {number} position It counts frames. Between two frames the swarm glides, and the rest shows the later frame.
   * @param {number} day
   * @returns {Scene}
   */
  sceneAt(position, day) {
    const { replay, plans, picked, vehicle } = this;
    const index = Math.min(Math.ceil(position), replay.frames.length - 1);
    const [frame, before] = [replay.frames[index], replay.frames[Math.max(index - 1, 0)]];
    const isPicked = picked !== null && picked < frame.plans.length;
    const member = isPicked ? picked : frame.brightest;
    const kept = !isPicked && index === replay.frames.length - 1 ? replay.kept : null;
    const share = Math.min(1 + position - index, 1);
    return {
      replay,
      plans,
      index,
      frame,
      before,
      share,
      member,
      isPicked,
      plan: kept ?? frame.plans[member],
      day,
      vehicle,
    };
  }

  /**
   * @param {Scene} scene
   * @param {View} view
   * @returns {string} The caption.
   */
  draw(scene, view) {
    const { panels, root } = this;
    let side = this.explains && scene.isPicked ? "move" : "routes";
    if (view === DRIVE) side = "windows";
    if (root.dataset.side !== side) root.dataset.side = side;
    if (this.view !== view) {
      this.view = view;
      panels.stage.root.ariaLabel = view.label;
      panels.stage.zooms = view.zooms;
      panels.stage.setZoom();
    }
    panels.stage.show(view, scene);
    this.write(".stage header", view.headline(scene));
    this.showKey(view.key(scene));
    this.showFigures(scene);
    if (side === "windows") {
      panels.windows.show(WINDOWS, scene);
      this.write(".windows b", `The day of ${chosenTrip(scene)?.title ?? "no vehicle"}.`);
      return dayCaption(scene);
    }
    if (side === "move") this.showMove(scene);
    else this.showRoutes(scene);
    return caption(scene);
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  write(selector, text) {
    setText(find(this.root, selector), text);
  }

  /** @param {KeyEntry[]} entries */
  showKey(entries) {
    if (this.keyText === `${entries}`) return;
    this.keyText = `${entries}`;
    const spans = entries.map(([sign, meaning]) => {
      const span = document.createElement("span");
      span.append(sign ? Object.assign(document.createElement("i"), { className: sign }) : "", meaning);
      return span;
    });
    find(this.root, ".stage .key").replaceChildren(...spans);
  }

  /** @param {Scene} scene */
  showRoutes(scene) {
    const { replay, frame, member, plan, isPicked } = scene;
    this.panels.map.show(ROUTES, scene);
    this.panels.convergence.show(CONVERGENCE, scene);
    const role = member === frame.brightest ? `, the ${replay.brightest}` : "";
    const isKept = !isPicked && plan === replay.kept && frame === replay.frames.at(-1) && !isStill(replay);
    this.write(".map b", isKept ? "The plan that was kept" : `Routes of ${memberName(replay, member)}${role}`);
    this.write(".map .unpick", `Back to the ${replay.brightest}`);
    for (const button of this.root.querySelectorAll(".map button")) button.toggleAttribute("hidden", !isPicked);
  }

  /** @param {Scene} scene */
  showMove(scene) {
    const { replay, plans, member } = scene;
    const [move, name] = [lastMove(scene), memberTitle(replay, member)];
    this.panels.move.show(MOVE, scene);
    this.write(".move b", move ? `${name}: its move in generation ${replay.frames[move.index].number}` : name);
    this.write(".move p", move ? moveText(plans, move) : "It has not moved yet. Step forward to see whether it does.");
    this.write(".move .unpick", `Back to the ${replay.brightest}`);
  }

  /** @param {Scene} scene */
  showFigures({ replay, plans, plan, member, isPicked }) {
    const { vehicles, distance, cost, unserved } = plans.figuresOf(plan);
    const { bestKnown, problem, frames } = replay;
    this.write(".title b", replay.title);
    const whose = isPicked ? `${memberTitle(replay, member)}: vehicles` : "Vehicles";
    const tooMany = problem.fleet !== null && vehicles > problem.fleet;
    this.write(".vehicles small", tooMany ? `${whose}, of a fleet of only ${problem.fleet}` : whose);
    this.write(".vehicles b", `${vehicles}`);
    this.write(".distance b", `${decimal(distance, 2)} ${problem.distanceUnit}`);
    find(this.root, ".gap").hidden = !bestKnown && !replay.fleet;
    if (replay.fleet) {
      const served = `${decimal(problem.customers - (unserved ?? 0), 0)} of ${decimal(problem.customers, 0)}`;
      this.write(".gap small", cost === undefined ? "Stops served" : `Cost, with ${served} served`);
      this.write(".gap b", cost === undefined ? served : decimal(cost, 2));
    }
    find(this.root, ".record").hidden = !bestKnown;
    if (bestKnown) {
      const known = { vehicles, ...bestKnown };
      const extra = vehicles - known.vehicles;
      const fleet = `${extra > 0 ? "+" : "−"}${count(Math.abs(extra), "vehicle")}, `;
      const record = bestKnown.vehicles ? figuresText(known) : decimal(known.distance, 2);
      this.write(".gap small", `Gap to the best known (${record})`);
      this.write(".gap b", `${extra ? fleet : ""}${signed((distance / bestKnown.distance - 1) * 100, 2)}%`);
    }
    const { number, best } = frames[frames.length - 1];
    const ended = `Result, after ${count(number, "generation")} in ${decimal(replay.seconds, 2)} s`;
    this.write(".status small", replay.stopReason ? ended : "Live: the best so far");
    this.write(".status b", figuresText(replay.kept === null ? best : plans.figuresOf(replay.kept)));
    find(this.root, ".status").title = capital(replay.stopReason ?? "the search is running");
  }
}
