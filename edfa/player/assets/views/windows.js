// Draws one vehicle's day beside the Driving view. Each of its stops has a row that shows the stop's time window.

import { timeText } from "../format.js";
/** @import { KeyedPicture } from "../types.js" */
import { INK } from "../ink.js";
import { between, roundTicks, stopText, strokeLine, writeText } from "../paint.js";
import { chosenTrip, dayOf, windowsOf } from "./drive.js";

/** @type {KeyedPicture} */
export const WINDOWS = {
  key: () => [
    { sign: "box", ink: "open", text: "time window" },
    { sign: "dots", ink: "gold", text: "the vehicle waits" },
    { sign: "line", ink: "strong", text: "the vehicle unloads" },
  ],
  state: ({ plan, day, vehicle }) => `windows ${plan} ${day} ${vehicle}`,

  paint(surface, scene) {
    const { pen, unit } = surface;
    const { problem } = scene.replay;
    const [{ first, last, time }, trip] = [dayOf(scene), chosenTrip(scene)];
    if (!trip) return [];
    const { visits, colour } = trip;
    const [left, right, top, bottom] = [74 * unit, surface.width - 16 * unit, 8, surface.height - 22 * unit];
    const xOf = (/** @type {number} */ when) =>
      between(left, right, Math.min(Math.max((when - first) / (last - first || 1), 0), 1));
    const row = (bottom - top) / visits.length;
    const yOf = (/** @type {number} */ place) => top + (place + 0.5) * row;
    const minutes = problem.clock ? 60 : 1; // so that ticks fall on whole hours
    for (const { value } of roundTicks(first / minutes, last / minutes, Math.min((right - left) / (45 * unit), 6))) {
      const x = xOf(value * minutes);
      strokeLine(
        pen,
        [
          [x, top],
          [x, bottom],
        ],
        INK.rule,
        1,
      );
      writeText(surface, timeText(value * minutes, problem.clock), x, bottom + 11 * unit, { colour: INK.faint });
    }
    const thickness = Math.min(row * 0.7, 18 * unit);
    const targets = visits.map(({ stop, arrival, start, departure }, place) => {
      const [y, isDepot] = [yOf(place), stop === 0 || stop > problem.customers];
      for (const [opens, end] of isDepot ? [] : windowsOf(problem, stop)) {
        const closes = end ?? Infinity;
        pen.fillStyle = opens <= time && time <= closes ? `${INK.open}a0` : `${INK.open}38`;
        pen.fillRect(xOf(opens), y - thickness / 2, Math.max(xOf(closes) - xOf(opens), 1), thickness);
      }
      const name = isDepot ? "depot" : problem.labels[stop];
      const short = name.length > 12 ? `${name.slice(0, 11)}…` : name;
      if (row >= 10 * unit) writeText(surface, short, left - 6, y, { align: "right", size: 11, most: left - 10 });
      const width = Math.min(thickness / 2, 4 * unit);
      if (place)
        strokeLine(
          pen,
          [
            [xOf(visits[place - 1].departure), yOf(place - 1)],
            [xOf(arrival), y],
          ],
          colour,
          2,
        );
      strokeLine(
        pen,
        [
          [xOf(arrival), y],
          [xOf(start), y],
        ],
        INK.gold,
        width,
        [3, 2],
      );
      strokeLine(
        pen,
        [
          [xOf(start), y],
          [xOf(departure), y],
        ],
        INK.strong,
        width,
      );
      const times = [arrival, start, departure].map((when) => timeText(when, problem.clock));
      return {
        x: xOf(start),
        y,
        reach: 24,
        text: () => `${stopText(problem, stop)}\narrives ${times[0]}, starts ${times[1]}, leaves ${times[2]}`,
      };
    });
    strokeLine(
      pen,
      [
        [xOf(time), top],
        [xOf(time), bottom],
      ],
      INK.text,
      1.5,
    );
    return targets;
  },
};
