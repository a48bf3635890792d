// The routes, legs and times of a replay's plans.

/** @import { Leg, Replay, Trip } from "./types.js" */

/** @type {(from: number, to: number) => Leg} */
export const legOf = (from, to) => (from << 16) | to;
/** @type {(leg: Leg) => number} */
export const legStart = (leg) => leg >> 16;
/** @type {(leg: Leg) => number} */
export const legEnd = (leg) => leg & 0xffff;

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
    this.customers = replay.problem.x.length - 1;
    this.stops = new Uint16Array(bytesOf(replay.stops));
    this.routeSizes = new Uint16Array(bytesOf(replay.routeSizes));
    this.arrivals = new Float32Array(bytesOf(replay.arrivals));
    this.departures = new Float32Array(bytesOf(replay.departures));
    this.ends = new Float32Array(bytesOf(replay.ends));
    this.firstRoutes = [0];
    for (const [plan, vehicles] of replay.vehicles.entries()) this.firstRoutes.push(this.firstRoutes[plan] + vehicles);
    /** @type {number[]} By stop. */
    this.finalRouteOf = [];
    const last = replay.frames[replay.frames.length - 1];
    for (const [number, route] of this.routesOf(replay.kept ?? last.plans[last.brightest]).entries()) {
      for (const stop of route) this.finalRouteOf[stop] = number;
    }
    /** @type {{plan: number, trips: Trip[]}} */
    this.lastTrips = { plan: -1, trips: [] };
  }

  /** @param {number} plan */
  figuresOf(plan) {
    return { vehicles: this.replay.vehicles[plan], distance: this.replay.distances[plan] };
  }

  /** @param {number} plan */
  routesOf(plan) {
    let at = plan * this.customers;
    return Array.from(this.routeSizes.subarray(this.firstRoutes[plan], this.firstRoutes[plan + 1]), (size) => {
      at += size;
      return this.stops.subarray(at - size, at);
    });
  }

  /**
   * @param {number} plan
   * @returns {Leg[]}
   */
  legsOf(plan) {
    const legs = [];
    for (const route of this.routesOf(plan)) {
      let here = 0;
      for (const stop of route) {
        legs.push(legOf(here, stop));
        here = stop;
      }
      legs.push(legOf(here, 0));
    }
    return legs;
  }

  /**
   * The legs that one plan has and another lacks.
   * @param {number} plan
   * @param {number} other
   */
  legsOnlyIn(plan, other) {
    if (plan === other) return [];
    const theirs = new Set(this.legsOf(other));
    return this.legsOf(plan).filter((leg) => !theirs.has(leg));
  }

  /**
   * The plan's schedule, in the order of the vehicles' numbers.
   * @param {number} plan
   */
  tripsOf(plan) {
    if (this.lastTrips.plan === plan) return this.lastTrips.trips;
    const { problem, colours } = this.replay;
    const [routes, opens] = [this.routesOf(plan), problem.ready[0]];
    const numbers = this.numberRoutes(routes);
    const atDepot = (/** @type {number} */ time) => ({ stop: 0, arrival: time, start: time, departure: time });
    let at = plan * this.customers;
    const trips = routes.map((route, index) => {
      const visits = Array.from(route, (stop) => {
        const arrival = opens + this.arrivals[at++];
        const start = Math.max(arrival, problem.ready[stop]);
        return { stop, arrival, start, departure: start + problem.service[stop] };
      });
      const own = this.firstRoutes[plan] + index;
      return {
        number: numbers[index] + 1,
        colour: colours[numbers[index] % colours.length],
        visits: [atDepot(opens + this.departures[own]), ...visits, atDepot(opens + this.ends[own])],
      };
    });
    this.lastTrips = { plan, trips: trips.sort((a, b) => a.number - b.number) };
    return trips;
  }

  /**
   * Each route takes the number of the final route that it most resembles, so that colours hold still.
   * @param {Uint16Array[]} routes
   */
  numberRoutes(routes) {
    const overlaps = routes.flatMap((route, index) => {
      /** @type {Map<number, number>} */
      const shared = new Map();
      for (const stop of route) shared.set(this.finalRouteOf[stop], (shared.get(this.finalRouteOf[stop]) ?? 0) + 1);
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
