// The Driving view (`drive` in a link) plays one plan through its day. Vehicles move, wait and unload, and windows open and close.

import { capital, count, timeText } from "../format.js";
/** @import { Surface } from "../surface.js" */
/** @import { Points, Problem, Scene, Target, Trip, View } from "../types.js" */
import { INK } from "../ink.js";
import {
  between,
  fillDot,
  paintDepots,
  paintUnserved,
  stopText,
  strokeLegs,
  strokeLine,
  strokeRing,
  writeText,
} from "../paint.js";
import { legsOfVisits } from "./routes.js";

/** @typedef {"parked" | "driving" | "waiting" | "unloading" | "onBreak"} Activity A vehicle is parked at its depot. */

const ACTIVITY_WORDS = { driving: "drives", waiting: "waits", unloading: "unloads", onBreak: "takes a break" };

/** @type {(problem: Problem, stop: number) => [number, number | null][]} */
export const windowsOf = ({ windows, ready, due }, stop) => windows[stop] ?? [[ready[stop], due[stop]]];

/**
 * Return the plan's trips, the times of the first departure and the last return, and the scene's time between them.
 * In a race, the day spans the plans of all lanes, so that their clocks agree.
 * @param {Scene} scene
 */
export function dayOf(scene) {
  const all = (scene.lane?.scenes ?? [scene]).flatMap(({ plans, plan }) => plans.tripsOf(plan));
  if (!all.length) return { trips: all, first: 0, last: 0, time: 0 };
  const first = Math.min(...all.map(({ visits }) => visits[0].departure));
  const last = Math.max(...all.map(({ visits }) => visits[visits.length - 1].departure));
  return { trips: scene.plans.tripsOf(scene.plan), first, last, time: between(first, last, scene.day) };
}

/**
 * Return what a vehicle is doing at a time.
 * @param {Trip} trip
 * @param {number} time
 * @returns {{activity: Activity, next: number, share: number}} `next` is the index of the visit that the vehicle is at
 *   or drives to. `share` says how much of the drive, or of the unloading, is done.
 */
export function activityAt({ visits, rest: [restStart = 0, restEnd = 0], drivenBeforeRest }, time) {
  const next = visits.findIndex((visit) => time < visit.departure);
  if (next <= 0) return { activity: "parked", next: next ? visits.length - 1 : 0, share: 1 };
  const [left, { arrival, start, departure }] = [visits[next - 1].departure, visits[next]];
  if (drivenBeforeRest > 0 && left < restStart && restEnd <= arrival && time < arrival) {
    // The break interrupts this drive.
    const driven = Math.min(time - left, drivenBeforeRest) + Math.max(time - restEnd, 0);
    const activity = left + drivenBeforeRest <= time && time < restEnd ? "onBreak" : "driving";
    return { activity, next, share: driven / (drivenBeforeRest + arrival - restEnd) };
  }
  if (restStart <= time && time < restEnd)
    return { activity: "onBreak", next: next - (time < arrival ? 1 : 0), share: 1 };
  const setsOut = restStart < restEnd && left < restEnd && restEnd <= arrival ? restEnd : left;
  if (time < setsOut) return { activity: "waiting", next: next - 1, share: 1 };
  if (time < arrival) return { activity: "driving", next, share: (time - setsOut) / (arrival - setsOut) };
  if (time < start) return { activity: "waiting", next, share: 1 };
  return { activity: "unloading", next, share: (time - start) / (departure - start) };
}

/**
 * Return the trip that was clicked, or else the trip that waits most often, since it shows best what a window is.
 * @param {Scene} scene
 */
export function chosenTrip({ plans, plan, vehicle }) {
  const trips = plans.tripsOf(plan);
  const waits = (/** @type {Trip} */ { visits }) => visits.filter(({ arrival, start }) => start > arrival).length;
  return (
    trips.find(({ number }) => number === vehicle) ??
    trips.reduce((most, one) => (waits(one) > waits(most) ? one : most), trips[0])
  );
}

/** @param {Scene} scene */
export function dayCaption(scene) {
  const { trips, time } = dayOf(scene);
  const activities = trips.map((trip) => activityAt(trip, time).activity);
  const [driving, waiting, unloading] = ["driving", "waiting", "unloading"].map(
    (activity) => activities.filter((one) => one === activity).length,
  );
  const served = trips.flatMap(({ calls }) => calls).filter(({ start }) => start <= time).length;
  return (
    `At time ${timeText(Math.round(time), scene.replay.problem.clock)}: ${count(driving, "vehicle")} driving, ${waiting} waiting for a ` +
    `time window, ${unloading} unloading. Served: ${served} of ${count(scene.plans.customers, "customer")}.`
  );
}

