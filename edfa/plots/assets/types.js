// What `plots/replay` sends, and what the views are given. Plans are numbered, and frames refer to them by number.

/** @import { Panel } from "./panel.js" */
/** @import { Plans } from "./plans.js" */

/** @typedef {{vehicles: number, distance: number, cost?: number, unserved?: number}} Figures */

/**
 * `search/lineage.py` explains each.
 * @typedef {"alone" | "effort" | "choice" | "legs" | "routes" | "crossover" | "plan" | "place" | "unsaid"} Passed
 */

/**
 * One generation. Its lists have an entry for each member of the swarm, except for `moves`.
 * @typedef {object} Frame
 * @property {number} number Of the generation.
 * @property {string} phase
 * @property {number} brightest The best member.
 * @property {Figures} best Of the best plan so far.
 * @property {number[]} plans
 * @property {number[]} parents The member of the frame before that each continues, or -1 if it is new.
 * @property {number[]} x Its place in the Flight view, in legs.
 * @property {number[]} y
 * @property {number} meanApart In legs, over all pairs of members.
 * @property {number} brightestApart The same among the brightest quarter.
 * @property {number[]} hamming The distance to the brightest.
 * @property {number[]} drawnBy The member that each one followed, or -1.
 * @property {number[]} tried Successors.
 * @property {[member: number, passed: Passed, before: number, giver: number][]} moves Those of this very generation.
 *   `before` and `giver` are plans, and the second may be -1.
 */

/**
 * Its lists have an entry for each stop; 0 is the depot, and any others follow the customers. `name`,
 * `labels` and `tooltips` are the user's text.
 * @typedef {object} Problem
 * @property {string} name
 * @property {boolean} clock Times are minutes after midnight.
 * @property {string} distanceUnit
 * @property {number | null} fleet
 * @property {number[]} x
 * @property {number[]} y
 * @property {string[]} labels
 * @property {number} customers
 * @property {string[] | null} tooltips For a real fleet.
 * @property {Record<number, [number, number | null][]>} windows Of the stops that have several.
 * @property {number[]} demand
 * @property {number[]} ready
 * @property {(number | null)[]} due
 * @property {number[]} service
 */

/**
 * What a replay adds for a real fleet. There, a plan's unserved customers follow its routes in `stops`.
 * @typedef {object} Fleet
 * @property {{name: string, start: number, end: number | null}[]} vehicles
 * @property {number[] | null} costs Of each plan, if there are any.
 * @property {number[]} unserved How many, of each plan.
 * @property {string} drivers Base64 of uint16: the number of each route's vehicle.
 * @property {string} starts Of service, like `arrivals`.
 * @property {string} rests Like `departures`, but two for each route: when its break starts and ends.
 * @property {string} drivenBeforeRests Like `departures`: how long it has driven since its last stop when it halts for that.
 */

/**
 * @typedef {object} Replay
 * @property {string} title The algorithm's name.
 * @property {string} member What it calls one of its swarm, such as "firefly".
 * @property {string[]} names Of its members, if they have any. They are users' text.
 * @property {string} brightest What it calls the best of them.
 * @property {boolean} byDistance The objective does not count vehicles.
 * @property {boolean} byCost
 * @property {Fleet | null} fleet
 * @property {string | null} stopReason Null while the run goes on.
 * @property {number} seconds
 * @property {{vehicles?: number, distance: number} | null} bestKnown One for distance alone has no vehicles.
 * @property {Problem} problem
 * @property {string[]} colours Of the routes.
 * @property {Frame[]} frames
 * @property {number | null} kept The plan that the run returned.
 * @property {number[]} vehicles Of each plan.
 * @property {number[]} distances Of each plan.
 * @property {number[]} ranks Each plan's place by the run's objective. The lower, the better.
 * @property {string} stops Base64 of uint16: each plan's customers in driving order.
 * @property {string} routeSizes Base64 of uint16: the number of customers on each route of each plan.
 * @property {string} arrivals Base64 of float32, after the depot opens: one for each entry of `stops`.
 * @property {string} departures The same, from the depot: one for each entry of `routeSizes`.
 * @property {string} ends The same, back at the depot.
 */

/** @typedef {{id: string, replay: string}} Run A run's id, and its `Replay` as JSON. */
/** @typedef {{stop: number, arrival: number, start: number, departure: number}} Visit */
/**
 * It begins with a depot, and ends with one if it returns. `calls` are its visits to customers.
 * @typedef {{number: number, title: string, colour: string, visits: Visit[], calls: Visit[], rest: number[], drivenBeforeRest: number}} Trip
 */
/** @typedef {number} Leg From `plans.js`, which packs its two ends into one number so that sets can hold it. */

/**
 * One moment of a run.
 * @typedef {object} Scene
 * @property {Replay} replay
 * @property {Plans} plans
 * @property {number} index Of the frame.
 * @property {Frame} frame
 * @property {Frame} before The same frame, at the start.
 * @property {number} share How far the glide from `before` to `frame` has come, from 0 to 1.
 * @property {number} member The one that was clicked, or else the brightest.
 * @property {boolean} isPicked It was clicked.
 * @property {number} plan That member's or, at the end, the one that was kept.
 * @property {number} day How much of that plan's day has passed, from 0 to 1.
 * @property {number | null} vehicle The one that was clicked in the Drive view.
 */

/** @typedef {{left: number, top: number, width: number, height: number}} Box In CSS pixels. */
/** @typedef {{x: number[], y: number[]}} Points */

/**
 * Something on a canvas that answers to the pointer.
 * @typedef {{x: number, y: number, reach: number, text: () => string, member?: number, vehicle?: number}} Target
 */

/**
 * @typedef {object} Picture
 * @property {(scene: Scene) => string} state Differs whenever the picture must.
 * @property {(panel: Panel, scene: Scene) => Target[]} paint
 */

/** @typedef {[sign: string, meaning: string]} KeyEntry `sign` is a class in player.css. */

/**
 * One of the pictures that the tabs offer.
 * @typedef {Picture & {label: string, zooms: boolean, headline: (scene: Scene) => string,
 *   key: (scene: Scene) => KeyEntry[]}} View
 */

export {};
