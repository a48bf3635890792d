// The types of the data that `player/replay` sends, and of what the views are given.
// Plans are numbered, and frames refer to them by number. A leg is the drive from one stop to the next.

/** @import { Ink } from "./ink.js" */
/** @import { Plans } from "./plans.js" */
/** @import { Surface } from "./surface.js" */

/** @typedef {{vehicles: number, distance: number, cost?: number, unserved?: number}} Figures */

/**
 * What the objective compares, in this order: the stops left out, the vehicles that count, and the distance or the cost.
 * @typedef {number[]} Rank
 */

/**
 * What passed to a member that moved. `search/lineage.py` explains each value.
 * @typedef {"alone" | "effort" | "choice" | "legs" | "routes" | "crossover" | "plan" | "place" | "unsaid"} Passed
 */

/**
 * One generation. Its lists have an entry for each member of the swarm, except for `moves`.
 * @typedef {object} Frame
 * @property {number} number The number of the generation.
 * @property {number} seconds The time that the run had taken by then.
 * @property {number} successors The number of changed plans that the run had tried by then.
 * @property {string} phase
 * @property {number} brightest The best member.
 * @property {Figures} best The figures of the best plan so far.
 * @property {Rank} bestRank
 * @property {number[]} plans The number of each member's plan.
 * @property {number[]} parents The member of the frame before that each continues, or -1 if it is new.
 * @property {number[]} x Each member's position in the Swarm view, measured in legs.
 * @property {number[]} y
 * @property {number} meanApart The mean number of legs in which two members' plans differ.
 * @property {number} brightestApart That mean among the brightest quarter of the members.
 * @property {number[]} hamming Each member's Hamming distance to the brightest.
 * @property {number[]} drawnBy The member that each one followed, or -1.
 * @property {number[]} tried How many changed plans each member tried.
 * @property {[member: number, passed: Passed, before: number, giver: number][]} moves The moves of this generation.
 *   `before` and `giver` are numbers of plans, and `giver` may be -1.
 */

/**
 * The instance. Its lists have an entry for each stop. Stop 0 is the depot, and further depots follow the customers.
 * `name`, `labels` and `tooltips` are the user's text.
 * @typedef {object} Problem
 * @property {string} name
 * @property {boolean} clock Whether times are minutes after midnight.
 * @property {string} distanceUnit
 * @property {number | null} fleet The number of vehicles, if it is limited.
 * @property {number[]} x
 * @property {number[]} y
 * @property {string[]} labels
 * @property {number} customers
 * @property {string[] | null} tooltips The text for each stop, if the instance has a real fleet.
 * @property {Record<number, [number, number | null][]>} windows The time windows of each stop that has several.
 * @property {number[]} demand
 * @property {number[]} ready
 * @property {(number | null)[]} due
 * @property {number[]} service
 */

/**
 * What a replay adds for a real fleet. There, a plan's unserved customers follow its routes in `stops`.
 * @typedef {object} Fleet
 * @property {{name: string, start: number, end: number | null}[]} vehicles
 * @property {number[] | null} costs The cost of each plan, if the instance has costs.
 * @property {number[]} unserved The number of unserved customers in each plan.
 * @property {string} drivers Base64 of uint16: the number of each route's vehicle.
 * @property {string} starts When each service starts, encoded like `arrivals`.
 * @property {string} rests When each route's break starts and ends, encoded like `departures`.
 * @property {string} drivenBeforeRests How long each vehicle drives from a stop to its break, encoded like `departures`.
 */