/** @type {View} */
export const DRIVE = {
  label: "Driving",
  hint: "The vehicles of one plan drive through their day.",
  zooms: true,
  state: ({ plan, day, vehicle }) => `drive ${plan} ${day} ${vehicle}`,
  headline({ replay, plan, frame }) {
    const aside = plan === replay.kept ? "" : ` This plan is from generation ${frame.number}.`;
    return `A visit must start within its time window. A vehicle that is early waits.${aside}`;
  },
  key: () => [
    { sign: "ring", ink: "faint", text: "not yet open" },
    { sign: "dot", ink: "open", text: "open (the ring shows the time left)" },
    { sign: "speck", ink: "blue", text: "served" },
    { sign: "ring", ink: "gold", text: "a vehicle waits" },
  ],

  paint(surface, scene) {
    const { pen, unit } = surface;
    const { problem } = scene.replay;
    const map = surface.project(problem, surface.box, 16 * unit);
    const [{ trips, time }, chosen] = [dayOf(scene), chosenTrip(scene)];
    const radius = (scene.plans.customers > 300 || scene.lane ? 1.6 : 3.4) * unit;
    /** @type {Target[]} */
    const targets = [];
    for (const trip of trips) {
      const [legs, { activity, next }] = [legsOfVisits(trip.visits), activityAt(trip, time)];
      const width = trip === chosen ? 2.6 * unit : 1;
      pen.globalAlpha = trip === chosen ? 0.35 : 0.16;
      strokeLegs(pen, map, legs, trip.colour, width);
      pen.globalAlpha = 0.9;
      strokeLegs(pen, map, legs.slice(0, activity === "driving" ? next - 1 : next), trip.colour, width);
    }
    pen.globalAlpha = 1;
    for (const { number, title, colour, calls } of trips) {
      for (const { stop, start } of calls) {
        const windows = windowsOf(problem, stop);
        const [opens, closes] = windows.find(([, end]) => time <= (end ?? Infinity)) ?? windows[windows.length - 1];
        const [x, y] = [map.x[stop], map.y[stop]];
        if (time >= start) fillDot(pen, x, y, radius * 0.6, colour);
        else if (time < opens) strokeRing(pen, x, y, radius * 0.8, INK.faint, 1);
        else if (time > (closes ?? Infinity)) fillDot(pen, x, y, radius * 0.8, INK.gold);
        else {
          fillDot(pen, x, y, radius * 0.8, INK.open);
          strokeRing(pen, x, y, radius * 1.7, INK.open, 1.5, closes === null ? 1 : (closes - time) / (closes - opens));
        }
        const text = () => `${stopText(problem, stop)}\nserved at ${timeText(start, problem.clock)} by ${title}`;
        targets.push({ x, y, reach: 12, text, vehicle: number });
      }
    }
    paintDepots(surface, map, problem.customers, 6 * unit);
    targets.push(...paintUnserved(surface, map, scene));
    for (const trip of trips)
      targets.push(...paintVehicle(surface, map, trip, time, trip === chosen, trips.length <= 40 && !scene.lane));
    return targets;
  },
};

/**
 * @param {Surface} surface
 * @param {Points} map
 * @param {Trip} trip
 * @param {number} time
 * @param {boolean} isChosen
 * @param {boolean} hasRoom Whether the map has room to write the vehicle's number.
 * @returns {Target[]}
 */
function paintVehicle(surface, map, trip, time, isChosen, hasRoom) {
  const { pen, unit } = surface;
  const { activity, next, share } = activityAt(trip, time);
  if (activity === "parked") return [];
  const [from, to] = [trip.visits[Math.max(next - 1, 0)].stop, trip.visits[next].stop];
  const along = activity === "unloading" ? 1 : share;
  const [x, y] = [between(map.x[from], map.x[to], along), between(map.y[from], map.y[to], along)];
  const radius = (hasRoom || isChosen ? 8 : 3.5) * unit;
  if (along < 1)
    strokeLine(
      pen,
      [
        [map.x[from], map.y[from]],
        [x, y],
      ],
      trip.colour,
      isChosen ? 2.6 * unit : 1,
    );
  fillDot(pen, x, y, radius, trip.colour);
  if (activity === "waiting") strokeRing(pen, x, y, radius + 3, INK.gold, 2.5);
  if (activity === "unloading") strokeRing(pen, x, y, radius + 2, INK.strong, 2, share);
  if (hasRoom || isChosen)
    writeText(surface, `${trip.number}`, x, y + 0.5, { size: 10.5, bold: true, colour: INK.ground });
  const words = ACTIVITY_WORDS[activity];
  if (isChosen) writeText(surface, words, x, y - radius - 11 * unit, { bold: true, halo: true });
  return [{ x, y, reach: 14, vehicle: trip.number, text: () => `${capital(trip.title)} ${words}` }];
}
