// Draws the map on which a plan is built by hand.

/** @import { Draft, HandProblem } from "./builder-plan.js" */
import { tripOf } from "./builder-plan.js";
import { svgElement } from "./elements.js";

const MAP_SIZE = 360;
const DOT = 12; // the radius of a customer
const EDGE = DOT + 8;

/**
 * Return each stop's position on the map, and the map's height. The map is true to scale, except that stops which
 * would cover each other are pushed just far enough apart to be tapped.
 * @param {HandProblem} problem
 */
export function placesOf({ x, y }) {
  const [left, top] = [Math.min(...x), Math.max(...y)];
  const [wide, high] = [Math.max(...x) - left, top - Math.min(...y)];
  const scale = (MAP_SIZE - 2 * EDGE) / (Math.max(wide, high) || 1);
  const height = Math.max(high * scale + 2 * EDGE, MAP_SIZE / 2);
  const places = x.map((_, stop) => ({
    x: (x[stop] - left - wide / 2) * scale + MAP_SIZE / 2 + Math.cos(stop) / 100,
    y: (top - y[stop] - high / 2) * scale + height / 2 + Math.sin(stop) / 100,
  }));
  for (let round = 0; round < 200; round++) {
    for (const one of places) {
      for (const other of places) {
        const apart = Math.hypot(one.x - other.x, one.y - other.y);
        const push = apart && apart < 2.3 * DOT ? (2.3 * DOT - apart) / apart / 4 : 0;
        one.x = Math.min(Math.max(one.x + (one.x - other.x) * push, EDGE), MAP_SIZE - EDGE);
        one.y = Math.min(Math.max(one.y + (one.y - other.y) * push, EDGE), height - EDGE);
      }
    }
  }
  return { places, height };
}

/**
 * @param {Draft} draft
 * @param {ReturnType<typeof placesOf>} layout
 */
export function drawMap(draft, { places, height }) {
  const { problem, state } = draft;
  const map = svgElement("svg", {
    viewBox: `0 0 ${MAP_SIZE} ${height}`,
    role: "img",
    "aria-label": "Map of the stops",
  });
  /** @type {Map<number, {colour: string, isLate: boolean}>} */
  const placed = new Map();
  state.routes.forEach((route, number) => {
    const colour = problem.colours[number % problem.colours.length];
    const points = (/** @type {number[]} */ stops) =>
      stops.map((stop) => `${places[stop].x},${places[stop].y}`).join(" ");
    map.append(svgElement("polyline", { points: points([0, ...route]), stroke: colour }));
    map.append(svgElement("polyline", { points: points([...route.slice(-1), 0]), stroke: colour, class: "homeward" }));
    for (const { stop, late } of tripOf(problem, route).visits) placed.set(stop, { colour, isLate: late > 0 });
  });
  places.forEach(({ x, y }, stop) => {
    const visit = stop ? placed.get(stop) : undefined;
    const look = visit ? `placed ${visit.isLate ? "late" : ""}` : stop && !draft.fits(stop) ? "unfit" : "";
    const group = svgElement("g", { "data-stop": stop, class: look, transform: `translate(${x} ${y})` });
    group.append(svgElement("circle", { r: DOT + 5, class: stop === draft.selected ? "reach selected" : "reach" }));
    if (stop) group.append(svgElement("circle", { r: DOT, class: "dot", style: visit ? `fill: ${visit.colour}` : "" }));
    else group.append(svgElement("rect", { x: -DOT, y: -DOT, width: 2 * DOT, height: 2 * DOT, class: "depot" }));
    group.append(svgElement("text", { class: stop ? "" : "depot-sign" }, stop ? problem.labels[stop] : "⌂"));
    map.append(group);
  });
  return map;
}
