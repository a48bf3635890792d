// What `replay.py` sends. Plans are numbered, and a frame refers to them by those numbers.

/**
 * One generation. Its lists have an entry for each member of the swarm.
 * @typedef {object} Frame
 * @property {number} number Of the generation.
 * @property {number} brightest The best member.
 * @property {number[]} plans
 * @property {number[]} apart The distance to the brightest, in legs or in Hamming's positions.
 * @property {number[]} drawnBy The member that each one followed, or -1.
 * @property {number[]} tried Successors.
 * @property {[member: number, from: number, to: number][]} inherited A row for each leg that a member took.
 */

/**
 * @typedef {object} Replay
 * @property {string} title The algorithm's name.
 * @property {string} member What it calls one of its swarm, such as "firefly".
 * @property {string} brightest What it calls the best of them.
 * @property {string | null} stopReason Null while the run goes on.
 * @property {number} seconds
 * @property {{vehicles: number, distance: number} | null} bestKnown
 * @property {{clock: boolean, distance: string}} units
 * @property {number[]} x Of each stop; 0 is the depot.
 * @property {number[]} y
 * @property {string[]} labels Each stop's hover text, in which the user's own text is escaped.
 * @property {number[]} apartScale Where each value of `Frame.apart` lies on the swarm's axis.
 * @property {number} ceiling The longest distance on the swarm's other axis.
 * @property {Frame[]} frames
 * @property {string} stops Base64 of uint16: each plan's customers in driving order.
 * @property {string} routeSizes Base64 of uint16: the number of customers on each route of each plan.
 * @property {string} arrivals Base64 of float32: for each entry of `stops`, the arrival after `opens`.
 * @property {number} opens When the depot does.
 * @property {number[]} vehicles Of each plan.
 * @property {number[]} distances Of each plan.
 * @property {number[]} countedVehicles Of each plan, as the run's objective counts them.
 * @property {number[]} ranks Each plan's place by the run's objective. The lower, the better.
 * @property {number[][]} finalRoutes
 * @property {Record<string, Figure>} figures
 */

/** @typedef {{id: string, replay: string}} Run A run's id, and its `Replay` as JSON. */
/** @typedef {{stop: number, arrival: number}} Visit */
/** @typedef {[from: number, to: number]} Leg */

// As much of Plotly as is used here.

/** @typedef {Record<string, any>} Attributes Of a trace or a layout. */
/** @typedef {{data: Attributes[], layout: Attributes}} Figure */
/** @typedef {Record<string, Attributes[]>} TraceChanges By name, a change for each trace of that name. */
/** @typedef {{points: {pointNumber: number, customdata: unknown}[]}} PlotEvent */
/** @typedef {HTMLElement & Figure & {on(event: string, listener: (event: PlotEvent) => void): void}} Plot */

/**
 * @typedef {object} PlotlyLibrary
 * @property {(plot: Plot, figure: Attributes) => Promise<void>} react
 * @property {(plot: Plot, figure: Attributes) => Promise<void>} newPlot
 * @property {(plot: Plot, frame: Attributes | null, options: Attributes) => Promise<void>} animate
 * @property {(plot: Plot) => void} purge
 * @property {{resize(plot: Plot): void}} Plots
 */

export {};
