// Draws a timeline for each vehicle along one time axis, and lists the stops that no vehicle serves.
// A chip is the numbered button that stands for a stop in a timeline.

/** @import { Recipe } from "../elements.js" */
/** @import { DayTrip, DayVehicle, DayView } from "./types.js" */
import { timeText } from "../../../player/assets/format.js";
import { element } from "../elements.js";

const CHIP = 21; // the least distance from one chip to the next, in pixels
const MARGIN = 14;
const MOST_LISTED = 300; // at most this many unserved stops are listed

/**
 * The time scale. It runs from the time `first` to the time `last`, and `at` converts a time to pixels.
 * @typedef {{at: (time: number) => number, width: number, first: number, last: number}} Ruler
 */

/**
 * Return a time scale that holds all trips, and is wide enough for the chips of the longest trip.
 * @type {(trips: DayTrip[], isClock: boolean, room: number) => Ruler}
 */
export function rulerFor(trips, isClock, room) {
  const rounding = isClock ? 15 : 1; // so that a small change leaves the other rows as they are
  const earliest = trips.length ? Math.min(...trips.map((trip) => trip.departure)) : 0;
  const first = Math.floor(earliest / rounding) * rounding;
  const last = Math.ceil(Math.max(...trips.map((trip) => trip.end), first + 1) / rounding) * rounding;
  const width = Math.max(room, ...trips.map((trip) => (trip.visits.length + 1) * CHIP + 2 * MARGIN));
  const at = (/** @type {number} */ time) => MARGIN + ((time - first) / (last - first)) * (width - 2 * MARGIN);
  return { at, width, first, last };
}

/**
 * Return the round times that the axis names, at least 55 pixels apart.
 * @type {(ruler: Ruler, isClock: boolean) => number[]}
 */
export function tickTimes({ width, first, last }, isClock) {
  const least = ((last - first) * 55) / width;
  const power = 10 ** Math.floor(Math.log10(least));
  const steps = isClock ? [5, 10, 15, 30, 60, 120, 180, 360, 720] : [power, 2 * power, 5 * power, 10 * power];
  const step = steps.find((one) => one >= least) ?? Math.ceil(least / 1440) * 1440;
  const times = [];
  for (let time = Math.ceil(first / step) * step; time <= last; time += step) times.push(time);
  return times;
}

/**
 * Return each chip's position in pixels: over the middle of its service, or as near as its neighbours allow.
 * @type {(visits: {start: number, departure: number}[], ruler: Ruler) => number[]}
 */
export function chipPositions(visits, { at, width }) {
  const wanted = visits.map(({ start, departure }) => at((start + departure) / 2));
  const [later, sooner] = [[...wanted], [...wanted]];
  for (let k = 1; k < wanted.length; k++) later[k] = Math.max(later[k], later[k - 1] + CHIP);
  for (let k = wanted.length - 2; k >= 0; k--) sooner[k] = Math.min(sooner[k], sooner[k + 1] - CHIP);
  return visits.map((_, index) => {
    const [lowest, highest] = [MARGIN + index * CHIP, width - MARGIN - (visits.length - 1 - index) * CHIP];
    return Math.min(Math.max((later[index] + sooner[index]) / 2, lowest), highest);
  });
}

/**
 * @param {DayView} view
 * @param {number} room The width that a row's track can have without scrolling.
 * @returns {Recipe[]}
 */
export function timelines(view, room) {
  const trips = view.data.vehicles.flatMap(({ trip }) => trip ?? []);
  const ruler = rulerFor(trips, view.data.isClock, room);
  /** @type {(vehicle: DayVehicle) => Recipe} */
  const recipe = (vehicle) => {
    const stops = vehicle.trip?.visits.map(({ key }) => view.stops.get(key));
    const marks = stops?.map((stop) => [stop?.label, stop?.isPinned, stop?.key === view.chosen.key]);
    const isChosen = view.chosen.vehicle === vehicle.name;
    return [[ruler, view.data.now, vehicle, marks, isChosen], () => row(view, vehicle, ruler)];
  };
  return [[ruler, () => axis(view, ruler)], ...view.data.vehicles.map(recipe)];
}

/** @type {(view: DayView, ruler: Ruler) => HTMLElement} */
function axis({ data }, ruler) {
  const ticks = tickTimes(ruler, data.isClock).map((time) =>
    element("span", { style: `left: ${ruler.at(time)}px` }, timeText(time, data.isClock)),
  );
  const track = element("div", { class: "track", style: `width: ${ruler.width}px` }, ...ticks);
  return element("div", { class: "row axis" }, element("div", { class: "head" }), track);
}

