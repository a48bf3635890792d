// Draws the routes of one plan on a map.

import { timeText } from "../format.js";
/** @import { KeyedPicture, Target, Visit } from "../types.js" */
import { INK } from "../ink.js";
import { between, fillArrowHead, paintStops, paintUnserved, stopText, strokeLegs } from "../paint.js";
import { legOf } from "../plans.js";

const MOST_DIRECTION_MARKS = 60;

/** @type {(visits: Visit[]) => number[]} */
export const legsOfVisits = (visits) => visits.slice(1).map(({ stop }, index) => legOf(visits[index].stop, stop));

/** @type {KeyedPicture} */
export const ROUTES = {
  key: () => [
    { sign: "frame", ink: "strong", text: "depot" },
    { sign: "speck", ink: "blue", text: "customer" },
    { text: "Each colour is the route of one vehicle." },
  ],
  state: ({ plan }) => `routes ${plan}`,

  paint(surface, scene) {
    const { replay, plans, plan } = scene;
    const { pen } = surface;
    const unit = Math.min(surface.unit, surface.width / 300, surface.height / 300); // smaller marks on a small map
    const { problem } = replay;
    const map = surface.project(problem, surface.box, 10 * unit);
    const trips = plans.tripsOf(plan);
    /** @type {string[]} */
    const colours = [];
    /** @type {Target[]} */
    const targets = [{ x: map.x[0], y: map.y[0], reach: 10, text: () => stopText(problem, 0) }];
    for (const { number, title, colour, visits, calls } of trips) {
      // Dashes tell routes apart once the colours are used up, as on the still maps.
      pen.setLineDash(
        [[], [7, 3], [2, 2]][plans.customers > 300 ? 0 : Math.floor((number - 1) / replay.colours.length) % 3],
      );
      strokeLegs(pen, map, legsOfVisits(visits), colour, plans.customers > 300 ? 1 : Math.max(1.6 * unit, 1));
      pen.setLineDash([]);
      // Arrows go on the longest legs, where they hide no customer.
      const legs = visits.slice(1).map(({ stop }, index) => [visits[index].stop, stop]);
      const length = (/** @type {number[]} */ [from, to]) =>
        Math.hypot(map.x[to] - map.x[from], map.y[to] - map.y[from]);
      const most = Math.ceil(Math.min(legs.length / 3, MOST_DIRECTION_MARKS / trips.length));
      for (const [from, to] of legs.sort((a, b) => length(b) - length(a)).slice(0, most)) {
        const tip = [between(map.x[from], map.x[to], 0.6), between(map.y[from], map.y[to], 0.6)];
        fillArrowHead(pen, tip, [map.x[from], map.y[from]], 7 * unit, colour);
      }
      for (const { stop, arrival } of calls) {
        colours[stop] = colour;
        const text = () => `${stopText(problem, stop)}\narrival ${timeText(arrival, problem.clock)}, ${title}`;
        targets.push({ x: map.x[stop], y: map.y[stop], reach: 10, text });
      }
    }
    paintStops(surface, map, plans.customers, 2.8 * unit, (stop) => colours[stop] ?? INK.ground);
    return [...targets, ...paintUnserved(surface, map, scene)];
  },
};
