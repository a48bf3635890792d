// Draws the day's map, with routes, numbered stops, and as many names as there is room for.

/** @import { Recipe } from "../elements.js" */
/** @import { MapView, Point } from "./types.js" */
import { button, element, fill, svgElement, updateChildren } from "../elements.js";

const RADIUS = 9;
const TILE = 256;
const MOST_NAMED = 400; // with more stops in sight, only the important ones get a name
const MOST_URGENT = 6; // this many chosen or faulty stops get a name even where there is no room
const LETTER = 6.2; // the mean width of a letter, in pixels

/** @typedef {[number, number, number, number]} Box Left, top, right and bottom. */

/** @type {(one: Box, other: Box) => boolean} */
const overlaps = (one, other) => one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];

export class DayMap {
  /** @param {(point: Point) => void} onClick It is called for a click on the map that hits no stop. */
  constructor(onClick) {
    this.svg = svgElement("svg", { role: "img", "aria-label": "Map of the stops" });
    this.tiles = svgElement("g", {});
    this.marks = svgElement("g", {});
    this.svg.append(this.tiles, this.marks);
    this.streets = element("input", { type: "checkbox", change: () => this.draw() });
    this.credit = element("div", { class: "credit" });
    const zooming = element(
      "div",
      { class: "zooming" },
      button("+", () => this.zoom(1.6), { "aria-label": "Zoom in" }),
      button("−", () => this.zoom(1 / 1.6), { "aria-label": "Zoom out" }),
      button("All", () => this.fit(), { "aria-label": "Show all stops" }),
    );
    this.root = element("div", { class: "map" }, this.svg, zooming, this.credit);
    /** @type {MapView | null} */
    this.view = null;
    /** @type {Point | null} The position of the order that is being added. */
    this.pin = null;
    this.centre = [0, 0];
    this.scale = 1;
    this.isFitted = true;
    this.listen(onClick);
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.draw())).observe(this.root);
  }

  /** @param {MapView} view */
  show(view) {
    const { tileHost } = view.data;
    if (!this.view && tileHost) {
      const title = `Your browser then asks ${tileHost} for map images of this area.`;
      const link = { href: "https://www.openstreetmap.org/copyright", target: "_blank", rel: "noreferrer" };
      fill(
        this.credit,
        element("label", { title }, this.streets, ` Streets, from ${tileHost}`),
        element("a", link, "© OpenStreetMap contributors"),
      );
    }
    this.view = view;
    if (this.isFitted) this.fit();
    else this.draw();
  }

  /** @param {(point: Point) => void} onClick */
  listen(onClick) {
    this.svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(Math.min(event.deltaY, 200), -200) / 400), this.pixelOf(event));
    });
    this.svg.addEventListener("pointerdown", (down) => {
      if (down.button || /** @type {Element} */ (down.target).closest("[data-key]")) return;
      const [centre, ended] = [this.centre, new AbortController()];
      let hasMoved = false;
      const move = (/** @type {PointerEvent} */ event) => {
        const way = [event.clientX - down.clientX, event.clientY - down.clientY];
        hasMoved ||= Math.hypot(...way) > 5;
        if (!hasMoved || (this.isFitted && event.pointerType === "touch")) return;
        this.centre = centre.map((value, axis) => value - way[axis] / this.scale);
        this.isFitted = false;
        this.draw();
      };
      const end = (/** @type {PointerEvent} */ event) => {
        ended.abort();
        if (!hasMoved && event.type === "pointerup") onClick(this.pointAt(this.pixelOf(event)));
      };
      addEventListener("pointermove", move, ended);
      addEventListener("pointerup", end, ended);
      addEventListener("pointercancel", end, ended);
    });
  }

  /** @param {MouseEvent} event */
  pixelOf(event) {
    const { left, top } = this.root.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  get size() {
    return [this.root.clientWidth, this.root.clientHeight];
  }

  /**
   * Project a point onto the map's plane. Longitude and latitude go into Mercator's square from 0 to 1, like street tiles.
   * @param {Point} point
   */
  project([x, y]) {
    if (!this.view?.data.tileHost) return [x, -y];
    const depot = (this.view.data.depots[0] ?? this.view.data.stops[0]).point[0];
    const east = depot + ((((x - depot + 180) % 360) + 360) % 360) - 180;
    const north = (Math.max(Math.min(y, 85), -85) * Math.PI) / 180;
    return [east / 360 + 0.5, 0.5 - Math.asinh(Math.tan(north)) / (2 * Math.PI)];
  }

  /** @param {number[]} pixel It is converted to a position on the map's plane. */
  unscaled(pixel) {
    const { size } = this;
    return pixel.map((value, axis) => this.centre[axis] + (value - size[axis] / 2) / this.scale);
  }

  /** @type {(pixel: number[]) => Point} Return the point that a pixel shows, in the day's own coordinates. */
  pointAt(pixel) {
    const [x, y] = this.unscaled(pixel);
    if (!this.view?.data.tileHost) return [x, -y];
    return [(((x % 1) + 1) % 1) * 360 - 180, (Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) * 180) / Math.PI];
  }

  /** Zoom and centre the map so that it shows all stops. */
  fit() {
    if (!this.view) return;
    const { depots, stops, tileHost } = this.view.data;
    const points = [...depots, ...stops.filter(({ isAway }) => !isAway)].map(({ point }) => this.project(point));
    const spans = [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...points.map((one) => one[axis]))));
    const room = this.size.map((length, axis) => Math.max(length - (axis ? 110 : 70), 50)); // leaves room for the buttons
    const least = tileHost ? 2e-5 : 1e-6;
    this.centre = spans.map(([low, high]) => (low + high) / 2);
    this.scale = Math.min(...spans.map(([low, high], axis) => room[axis] / Math.max(high - low, least)));
    this.isFitted = true;
    this.draw();
  }

  /**
   * @param {number} factor
   * @param {number[]} pixel The point at this pixel stays in its place.
   */
  zoom(factor, pixel = this.size.map((length) => length / 2)) {
    const fixed = this.unscaled(pixel);
    this.centre = this.centre.map((value, axis) => fixed[axis] + (value - fixed[axis]) / factor);
    this.scale *= factor;
    this.isFitted = false;
    this.draw();
  }

  draw() {
    const { view, size } = this;
    if (!view || !size[0]) return;
    /** @type {(point: Point) => number[]} */
    const at = (point) =>
      this.project(point).map((one, axis) => (one - this.centre[axis]) * this.scale + size[axis] / 2);
    const inFront = view.chosen.vehicle ?? view.places.get(view.chosen.key ?? -1)?.vehicle.name;
    /** @type {Recipe[]} */
    const lines = view.data.vehicles.map(({ trip, colour, name }) => {
      const look = inFront === undefined ? "" : name === inFront ? "front" : "behind";
      const line = { points: trip?.path.map(at).join(" ") ?? "", stroke: colour, class: look };
      return [line, () => svgElement("polyline", line)];
    });
    /** @type {Recipe[]} */
    const depots = view.data.depots.map(({ point, label }) => [[label, at(point)], () => depotMark(label, at(point))]);
    const pin = this.pin && { class: "new", r: RADIUS, transform: `translate(${at(this.pin)})` };
    const marks = [...lines, ...stopMarks(view, at, size, inFront), ...depots];
    updateChildren(this.marks, pin ? [...marks, [pin, () => svgElement("circle", pin)]] : marks);
    this.root.classList.toggle("zoomed", !this.isFitted);
    this.root.classList.toggle("streets", this.streets.checked);
    this.drawTiles();
  }

  drawTiles() {
    if (!this.streets.checked) return fill(this.tiles);
    const level = Math.max(Math.min(Math.round(Math.log2(this.scale / TILE)), 19), 0);
    const [across, corner] = [2 ** level, this.unscaled([0, 0])];
    const side = this.scale / across;
    const [first, last] = [corner, this.unscaled(this.size)].map((one) => one.map((at) => Math.floor(at * across)));
    const known = new Map([...this.tiles.children].map((tile) => [tile.getAttribute("data-tile"), tile]));
    const tiles = [];
    for (let x = first[0]; x <= Math.min(last[0], first[0] + 12); x++) {
      for (let y = Math.max(first[1], 0); y <= Math.min(last[1], across - 1); y++) {
        const href = `https://${this.view?.data.tileHost}/${level}/${((x % across) + across) % across}/${y}.png`;
        const tile =
          known.get(`${level} ${x} ${y}`) ?? svgElement("image", { href, "data-tile": `${level} ${x} ${y}` });
        const box = { x: x * side - corner[0] * this.scale, y: y * side - corner[1] * this.scale };
        for (const [name, value] of Object.entries({ ...box, width: side + 0.5, height: side + 0.5 }))
          tile.setAttribute(name, `${value}`);
        tiles.push(tile);
      }
    }
    fill(this.tiles, ...tiles);
  }
}

