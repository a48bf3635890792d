// One run: its figures, its map, its swarm, its convergence and a caption.

/** @import { Frame, Plot, PlotlyLibrary, Replay, TraceChanges } from "./types.js" */
import { caption } from "./caption.js";
import { division, find, setText } from "./dom.js";
import { changeTraces, fit, PLOT_CONFIG } from "./figures.js";
import { capital, count, decimal, signed } from "./format.js";
import { mapTraces } from "./map-traces.js";
import { inheritedLegs, Plans } from "./plans.js";
import { swarmTraces } from "./swarm-traces.js";

const RUN_VIEW_HTML = `
  <div class="figures">
    <div class="title"><small>Algorithm</small><b></b></div>
    <div class="vehicles"><small>Vehicles</small><b></b></div>
    <div class="distance"><small>Distance</small><b></b></div>
    <div class="gap"><small></small><b></b></div>
    <div class="status"><small></small><span></span></div>
  </div>
  <section class="map"><header><b></b> <button hidden></button></header><div class="plot"></div></section>
  <section class="swarm"><header><b>Swarm</b> <small>number: vehicles · line: attraction, gold if it led to a move</small>
    </header><div class="plot"></div></section>
  <section class="convergence"><header><b>Convergence</b> <small><i class="best"></i>best <i class="mean"></i>mean
    <i class="spread"></i>spread <span><i class="known"></i>best known</span></small></header>
    <div class="plot"></div><div class="cursor"></div></section>
  <p class="caption"></p>`;

export class RunView {
  /**
   * @param {PlotlyLibrary} Plotly
   * @param {string} text A `Replay` as JSON. `load` draws it.
   * @param {() => void} redraw
   */
  constructor(Plotly, text, redraw) {
    this.Plotly = Plotly;
    this.redraw = redraw;
    this.text = text;
    this.plans = new Plans(JSON.parse(text));
    this.root = division("run", RUN_VIEW_HTML);
    /** @type {number | null} The member that was clicked. Null follows the brightest. */
    this.picked = null;
    /** @type {Record<string, Plot>} */
    this.plots = {};
    for (const name of ["map", "swarm", "convergence"]) this.plots[name] = find(this.root, `.${name} .plot`);
    /** @type {Record<string, string>} What each plot shows, so that the same is not drawn twice. */
    this.drawn = {};
    find(this.root, ".map button").onclick = () => this.pick(null);
  }

  /** @returns {Replay} */
  get replay() {
    return this.plans.replay;
  }

  /** @param {number | null} member */
  pick(member) {
    this.picked = member === this.picked ? null : member;
    this.redraw();
  }

  /** @param {string} text The first replay, or a live run's next. */
  async load(text) {
    const isNew = !this.plots.map.data;
    if (text !== this.text) this.plans = new Plans(JSON.parse(text));
    else if (!isNew) return;
    this.text = text;
    this.drawn = {};
    for (const [name, plot] of Object.entries(this.plots)) {
      const { data, layout } = this.replay.figures[name];
      // As a live run's axes grow, its moving traces and the viewer's zoom carry over.
      const keep = name !== "convergence" && plot.data?.length === data.length;
      if (keep && name === "map") continue;
      const figure = { data: keep ? plot.data : data, layout: { ...layout, uirevision: 1 }, config: PLOT_CONFIG };
      await this.Plotly.react(plot, figure);
    }
    if (!isNew) return;
    this.plots.swarm.on("plotly_click", ({ points }) => this.pick(points[0].pointNumber));
    this.plots.convergence.on("plotly_relayout", this.redraw);
    this.plots.swarm.on("plotly_relayout", () => {
      delete this.drawn.swarm;
      this.redraw();
    });
  }

  resize() {
    for (const plot of Object.values(this.plots)) fit(this.Plotly, plot);
  }

  dispose() {
    for (const plot of Object.values(this.plots)) this.Plotly.purge(plot);
    this.root.remove();
  }

