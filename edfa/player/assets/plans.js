// Decodes the plans in a replay, and gives the routes, legs and times of each. A plan is known by its number.

/** @import { Leg, Replay, Trip, Visit } from "./types.js" */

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
    this.customers = replay.problem.customers;
    this.stops = new Uint16Array(bytesOf(replay.stops));
    this.routeSizes = new Uint16Array(bytesOf(replay.routeSizes));
    this.arrivals = new Float32Array(bytesOf(replay.arrivals));
    this.departures = new Float32Array(bytesOf(replay.departures));
    this.ends = new Float32Array(bytesOf(replay.ends));
    this.drivers = new Uint16Array(bytesOf(replay.fleet?.drivers ?? ""));
    this.starts = new Float32Array(bytesOf(replay.fleet?.starts ?? ""));
    this.rests = new Float32Array(bytesOf(replay.fleet?.rests ?? ""));
    this.drivenBeforeRests = new Float32Array(bytesOf(replay.fleet?.drivenBeforeRests ?? ""));
    this.firstRoutes = [0];
    for (const [plan, vehicles] of replay.vehicles.entries()) this.firstRoutes.push(this.firstRoutes[plan] + vehicles);
    /** @type {number[]} For each stop, the index of its route in the run's final plan. */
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
    const { vehicles, distances, fleet } = this.replay;
    const [distance, cost] = [distances[plan], fleet?.costs?.[plan]];
    return {
      vehicles: vehicles[plan],
      distance,
      cost: cost === distance ? undefined : cost,
      unserved: fleet?.unserved[plan],
    };
  }

  /** @param {number} plan */
  unservedOf(plan) {
    const end = (plan + 1) * this.customers;
    return this.stops.subarray(end - (this.replay.fleet?.unserved[plan] ?? 0), end);
  }

  /** @param {number} route The route's index among the routes of all plans. */
  vehicleOf(route) {
    return this.replay.fleet?.vehicles[this.drivers[route] - 1] ?? { name: "", start: 0, end: 0 };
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
    for (const [index, route] of this.routesOf(plan).entries()) {
      const { start, end } = this.vehicleOf(this.firstRoutes[plan] + index);
      let here = start;
      for (const stop of route) {
        legs.push(legOf(here, stop));
        here = stop;
      }
      if (end !== null) legs.push(legOf(here, end));
    }
    return legs;
  }

  /**
   * Return the legs that one plan has and another lacks.
   * @param {number} plan
   * @param {number} other
   */
  legsOnlyIn(plan, other) {
    if (plan === other) return [];
    const theirs = new Set(this.legsOf(other));
    return this.legsOf(plan).filter((leg) => !theirs.has(leg));
  }

  /**
   * Return the plan's schedule: a trip for each vehicle, in the order of the vehicles' numbers.
   * @param {number} plan
   */
  tripsOf(plan) {
    if (this.lastTrips.plan === plan) return this.lastTrips.trips;
    const { problem, colours, fleet } = this.replay;
    const [routes, opens] = [this.routesOf(plan), problem.ready[0]];
    const numbers = fleet ? [] : this.numberRoutes(routes);
    /** @type {(stop: number, time: number) => Visit} */
    const atDepot = (stop, time) => ({ stop, arrival: opens + time, start: opens + time, departure: opens + time });
    let at = plan * this.customers;
    const trips = routes.map((route, index) => {
      const calls = Array.from(route, (stop) => {
        const arrival = opens + this.arrivals[at];
        const start = fleet ? opens + this.starts[at] : Math.max(arrival, problem.ready[stop]);
        at++;
        return { stop, arrival, start, departure: start + problem.service[stop] };
      });
      const own = this.firstRoutes[plan] + index;
      const [{ name, start, end }, number] = [this.vehicleOf(own), fleet ? this.drivers[own] : numbers[index] + 1];
      return {
        number,
        title: /\D/.test(name) ? name : `vehicle ${name || number}`,
        colour: colours[(number - 1) % colours.length],
        visits: [
          atDepot(start, this.departures[own]),
          ...calls,
          ...(end === null ? [] : [atDepot(end, this.ends[own])]),
        ],
        calls,
        rest: Array.from(this.rests.subarray(2 * own, 2 * own + 2), (time) => opens + time),
        drivenBeforeRest: this.drivenBeforeRests[own] ?? 0,
      };
    });
    this.lastTrips = { plan, trips: trips.sort((a, b) => a.number - b.number) };
    return trips;
  }

  /**
   * Give each route the number of the final route that it most resembles, so that it keeps its colour between frames.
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
