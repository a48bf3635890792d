// One run's figures. Python builds them; this fills in the traces that change from frame to frame.

const FLEET_COLOURS = ["#fff3a0", "#ffc24b", "#f0955f", "#c493c9", "#8ea3e0"]; // by vehicles over the fewest
const CONFIG = {
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  doubleClick: "reset",
  showTips: false,
};
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

const LANE_HTML = `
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
  <p class="story"></p>`;

function element(tag, className, html) {
  return Object.assign(document.createElement(tag), { className, innerHTML: html });
}

function fit(Plotly, plot) {
  const drawn = plot.querySelector(".main-svg");
  const differs = (side, length) => Math.abs(drawn.getAttribute(side) - length) > 1;
  if (drawn && plot.offsetParent && (differs("width", plot.clientWidth) || differs("height", plot.clientHeight))) {
    Plotly.Plots.resize(plot);
  }
}

function decode(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Type(bytes.buffer);
}

class Lane {
  constructor(Plotly, redraw) {
    this.Plotly = Plotly;
    this.redraw = redraw;
    this.root = element("div", "lane", LANE_HTML);
    this.picked = null; // the member that was clicked; null follows the brightest
    this.plots = Object.fromEntries(["map", "swarm", "convergence"].map((name) => [name, this.find(`.${name} .plot`)]));
    this.find(".map button").onclick = () => this.pick(null);
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  pick(member) {
    this.picked = member === this.picked ? null : member;
    this.redraw();
  }

  async load(text) {
    if (text === this.text) return;
    const isNew = !this.text;
    const run = JSON.parse(text);
    Object.assign(this, { text, run, drawn: {} });
    this.stops = decode(run.stops, Uint16Array);
    this.routeSizes = decode(run.routeSizes, Uint16Array);
    this.arrivals = decode(run.arrivals, Float32Array);
    this.finalRouteOf = [];
    run.finalRoutes.forEach((route, index) => route.forEach((stop) => (this.finalRouteOf[stop] = index)));
    for (const [name, plot] of Object.entries(this.plots)) {
      const { data, layout } = run.figures[name];
      // As a live run's axes grow, its moving traces and the viewer's zoom carry over.
      const keep = name !== "convergence" && plot.data?.length === data.length;
      if (keep && name === "map") continue;
      await this.Plotly.react(plot, keep ? plot.data : data, { ...layout, uirevision: 1 }, CONFIG);
    }
    if (!isNew) return;
    this.plots.swarm.on("plotly_click", ({ points }) => this.pick(points[0].pointNumber));
    this.plots.convergence.on("plotly_relayout", this.redraw);
    this.plots.swarm.on("plotly_relayout", () => {
      this.drawn.swarm = null;
      this.redraw();
    });
  }

  resize() {
    for (const plot of Object.values(this.plots)) fit(this.Plotly, plot);
  }

  dispose() {
    Object.values(this.plots).forEach((plot) => this.Plotly.purge(plot));
    this.root.remove();
  }

  shownIn(frame) {
    return this.picked !== null && this.picked < frame.plans.length ? this.picked : frame.brightest;
  }

  frameAt(position) {
    return Math.min(Math.ceil(position), this.run.frames.length - 1);
  }

  inheritsAt(position) {
    const frame = this.run.frames[this.frameAt(position)];
    return this.inheritedLegs(frame, this.shownIn(frame)).length > 0;
  }

  // `position` counts frames. Between two, the swarm glides and the rest shows the frame that it nears.
  draw(position) {
    const { frames } = this.run;
    const index = this.frameAt(position);
    const [frame, before] = [frames[index], frames[Math.max(index - 1, 0)]];
    const member = this.shownIn(frame);
    const inherited = this.inheritedLegs(frame, member);
    this.describe(frame, before, member, inherited);
    const share = Math.min(1 + position - index, 1);
    this.moveCursor(before.number + (frame.number - before.number) * share);
    return Promise.all([
      this.update("map", `${frame.plans[member]} ${inherited}`, () => this.mapTraces(frame.plans[member], inherited)),
      this.update("swarm", `${position} ${member}`, () => this.swarmTraces(frame, before, member, share)),
    ]);
  }

  // A plain element, since moving a trace would have Plotly work through the whole figure again.
  moveCursor(generation) {
    const { xaxis, margin } = this.plots.convergence.layout;
    const share = (generation - xaxis.range[0]) / (xaxis.range[1] - xaxis.range[0]);
    const cursor = this.find(".cursor");
    cursor.hidden = share < 0 || share > 1;
    cursor.style.left = `calc(${margin.l}px + ${share} * (100% - ${margin.l + margin.r}px))`;
  }

  // `make` gives, by trace name, the changes for the traces of that name.
  update(name, state, make) {
    const plot = this.plots[name];
    if (this.drawn[name] === state) return null;
    this.drawn[name] = state;
    const changes = make();
    const traces = plot.data.flatMap((trace, index) => (trace.name in changes ? [index] : []));
    const data = traces.map((index) => changes[plot.data[index].name].shift());
    // Plotly leaves an emptied trace's last drawing in place, but clears one that holds a gap.
    for (const change of data) if (change.x?.length === 0) Object.assign(change, { x: [null], y: [null] });
    return this.Plotly.animate(plot, { data, traces }, AT_ONCE).catch(() => {}); // rejects if overtaken
  }

  routesOf(plan) {
    const first = this.run.vehicles.slice(0, plan).reduce((sum, vehicles) => sum + vehicles, 0);
    let at = plan * (this.run.x.length - 1);
    const visit = () => ({ stop: this.stops[at], arrival: this.run.opens + this.arrivals[at++] });
    const sizes = [...this.routeSizes.subarray(first, first + this.run.vehicles[plan])];
    return sizes.map((length) => Array.from({ length }, visit));
  }

  // Each route takes the number of the final route that it most resembles, so colours hold still.
  numberRoutes(routes) {
    const overlaps = routes.flatMap((route, index) => {
      const shared = new Map();
      for (const { stop } of route) shared.set(this.finalRouteOf[stop], (shared.get(this.finalRouteOf[stop]) ?? 0) + 1);
      return [...shared].map(([number, stops]) => ({ index, number, stops }));
    });
    const numbers = routes.map(() => null);
    const taken = new Set();
    const give = (index, number) => taken.add((numbers[index] = number));
    for (const { index, number } of overlaps.sort((a, b) => b.stops - a.stops)) {
      if (numbers[index] === null && !taken.has(number)) give(index, number);
    }
    let free = 0;
    numbers.forEach((number, index) => {
      while (taken.has(free)) free++;
      if (number === null) give(index, free);
    });
    return numbers;
  }

  inheritedLegs({ inherited }, member) {
    return inherited.filter(([heir]) => heir === member).map((row) => row.slice(1));
  }

  legacy(plan, inherited) {
    const left = new Set(inherited.map(([from]) => from));
    const whole = this.routesOf(plan).filter((route) => route.every(({ stop }) => left.has(stop)));
    const legs = whole.reduce((rest, route) => rest - route.length - 1, inherited.length);
    return [whole.length && count(whole.length, "whole route"), legs > 0 && count(legs, "leg")].filter(Boolean).join(" and ");
  }

  mapTraces(plan, inherited) {
    const { x, y, labels } = this.run;
    const styles = this.plots.map.data.filter((trace) => trace.name === "route");
    const [halo, ...lines] = [null, ...styles].map(() => ({ x: [], y: [] }));
    const extend = (line, stops) => {
      line.x.push(x[0], ...stops.map((stop) => x[stop]), x[0], null);
      line.y.push(y[0], ...stops.map((stop) => y[stop]), y[0], null);
    };
    const arrows = { x: [], y: [], "marker.angle": [], "marker.color": [] };
    const customers = { x: x.slice(1), y: y.slice(1), hovertext: [], "marker.color": [] };
    const routes = this.routesOf(plan);
    const numbers = this.numberRoutes(routes);
    routes.forEach((route, index) => {
      const style = numbers[index] % styles.length;
      const stops = route.map(({ stop }) => stop);
      extend(lines[style], stops);
      for (const { stop, arrival } of route) {
        customers["marker.color"][stop - 1] = styles[style].line.color;
        customers.hovertext[stop - 1] = `${labels[stop]}<br>arrival ${this.time(arrival)}, vehicle ${numbers[index] + 1}`;
      }
      // Arrows go on the longest legs, where they hide no customer.
      const legs = [0, ...stops].map((from, leg) => [from, stops[leg] ?? 0]);
      const length = ([from, to]) => Math.hypot(x[to] - x[from], y[to] - y[from]);
      const most = Math.ceil(Math.min(legs.length / 3, 60 / routes.length));
      for (const [from, to] of legs.sort((a, b) => length(b) - length(a)).slice(0, most)) {
        arrows.x.push(0.45 * x[from] + 0.55 * x[to]);
        arrows.y.push(0.45 * y[from] + 0.55 * y[to]);
        arrows["marker.angle"].push((Math.atan2(x[to] - x[from], y[to] - y[from]) * 180) / Math.PI);
        arrows["marker.color"].push(styles[style].line.color);
      }
    });
    for (const [from, to] of inherited) {
      halo.x.push(x[from], x[to], null);
      halo.y.push(y[from], y[to], null);
    }
    return { inherited: [halo], route: lines, arrows: [arrows], customers: [customers], depot: [{ hovertext: [labels[0]] }] };
  }

  swarmTraces(frame, before, shown, share) {
    const { distances, vehicles, member, apartScale, ceiling } = this.run;
    const glide = (from, to) => (Number.isFinite(from) ? from + (to - from) * share : to);
    const x = frame.apart.map((apart, i) => glide(apartScale[before.apart[i]], apartScale[apart]));
    const y = frame.plans.map((plan, i) => Math.min(glide(distances[before.plans[i]], distances[plan]), ceiling));
    const fleets = frame.plans.map((plan) => vehicles[plan]);
    const counted = frame.plans.map((plan) => this.run.countedVehicles[plan]);
    const fewest = Math.min(...counted);
    const levels = counted.map((fleet) => Math.min(fleet - fewest, FLEET_COLOURS.length - 1));
    const colours = levels.map((level) => FLEET_COLOURS[level]);
    const [pull, gain] = [{ x: [], y: [] }, { x: [], y: [] }];
    frame.drawnBy.forEach((leader, i) => {
      if (leader < 0) return;
      const line = frame.plans[i] === before.plans[i] ? pull : gain;
      line.x.push(x[i], x[leader], null);
      line.y.push(y[i], y[leader], null);
    });
    const hovertext = frame.plans.map(
      (plan, i) =>
        `<b>${capital(member)} ${i + 1}</b><br>${count(fleets[i], "vehicle")}, ${decimal(distances[plan], 2)}<br>Click for its routes`,
    );
    // Plotly draws all numbers above all points, so a covered point's number is left out.
    const { layout, clientWidth, clientHeight } = this.plots.swarm;
    const pixels = ({ range }, length) => (length - 55) / (range[1] - range[0]);
    const [wide, high] = [pixels(layout.xaxis, clientWidth), pixels(layout.yaxis, clientHeight)];
    const covered = (i) => x.some((_, j) => j > i && Math.hypot((x[j] - x[i]) * wide, (y[j] - y[i]) * high) < 10);
    const sizes = levels.map((level, i) => (i === frame.brightest ? 50 : 32 - 3 * level));
    const donor = this.inheritedLegs(frame, shown).length ? [frame.drawnBy[shown]] : [];
    return {
      donor: [{ x: donor.map((i) => x[i]), y: donor.map((i) => y[i]), text: donor.map((i) => `${member} ${i + 1}`) }],
      pull: [pull],
      gain: [gain],
      glow: [{ x, y, "marker.color": colours, "marker.size": sizes }],
      members: [{ x, y, text: fleets.map((fleet, i) => (covered(i) ? "" : `${fleet}`)), hovertext, "marker.color": colours }],
      shown: [{ x: [x[shown]], y: [y[shown]] }],
    };
  }

  describe(frame, before, member, inherited) {
    const { run } = this;
    const write = (selector, text) => {
      const target = this.find(selector);
      if (target.textContent !== `${text}`) target.textContent = text;
    };
    const plan = frame.plans[member];
    const [vehicles, distance, record] = [run.vehicles[plan], run.distances[plan], run.bestKnown];
    write(".title b", run.title);
    write(".vehicles b", vehicles);
    write(".distance b", `${decimal(distance, 2)} ${run.units.distance}`);
    this.find(".gap").hidden = this.find(".convergence header span").hidden = !record;
    if (record) {
      const extra = vehicles - record.vehicles;
      const fleet = extra ? `${extra > 0 ? "+" : "−"}${count(Math.abs(extra), "vehicle")}, ` : "";
      write(".gap small", `Gap to the best known: ${decimal(record.distance, 2)} with ${count(record.vehicles, "vehicle")}`);
      write(".gap b", `${fleet}${signed((distance / record.distance - 1) * 100, 2)}%`);
    }
    const last = run.frames.at(-1).number;
    write(".status small", run.stopReason ? `Ended at generation ${last}, after ${decimal(run.seconds, 2)} s` : "Live");
    write(".status span", run.stopReason ? capital(run.stopReason) : "The search is running");
    write(".map b", `Routes of ${run.member} ${member + 1}${member === frame.brightest ? `, the ${run.brightest}` : ""}`);
    write(".map button", `Back to the ${run.brightest}`);
    this.find(".map button").hidden = this.picked === null;
    write(".story", story(run, frame, before, member, this.legacy(plan, inherited)));
  }

  time(value) {
    if (!this.run.units.clock) return decimal(value, 1);
    const minutes = Math.round(value);
    return `${Math.floor(minutes / 60) % 24}:${String(minutes % 60).padStart(2, "0")}`;
  }
}
