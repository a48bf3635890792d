import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { placesOf } from "../../edfa/ui/assets/builder-map.js";
import { Draft, tripOf } from "../../edfa/ui/assets/builder-plan.js";

// The depot and three customers lie on a line, 10 apart.
const X = [0, 10, 20, 30];
const MATRIX = X.map((from) => X.map((to) => Math.abs(from - to)));
const PROBLEM = {
  name: "line",
  x: X,
  y: [0, 0, 0, 0],
  demand: [0, 4, 4, 4],
  capacity: 8,
  ready: [0, 0, 40, 0],
  due: [null, 15, 50, 100],
  service: [0, 5, 5, 5],
  distance: MATRIX,
  time: MATRIX,
  lastEntry: [],
};

function tapped(...stops) {
  const draft = new Draft(PROBLEM);
  for (const stop of stops) draft.tap(stop);
  return draft;
}

beforeEach(() => {
  const stored = new Map();
  globalThis.localStorage = { getItem: (key) => stored.get(key), setItem: (key, value) => stored.set(key, value) };
});

test("a trip waits for a window, and measures its load and distance", () => {
  assert.deepEqual(tripOf(PROBLEM, [1, 2]), {
    visits: [
      { stop: 1, arrival: 10, wait: 0, late: 0 },
      { stop: 2, arrival: 25, wait: 15, late: 0 },
      { stop: 0, arrival: 65, wait: 0, late: 0 },
    ],
    load: 8,
    distance: 40,
    isOverloaded: false,
    isLate: false,
  });
});

test("a trip reports lateness and overload, but no rounding error", () => {
  const trip = tripOf(PROBLEM, [2, 1, 3]);
  assert.deepEqual([trip.visits[1].late, trip.isLate, trip.isOverloaded], [40, true, true]);
  assert.equal(tripOf({ ...PROBLEM, demand: [0, 0.1, 0.2, 0], capacity: 0.3 }, [1, 2]).isOverloaded, false);
});

test("taps add customers, and the depot starts one new route however often it is tapped", () => {
  const draft = tapped(1, 0, 0, 3);
  assert.deepEqual([draft.state.routes, draft.unplaced], [[[1], [3]], [2]]);
});

test("a tap on a placed customer moves the cursor there, and drops the empty route", () => {
  assert.deepEqual(tapped(1, 3, 0, 1, 2).state, { routes: [[1, 2, 3]], route: 0, place: 2 });
});

test("a customer fits only if the route stays on time and within capacity", () => {
  const draft = tapped(2);
  assert.deepEqual([draft.fits(1), draft.fits(3)], [false, true]);
  draft.moveCursor(0, 0);
  assert.equal(draft.fits(1), true);
  draft.tap(1);
  assert.equal(draft.fits(3), false);
});

test("Undo takes back clearing and taking out", () => {
  const draft = tapped(1, 2);
  draft.takeOut();
  draft.clear();
  assert.deepEqual(draft.state.routes, [[]]);
  draft.undo();
  assert.deepEqual(draft.state.routes, [[1]]);
  draft.undo();
  assert.deepEqual([draft.state.routes, draft.selected], [[[1, 2]], 2]);
});

test("a reload restores the draft, or the last entry if the browser forbids storage", () => {
  tapped(3, 0, 1);
  const problem = { ...PROBLEM, lastEntry: [[1, 2]] };
  assert.deepEqual(new Draft(problem).state, { routes: [[3], [1]], route: 1, place: 1 });
  globalThis.localStorage = null;
  const draft = new Draft(problem);
  draft.tap(3);
  assert.deepEqual(draft.state.routes, [[1, 2, 3]]);
});

test("the map is true to scale, but pushes apart two stops at one place", () => {
  assert.deepEqual(
    placesOf(PROBLEM).places.map(({ x }) => Math.round(x)),
    [20, 127, 233, 340],
  );
  const [, one, other] = placesOf({ x: [0, 15, 15, 30], y: [0, 0, 0, 0] }).places;
  assert.equal(Math.round(Math.hypot(one.x - other.x, one.y - other.y)), 28);
});
