// What `ui/planner/board_data.py` sends, and what the board keeps. A stop goes by its key, a vehicle by its name.

/** @typedef {[number, number]} Point Longitude and latitude, or x and y. */

/**
 * @typedef {object} DayStop
 * @property {number} key
 * @property {string} label Its id and its name.
 * @property {string} name
 * @property {string} facts
 * @property {string} details From the planner's own columns.
 * @property {boolean} isPinned
 * @property {string | null} reason Why it is not served, if it is not.
 * @property {boolean} isBeyondSearch Whether no search can serve it as the day stands.
 * @property {Point} point
 * @property {string} doubt About its position.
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
 * @property {string | null} tileHost Only for a day on the globe.
 * @property {number | null} now
 * @property {{text: string, look: string}[]} head What is not served or is broken, and then the plan's figures.
 * @property {{label: string, reason: string}[]} leftOut The orders that have no position, and so are no stops.
 * @property {{label: string, point: Point}[]} depots
 * @property {DayStop[]} stops
 * @property {DayVehicle[]} vehicles
 * @property {{key: number, label: string}[]} cancelled
 * @property {string[]} supposed
 * @property {string[]} news The last step, and then what it changed.
 * @property {string} printAgain
 * @property {{key: number, places: DayOffer[]} | null} offers
 * @property {{column: number, title: string, value: string}[]} form For a late order.
 * @property {string} noForm Why no order can be added, if that is so.
 * @property {string} heard The id of the last deed that was done.
 * @property {number | null} added The key of the order that it added.
 * @property {string} fault Why it was refused.
 * @property {boolean} isBusy
 * @property {string} remark Of the last search.
 */

/** @typedef {{vehicle: DayVehicle, visit: DayVisit, number: number}} DayPlace */
/** @typedef {{key?: number, vehicle?: string, tool?: "order" | "more"}} DayChoice */
/** @typedef {{name: string} & Record<string, unknown>} Deed */

/**
 * @typedef {object} DayView
 * @property {DayData} data
 * @property {Map<number, DayStop>} stops
 * @property {Map<number, DayPlace>} places Of the stops that are served.
 * @property {DayChoice} chosen
 * @property {(choice: DayChoice) => void} choose
 * @property {(deed: Deed) => void} send
 */

/** @typedef {Pick<DayStop, "key" | "label" | "name" | "point" | "doubt"> & {isAway?: boolean}} MapStop */

/**
 * As much of a view as its map needs.
 * @typedef {object} MapView
 * @property {Pick<DayData, "tileHost" | "depots" | "vehicles"> & {stops: MapStop[]}} data
 * @property {Map<number, {vehicle: {name: string, colour: string}, visit: {isFaulty: boolean}, number: number | string}>} places
 * @property {DayChoice} chosen
 */

export {};
