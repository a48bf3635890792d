// The types of the data that `ui/planner/board_data.py` sends, and of the board's own state.
// A stop is identified by its key, and a vehicle by its name.

/** @typedef {[number, number]} Point Longitude and latitude, or x and y. */

/**
 * @typedef {object} DayStop
 * @property {number} key
 * @property {string} label Its id and its name.
 * @property {string} name
 * @property {string} facts Its demand, time window and so on, as text.
 * @property {string} details The text of the planner's own columns.
 * @property {boolean} isPinned
 * @property {string | null} reason Why it is not served, if it is not.
 * @property {boolean} isBeyondSearch Whether no search can serve it as the day stands.
 * @property {Point} point
 * @property {string} doubt Why its position may be wrong, or an empty text.
 * @property {boolean} isAway Whether it may lie too far away for the map to hold it.
 */

/** @typedef {{key: number, arrival: number, start: number, departure: number, isDone: boolean, isFaulty: boolean, tight: string}} DayVisit */
/** @typedef {{departure: number, end: number, rest: [number, number] | null, visits: DayVisit[], path: Point[]}} DayTrip */

/**
 * @typedef {object} DayVehicle
 * @property {string} name
 * @property {string} title
 * @property {string} driver
 * @property {string} colour
 * @property {boolean} isLocked
 * @property {boolean} isOut
 * @property {boolean} isClosed Whether its route cannot change.
 * @property {number | null} shiftEnd
 * @property {string} facts
 * @property {string} load
 * @property {DayTrip | null} trip
 * @property {string[]} faults
 * @property {string[]} remarks
 */

/** @typedef {{vehicle: string, after: number, text: string, extra: string, remark: string, faults: string[]}} DayOffer */

/**
 * @typedef {object} DayData
 * @property {string} day
 * @property {number} revision
 * @property {boolean} isClock
 * @property {string | null} tileHost The server of street maps, if the day has longitudes and latitudes.
 * @property {number | null} now The time of day, if the day has begun.
 * @property {{text: string, look: string}[]} head What is not served or is broken, and then the plan's figures.
 * @property {{label: string, reason: string}[]} leftOut The orders that have no position, and so are no stops.
 * @property {{label: string, point: Point}[]} depots
 * @property {DayStop[]} stops
 * @property {DayVehicle[]} vehicles
 * @property {{key: number, label: string}[]} cancelled
 * @property {string[]} supposed The assumptions of an adopted what-if, such as wider windows.
 * @property {string[]} news The last step, and then what it changed.
 * @property {string} printAgain Says which drivers' printed sheets are out of date.
 * @property {{key: number, places: DayOffer[]} | null} offers The best places for the stop with that key.
 * @property {{column: number, title: string, value: string}[]} form The fields of the form for a late order.
 * @property {string} noForm Why no order can be added, if that is so.
 * @property {string} lastAction The id of the last action that the server has handled.
 * @property {number | null} added The key of the order that the last action added.
 * @property {string} fault Why the last action was refused, or an empty text.
 * @property {boolean} isBusy Whether a search is running for this day.
 * @property {string} remark A remark on the result of the last search.
 */

/** @typedef {{vehicle: DayVehicle, visit: DayVisit, number: number}} DayPlace */
/** @typedef {{key?: number, vehicle?: string, tool?: "order" | "more"}} DayChoice */
/** @typedef {{name: string} & Record<string, unknown>} Action */

/**
 * @typedef {object} DayView
 * @property {DayData} data
 * @property {Map<number, DayStop>} stops
 * @property {Map<number, DayPlace>} places The vehicle and the position of each stop that is served.
 * @property {DayChoice} chosen
 * @property {(choice: DayChoice) => void} choose
 * @property {(action: Action) => void} send
 */

/** @typedef {Pick<DayStop, "key" | "label" | "name" | "point" | "doubt"> & {isAway?: boolean}} MapStop */

/**
 * The part of a `DayView` that the map needs.
 * @typedef {object} MapView
 * @property {Pick<DayData, "tileHost" | "depots" | "vehicles"> & {stops: MapStop[]}} data
 * @property {Map<number, {vehicle: {name: string, colour: string}, visit: {isFaulty: boolean}, number: number | string}>} places
 * @property {DayChoice} chosen
 */

export {};