  /** @param {Frame} frame */
  shownIn(frame) {
    return this.picked !== null && this.picked < frame.plans.length ? this.picked : frame.brightest;
  }

  /** @param {number} position Counts frames. Between two, the swarm glides and the rest shows the later one. */
  momentAt(position) {
    const { frames } = this.replay;
    const index = Math.min(Math.ceil(position), frames.length - 1);
    return { frame: frames[index], before: frames[Math.max(index - 1, 0)], share: Math.min(1 + position - index, 1) };
  }

  /** @param {number} position */
  inheritsAt(position) {
    const { frame } = this.momentAt(position);
    return inheritedLegs(frame, this.shownIn(frame)).length > 0;
  }

  /** @param {number} position */
  draw(position) {
    const moment = this.momentAt(position);
    const { frame, before, share } = moment;
    const member = this.shownIn(frame);
    const [plan, inherited] = [frame.plans[member], inheritedLegs(frame, member)];
    this.describe(frame, member);
    setText(find(this.root, ".caption"), caption(this.plans, frame, before, member, inherited));
    this.moveCursor(before.number + (frame.number - before.number) * share);
    return Promise.all([
      this.update("map", `${plan} ${inherited}`, (plot) => mapTraces(plot, this.plans, plan, inherited)),
      this.update("swarm", `${position} ${member}`, (plot) =>
        swarmTraces(plot, this.replay, moment, member, inherited.length > 0),
      ),
    ]);
  }

  /**
   * @param {string} name
   * @param {string} state Differs whenever the plot must.
   * @param {(plot: Plot) => TraceChanges} changes
   */
  async update(name, state, changes) {
    if (this.drawn[name] === state) return;
    this.drawn[name] = state;
    await changeTraces(this.Plotly, this.plots[name], changes(this.plots[name]));
  }

  /**
   * The cursor is a plain element, since moving a trace would have Plotly work through the whole figure again.
   * @param {number} generation
   */
  moveCursor(generation) {
    const { xaxis, margin } = this.plots.convergence.layout;
    const share = (generation - xaxis.range[0]) / (xaxis.range[1] - xaxis.range[0]);
    const cursor = find(this.root, ".cursor");
    cursor.hidden = share < 0 || share > 1;
    cursor.style.left = `calc(${margin.l}px + ${share} * (100% - ${margin.l + margin.r}px))`;
  }

  /**
   * @param {Frame} frame
   * @param {number} member
   */
  describe(frame, member) {
    const { replay, root } = this;
    /** @type {(selector: string, text: string) => void} */
    const write = (selector, text) => setText(find(root, selector), text);
    const plan = frame.plans[member];
    const [vehicles, distance, record] = [replay.vehicles[plan], replay.distances[plan], replay.bestKnown];
    write(".title b", replay.title);
    write(".vehicles b", `${vehicles}`);
    write(".distance b", `${decimal(distance, 2)} ${replay.units.distance}`);
    find(root, ".gap").hidden = !record;
    find(root, ".convergence header span").hidden = !record;
    if (record) {
      const extra = vehicles - record.vehicles;
      const fleet = `${extra > 0 ? "+" : "−"}${count(Math.abs(extra), "vehicle")}, `;
      write(
        ".gap small",
        `Gap to the best known: ${decimal(record.distance, 2)} with ${count(record.vehicles, "vehicle")}`,
      );
      write(".gap b", `${extra ? fleet : ""}${signed((distance / record.distance - 1) * 100, 2)}%`);
    }
    const last = replay.frames[replay.frames.length - 1].number;
    write(
      ".status small",
      replay.stopReason ? `Ended at generation ${last}, after ${decimal(replay.seconds, 2)} s` : "Live",
    );
    write(".status span", replay.stopReason ? capital(replay.stopReason) : "The search is running");
    write(
      ".map b",
      `Routes of ${replay.member} ${member + 1}${member === frame.brightest ? `, the ${replay.brightest}` : ""}`,
    );
    write(".map button", `Back to the ${replay.brightest}`);
    find(root, ".map button").hidden = this.picked === null;
  }
}