/** @type {(view: DayView, vehicle: DayVehicle, ruler: Ruler) => HTMLElement} */
function row(view, vehicle, ruler) {
  const { name, title, driver, trip, faults, remarks } = vehicle;
  const state = vehicle.isOut ? trip && "taken out" : vehicle.isLocked && "locked";
  const head = element(
    "button",
    { class: "head", "data-focus": `vehicle ${name}`, click: () => view.choose({ vehicle: name }) },
    element("span", {}, element("b", {}, title), driver && ` ${driver}`, state && element("mark", {}, state)),
    element("small", {}, vehicle.facts.replace(/([^·]) /g, "$1\u00a0")), // a line breaks only between two figures
  );
  const track = element("div", { class: "track", style: `width: ${ruler.width}px` });
  const { now } = view.data;
  if (now !== null) track.append(bar("past", -Infinity, now, ruler));
  if (vehicle.shiftEnd !== null && trip) track.append(bar("off-duty", vehicle.shiftEnd, Infinity, ruler));
  if (trip) track.append(...bars(trip, ruler), ...chips(view, trip, ruler));
  const look = `row ${vehicle.isClosed ? "closed" : ""} ${view.chosen.vehicle === name ? "chosen" : ""}`;
  return element(
    "div",
    { class: look, "data-vehicle": name, style: `--colour: ${vehicle.colour}` },
    head,
    track,
    ...faults.slice(0, 3).map((fault) => element("p", { class: "fault" }, fault)),
    faults.length > 3 &&
      element("p", { class: "fault" }, `And ${faults.length - 3} more. Click the vehicle's name to see all.`),
    ...remarks.map((remark) => element("p", { class: "caution" }, remark)),
  );
}

/** @type {(look: string, from: number, to: number, ruler: Ruler, text?: string) => HTMLElement} */
function bar(look, from, to, { at, width }, text = "") {
  const [left, right] = [from, to].map((time) => Math.max(Math.min(at(time), width), 0));
  return element("i", { class: look, style: `left: ${left}px; width: ${right - left}px`, title: text }, text);
}

/** @type {(trip: DayTrip, ruler: Ruler) => HTMLElement[]} */
function bars({ departure, end, rest, visits }, ruler) {
  const waits = visits.filter(({ arrival, start }) => start > arrival);
  return [
    bar("drive", departure, end, ruler),
    ...waits.map(({ arrival, start }) => bar("wait", arrival, start, ruler)),
    ...visits.map((visit) => bar("serve", visit.start, visit.departure, ruler)),
    ...(rest ? [bar("rest", ...rest, ruler, "break")] : []),
  ];
}

/** @type {(view: DayView, trip: DayTrip, ruler: Ruler) => HTMLElement[]} */
function chips(view, { visits }, ruler) {
  const positions = chipPositions(visits, ruler);
  return visits.map(({ key, start, isDone, isFaulty, tight }, index) => {
    const stop = view.stops.get(key);
    const looks = [
      isDone && "done",
      isFaulty && "faulty",
      tight && "tight",
      stop?.isPinned && "pinned",
      view.chosen.key === key && "chosen",
    ];
    const marks = `${stop?.isPinned ? ", pinned" : ""}${tight ? ", tight" : ""}`;
    const title = `${stop?.label} at ${timeText(start, view.data.isClock)}${marks}`;
    const names = { title, "aria-label": title, "data-key": key, "data-focus": `stop ${key}` };
    const look = { class: `chip ${looks.filter(Boolean).join(" ")}`, style: `left: ${positions[index]}px` };
    return element("button", { ...names, ...look }, `${index + 1}`);
  });
}

/** @param {DayView} view */
export function unservedStops({ data, chosen }) {
  const stops = data.stops.filter(({ reason }) => reason !== null);
  const listed = stops.slice(0, MOST_LISTED).map(({ key, name, label, reason }) => {
    const names = { "data-key": key, "data-focus": `stop ${key}`, title: `${label}. ${reason}` };
    return element("button", { ...names, class: chosen.key === key ? "chosen" : "" }, name);
  });
  const total = stops.length + data.leftOut.length;
  return [
    element("b", {}, total ? `Not served: ${total}` : "Every stop is served."),
    ...data.leftOut.map(({ label, reason }) => element("span", { class: "fault", title: reason }, label)),
    ...listed,
    stops.length > MOST_LISTED && "The map shows the others.",
  ];
}