/**
 * Return the dots and names of the stops. If two stops would cover each other, the more important stop gets its number
 * and its name, and the other stop gets a small dot.
 * @param {MapView} view
 * @param {(point: Point) => number[]} at
 * @param {number[]} size
 * @param {string | undefined} inFront The chosen vehicle.
 */
function stopMarks({ data, places, chosen }, at, size, inFront) {
  const marks = data.stops
    .map((stop) => {
      // A stop that lies far away, as in another country, is drawn at the edge of the map.
      const inSight = (/** @type {number} */ value, /** @type {number} */ axis) =>
        stop.isAway ? Math.max(Math.min(value, size[axis] - 14), axis ? 55 : 14) : value;
      const [place, [x, y]] = [places.get(stop.key), at(stop.point).map(inSight)];
      const isUrgent = !place || place.visit.isFaulty || stop.doubt !== "";
      const ranks = [stop.key === chosen.key, isUrgent, place?.vehicle.name === inFront, true];
      return { stop, place, x, y, rank: ranks.indexOf(true), isLarge: false };
    })
    .filter(({ x, y }) => x > -20 && y > -20 && x < size[0] + 20 && y < size[1] + 20)
    .sort((one, other) => one.rank - other.rank);
  const named = marks.filter(({ rank }, index) => (rank < 3 || marks.length <= MOST_NAMED) && index < MOST_NAMED);
  /** @type {Box[]} */
  const taken = [];
  /** @type {(box: Box) => boolean} */
  const claim = (box) => !taken.some((other) => overlaps(box, other)) && taken.push(box) > 0;
  for (const one of named) one.isLarge = claim([one.x - 7, one.y - 7, one.x + 7, one.y + 7]);
  const names = named.flatMap(({ stop, x, y, rank }, index) => {
    const beyond = stop.isAway && `${at(stop.point)}` !== `${[x, y]}` ? ", outside the map" : "";
    const text = (stop.name.length > 22 ? `${stop.name.slice(0, 21)}…` : stop.name) + beyond;
    const width = text.length * LETTER;
    const sides = [x + RADIUS + 2, x - RADIUS - 2 - width].filter((left) => left > 0 && left + width < size[0]);
    const box = (/** @type {number} */ left) => /** @type {Box} */ ([left, y - 7, left + width, y + 7]);
    const isAlwaysNamed = rank < 2 && index < MOST_URGENT; // so that a neighbour's name is not mistaken for this stop's
    const left = sides.find((one) => claim(box(one))) ?? (isAlwaysNamed ? sides[0] : undefined);
    if (left === undefined) return [];
    taken.push(box(left));
    const anchor = left > x ? { x: left, "text-anchor": "start" } : { x: left + width, "text-anchor": "end" };
    const name = { class: isAlwaysNamed ? "name chosen" : "name", y, ...anchor };
    return [/** @type {Recipe} */ ([[name, text], () => svgElement("text", name, text)])];
  });
  marks.sort((one, other) => Number(one.isLarge) - Number(other.isLarge) || other.rank - one.rank);
  /** @type {Recipe[]} */
  const dots = marks.map(({ stop, place, x, y, rank, isLarge }) => {
    const looks = [
      "stop",
      !rank && "chosen",
      !place && "unserved",
      place?.visit.isFaulty && "faulty",
      stop.doubt && "doubtful",
    ];
    if (rank === 3 && inFront !== undefined) looks.push("behind");
    const whole = { "data-key": stop.key, class: looks.filter(Boolean).join(" "), transform: `translate(${x} ${y})` };
    const circle = { r: isLarge ? RADIUS : 4.5, fill: place?.vehicle.colour ?? "#fff" };
    const number = isLarge ? `${place?.number ?? "!"}` : "";
    return [[whole, circle, number, stop.label], () => mark(whole, stop.label, svgElement("circle", circle), number)];
  });
  return [...dots, ...names];
}

/** @type {(label: string, pixel: number[]) => SVGElement} */
const depotMark = (label, pixel) =>
  mark(
    { class: "depot", transform: `translate(${pixel})` },
    label,
    svgElement("rect", { x: -9, y: -9, width: 18, height: 18 }),
    "⌂",
  );

/** @type {(attributes: Record<string, string | number>, label: string, outline: SVGElement, sign: string) => SVGElement} */
function mark(attributes, label, outline, sign) {
  const group = svgElement("g", attributes);
  fill(group, svgElement("title", {}, label), outline, sign && svgElement("text", {}, sign));
  return group;
}