/**
 * @typedef {object} Replay
 * @property {string} title The algorithm's name.
 * @property {number} seed
 * @property {string} member The algorithm's word for one member of its swarm, such as "firefly".
 * @property {string[]} names The members' names, if they have any. They are users' text.
 * @property {string} brightest The algorithm's word for the best member.
 * @property {boolean} byDistance Whether the objective does not count vehicles.
 * @property {boolean} byCost
 * @property {Fleet | null} fleet
 * @property {string | null} stopReason Null while the run goes on.
 * @property {boolean} wasStopped Whether the viewer ended the run.
 * @property {number} seconds
 * @property {{vehicles?: number, distance: number} | null} bestKnown A record for distance alone has no vehicles.
 * @property {Problem} problem
 * @property {string[]} colours The colours of the routes.
 * @property {string[]} laneColours
 * @property {Frame[]} frames
 * @property {number | null} kept The plan that the run returned.
 * @property {Rank | null} keptRank
 * @property {number[]} vehicles The number of vehicles in each plan.
 * @property {number[]} distances The distance of each plan.
 * @property {number[]} ranks Each plan's place by the run's objective. The lower, the better.
 * @property {string} stops Base64 of uint16: each plan's customers in driving order.
 * @property {string} routeSizes Base64 of uint16: the number of customers on each route of each plan.
 * @property {string} arrivals Base64 of float32: the arrival at each entry of `stops`, counted from the depot's opening.
 * @property {string} departures When each route leaves the depot, encoded like `arrivals`.
 * @property {string} ends When each route is back at the depot, encoded like `arrivals`.
 */

/** @typedef {{id: string, replay: string}} Run A run's id, and its `Replay` as JSON. */
/** @typedef {{stop: number, arrival: number, start: number, departure: number}} Visit */
/**
 * One vehicle's day. `visits` begin with a depot, and end with one if it returns. `calls` are the visits to customers.
 * @typedef {{number: number, title: string, colour: string, visits: Visit[], calls: Visit[], rest: number[], drivenBeforeRest: number}} Trip
 */
/** @typedef {number} Leg `plans.js` packs a leg's two ends into one number, so that a set can hold it. */

/**
 * One moment of a run.
 * @typedef {object} Scene
 * @property {Replay} replay
 * @property {Plans} plans
 * @property {number} index The index of the frame.
 * @property {Frame} frame
 * @property {Frame} before The previous frame. At the start of the run, it is the same as `frame`.
 * @property {number} share How far the glide from `before` to `frame` has come, from 0 to 1.
 * @property {number} member The member that was clicked, or else the brightest.
 * @property {boolean} isPicked Whether that member was clicked.
 * @property {number} plan That member's plan or, in the last frame, the plan that was kept.
 * @property {number} day How much of that plan's day has passed, from 0 to 1.
 * @property {number | null} vehicle The vehicle that was clicked in the Driving view.
 * @property {Lane} [lane] Only in a race.
 */

/**
 * What a scene knows about the race that it is a part of.
 * @typedef {object} Lane
 * @property {string} colour
 * @property {Scene} rival The leader's scene or, in the leader's own lane, the scene of the second.
 * @property {Scene[]} scenes The scenes of all lanes.
 */

/** @typedef {{left: number, top: number, width: number, height: number}} Box A rectangle in CSS pixels. */
/** @typedef {{x: number[], y: number[]}} Points */

/**
 * A spot on a canvas that has a tooltip and can be clicked, within `reach` pixels of its position.
 * @typedef {{x: number, y: number, reach: number, text: () => string, member?: number, vehicle?: number}} Target
 */

/**
 * @template [Subject=Scene]
 * @typedef {object} Picture
 * @property {(subject: Subject) => string} state Return a text that changes whenever the picture must be painted again.
 * @property {(surface: Surface, subject: Subject) => Target[]} paint
 */

/**
 * One entry of a picture's key. `key.js` draws the signs.
 * @typedef {object} KeyEntry
 * @property {"line" | "hair" | "dots" | "dashes" | "dot" | "speck" | "ring" | "box" | "frame" | "glow"} [sign]
 * @property {Ink} [ink]
 * @property {string} text
 */

/** @typedef {Picture & {key: (scene: Scene) => KeyEntry[]}} KeyedPicture */

/**
 * One of the pictures that the tabs offer. `hint` is the tab's tooltip.
 * @typedef {KeyedPicture & {label: string, hint: string, zooms: boolean, headline: (scene: Scene) => string}} View
 */

export {};
