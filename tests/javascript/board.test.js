import assert from "node:assert/strict";
import { test } from "node:test";
import { DayMap } from "../../edfa/ui/assets/day/map.js";
import { reasonLines, timeInPlan } from "../../edfa/ui/assets/day/panels.js";
import { chipPositions, rulerFor, tickTimes } from "../../edfa/ui/assets/day/timelines.js";

const trip = (departure, end, stops = 0) => ({ departure, end, visits: Array(stops).fill({}) });

/** Return a map of 470 by 310 pixels that is fitted to the points, and that draws nothing. */
function fittedMap(points, tileHost) {
  const view = { data: { tileHost, depots: [], stops: points.map((point) => ({ point })) } };
  const map = Object.assign(Object.create(DayMap.prototype), {
    view,
    root: { clientWidth: 470, clientHeight: 310 },
    draw() {},
  });
  map.fit();
  return map;
}

const pointAt = (map, pixel) => map.pointAt(pixel).map((value) => Number(value.toFixed(6)) + 0);

test("the time scale covers all trips, in whole quarters of an hour", () => {
  const { first, last, width, at } = rulerFor([trip(487, 700), trip(500, 952)], true, 508);
  assert.deepEqual([first, last, width], [480, 960, 508]);
  assert.deepEqual([480, 720, 960].map(at), [14, 254, 494]);
});

test("the time scale grows for a long route, and has a length without any trip", () => {
  assert.equal(rulerFor([trip(0, 100, 49)], false, 500).width, 1078);
  const { first, last } = rulerFor([], true, 500);
  assert.deepEqual([first, last], [0, 15]);
});

test("ticks fall on round times, and are fewer on a narrow screen", () => {
  assert.deepEqual(tickTimes({ first: 495, last: 720, width: 300 }, true), [540, 600, 660, 720]);
  assert.deepEqual(tickTimes({ first: 495, last: 720, width: 110 }, true), [600, 720]);
  assert.deepEqual(tickTimes({ first: 0, last: 230, width: 300 }, false), [0, 50, 100, 150, 200]);
  assert.deepEqual(tickTimes({ first: 0, last: 6000, width: 200 }, true), [0, 2880, 5760]);
});

test("chips stand over their service, and spread out where they would overlap", () => {
  const positions = (...times) =>
    chipPositions(
      times.map((start) => ({ start, departure: start + 10 })),
      { at: (time) => time, width: 300 },
    );
  assert.deepEqual(positions(45, 195), [50, 200]);
  assert.deepEqual(positions(95, 95, 95), [79, 100, 121]);
  assert.deepEqual(positions(0, 0, 295), [14, 35, 286]);
});

test("an early hour belongs to the next day only in a night shift", () => {
  const night = [trip(22 * 60, 29 * 60)];
  assert.deepEqual(
    [120, 21 * 60, 23 * 60].map((time) => timeInPlan(time, night)),
    [1560, 1260, 1380],
  );
  assert.equal(timeInPlan(120, [trip(480, 960)]), 120);
});

test("unserved stops with one reason share a line", () => {
  const heavy = [..."ABCDEFGH"].map((name) => ({ name, reason: "It is too heavy." }));
  assert.deepEqual(reasonLines([...heavy, { name: "Shop", reason: "It is too far." }]), [
    "A, B, C, D, E, F and 2 more. It is too heavy.",
    "Shop. It is too far.",
  ]);
});

test("a click on the map gives the point there, and zooming keeps that point in its place", () => {
  const map = fittedMap(
    [
      [0, 0],
      [40, 20],
    ],
    null,
  );
  assert.deepEqual(
    [pointAt(map, [35, 255]), pointAt(map, [435, 55])],
    [
      [0, 0],
      [40, 20],
    ],
  );
  map.zoom(2, [435, 55]);
  assert.deepEqual(
    [pointAt(map, [435, 55]), pointAt(map, [35, 255])],
    [
      [40, 20],
      [20, 10],
    ],
  );
});

test("stops on both sides of the date line lie next to each other", () => {
  const map = fittedMap(
    [
      [179, -17],
      [-179, -17],
    ],
    "tiles.example",
  );
  assert.deepEqual(
    [pointAt(map, [35, 155]), pointAt(map, [435, 155])],
    [
      [179, -17],
      [-179, -17],
    ],
  );
});
