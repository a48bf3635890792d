// The routes of a replay's plans.

/** @import { Frame, Leg, Replay, Visit } from "./types.js" */

/** @param {string} base64 */
function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

export class Plans {
  /** @param {Replay} replay */
  constructor(replay) {
    this.replay = replay;
    this.stops = new Uint16Array(bytesOf(replay.stops));
    this.routeSizes = new Uint16Array(bytesOf(replay.routeSizes));
    this.arrivals = new Float32Array(bytesOf(replay.arrivals));
    this.firstRoutes = [0];
    for (const [plan, vehicles] of replay.vehicles.entries()) this.firstRoutes.push(this.firstRoutes[plan] + vehicles);
    /** @type {number[]} By stop. */
    this.finalRouteOf = [];
    for (const [number, route] of replay.finalRoutes.entries()) {
      for (const stop of route) this.finalRouteOf[stop] = number;
    }
  }

  /**
   * @param {number} plan
   * @returns {Visit[][]}
   */
  routesOf(plan) {
    let at = plan * (this.replay.x.length - 1);
    const nextVisit = () => ({ stop: this.stops[at], arrival: this.replay.opens + this.arrivals[at++] });
    const sizes = this.routeSizes.subarray(this.firstRoutes[plan], this.firstRoutes[plan + 1]);
    return Array.from(sizes, (length) => Array.from({ length }, nextVisit));
  }

  /**
   * Each route takes the number of the final route that it most resembles, so that colours hold still.
   * @param {Visit[][]} routes
   */
  numberRoutes(routes) {
    const overlaps = routes.flatMap((route, index) => {
      /** @type {Map<number, number>} */
      const shared = new Map();
      for (const { stop } of route) shared.set(this.finalRouteOf[stop], (shared.get(this.finalRouteOf[stop]) ?? 0) + 1);
      return [...shared].map(([number, stops]) => ({ index, number, stops }));
    });
    const numbers = routes.map(() => -1);
    const taken = new Set();
    for (const { index, number } of overlaps.sort((a, b) => b.stops - a.stops)) {
      if (numbers[index] >= 0 || taken.has(number)) continue;
      numbers[index] = number;
      taken.add(number);
    }
    let free = 0;
    return numbers.map((number) => {
      while (taken.has(free)) free++;
      return number >= 0 ? number : free++;
    });
  }
}

/**
 * @param {Frame} frame
 * @param {number} member
 * @returns {Leg[]}
 */
export function inheritedLegs(frame, member) {
  return frame.inherited.filter(([heir]) => heir === member).map(([, from, to]) => [from, to]);
}
