// Holds a plan that a student builds by hand, and computes its times. The times only guide the student: the server's
// checker scores the entry.

/**
 * The instance. Its lists have an entry for each stop; 0 is the depot. `labels` are the user's text.
 * @typedef {object} HandProblem
 * @property {string} name The name under which the browser stores the draft.
 * @property {number[]} x
 * @property {number[]} y
 * @property {string[]} labels
 * @property {number[]} demand
 * @property {number[]} ready
 * @property {(number | null)[]} due
 * @property {number[]} service
 * @property {number[][]} distance
 * @property {number[][]} time
 * @property {number | null} capacity
 * @property {number | null} fleet The number of vehicles, if it is limited.
 * @property {boolean} clock Whether times are minutes after midnight.
 * @property {string[]} colours
 * @property {number[][]} lastEntry The routes that the student handed in last.
 */
/** @typedef {{stop: number, arrival: number, wait: number, late: number}} HandVisit */
/** @typedef {{visits: HandVisit[], load: number, distance: number, isOverloaded: boolean, isLate: boolean}} HandTrip */
/**
 * The routes and a cursor. The next customer is inserted into the route with the index `route`, at the index `place`.
 * @typedef {{routes: number[][], route: number, place: number}} DraftState
 */

const TOLERANCE = 1e-11; // the same as in the server's checker

/** @type {(value: number, limit: number | null) => number} */
const excess = (value, limit) => (limit !== null && value > limit + TOLERANCE * Math.abs(limit) ? value - limit : 0);

/**
 * Schedule one route. Its last visit is the return to the depot.
 * @param {HandProblem} problem
 * @param {number[]} route
 * @returns {HandTrip}
 */
export function tripOf(problem, route) {
  let [here, clock, distance] = [0, problem.ready[0] + problem.service[0], 0];
  const visits = [...route, 0].map((stop) => {
    const arrival = clock + problem.time[here][stop];
    const start = Math.max(arrival, problem.ready[stop]);
    distance += problem.distance[here][stop];
    [here, clock] = [stop, start + problem.service[stop]];
    return { stop, arrival, wait: start - arrival, late: excess(start, problem.due[stop]) };
  });
  const load = route.reduce((sum, stop) => sum + problem.demand[stop], 0);
  const isLate = visits.some(({ late }) => late > 0);
  return {
    visits,
    load,
    distance: route.length ? distance : 0,
    isOverloaded: excess(load, problem.capacity) > 0,
    isLate,
  };
}

export class Draft {
  /** @param {HandProblem} problem */
  constructor(problem) {
    this.problem = problem;
    /** @type {DraftState[]} The states to which Undo goes back, the latest last. */
    this.earlier = [];
    const routes = this.saved() ?? problem.lastEntry;
    /** @type {DraftState} */
    this.state = { routes: routes.length ? routes : [[]], route: 0, place: 0 };
    this.moveCursor(this.state.routes.length - 1, this.state.routes.at(-1)?.length ?? 0);
  }

  get unplaced() {
    const placed = new Set(this.state.routes.flat());
    return [...this.problem.x.keys()].filter((stop) => stop && !placed.has(stop));
  }

  /** The customer after whom the next one goes in, or 0 for the depot. */
  get selected() {
    const { routes, route, place } = this.state;
    return routes[route][place - 1] ?? 0;
  }

  /**
   * Return whether the current route would keep the rules if this stop were inserted at the cursor.
   * @param {number} stop
   */
  fits(stop) {
    const { routes, route, place } = this.state;
    const trip = tripOf(this.problem, [...routes[route].slice(0, place), stop, ...routes[route].slice(place)]);
    return !trip.isLate && !trip.isOverloaded;
  }

  /**
   * Handle a tap. It inserts a new customer, selects a customer who is on a route, or starts a new route at the depot.
   * @param {number} stop
   */
  tap(stop) {
    const route = this.state.routes.findIndex((stops) => stops.includes(stop));
    if (!stop) this.nextVehicle();
    else if (route >= 0) this.moveCursor(route, this.state.routes[route].indexOf(stop) + 1);
    else this.change((state) => state.routes[state.route].splice(state.place++, 0, stop));
  }

  nextVehicle() {
    if (this.state.routes.at(-1)?.length) this.change((state) => state.routes.push([]));
    this.moveCursor(this.state.routes.length - 1, 0);
  }

  takeOut() {
    if (this.selected) this.change((state) => state.routes[state.route].splice(--state.place, 1));
  }

  clear() {
    this.change((state) => Object.assign(state, { routes: [[]], route: 0, place: 0 }));
  }

  undo() {
    this.state = this.earlier.pop() ?? this.state;
    this.save();
  }

  /**
   * Move the cursor, and remove all empty routes except the cursor's own.
   * @param {number} route
   * @param {number} place
   */
  moveCursor(route, place) {
    const current = this.state.routes[route];
    const routes = this.state.routes.filter((stops) => stops.length || stops === current);
    this.state = { routes, route: routes.indexOf(current), place };
  }

  /** @param {(state: DraftState) => void} edit A change that Undo can take back. */
  change(edit) {
    this.earlier.push(structuredClone(this.state));
    edit(this.state);
    this.save();
  }

  save() {
    try {
      localStorage.setItem(`edfa-draft-${this.problem.name}`, JSON.stringify(this.state.routes));
    } catch {} // if the browser forbids storage, the draft lasts until the page is reloaded
  }

  /** @returns {number[][] | null} */
  saved() {
    try {
      return JSON.parse(localStorage.getItem(`edfa-draft-${this.problem.name}`) ?? "null");
    } catch {
      return null;
    }
  }
}
