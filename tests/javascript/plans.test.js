import assert from "node:assert/strict";
import { test } from "node:test";
import { legEnd, legOf, legStart } from "../../edfa/player/assets/plans.js";
import { activityAt, chosenTrip, dayCaption, dayOf } from "../../edfa/player/assets/views/drive.js";
import { examplePlans, sceneAt } from "./replay.js";

const visit = (arrival, start, departure) => ({ arrival, start, departure });

test("a leg keeps both its ends, even on the largest instance", () => {
  const leg = legOf(32767, 32766);
  assert.deepEqual([legStart(leg), legEnd(leg)], [32767, 32766]);
});

test("each plan is decoded into its own routes and legs", () => {
  const plans = examplePlans();
  assert.deepEqual(
    [0, 1].map((plan) => plans.routesOf(plan).map(String)),
    [
      ["1,2", "3", "4"],
      ["2,1", "3,4"],
    ],
  );
  assert.deepEqual(
    plans.legsOf(2).map((leg) => `${legStart(leg)}>${legEnd(leg)}`),
    ["0>1", "1>2", "2>0", "0>3", "3>4", "4>0"],
  );
  assert.deepEqual(plans.legsOnlyIn(2, 0), [legOf(3, 4)]);
});

test("a trip's times count from the depot's opening, and service waits for the window", () => {
  assert.deepEqual(examplePlans().tripsOf(2)[0].visits, [
    { stop: 0, ...visit(100, 100, 100) },
    { stop: 1, ...visit(110, 110, 115) },
    { stop: 2, ...visit(120, 130, 135) },
    { stop: 0, ...visit(145, 145, 145) },
  ]);
});

test("a route takes the number of the final route that it resembles, and no number is used twice", () => {
  const plans = examplePlans();
  assert.deepEqual(
    plans.numberRoutes([
      [4, 3],
      [2, 1],
    ]),
    [1, 0],
  );
  assert.deepEqual(plans.numberRoutes([[3], [4], [1, 2]]), [1, 2, 0]);
  assert.deepEqual(
    plans.tripsOf(0).map(({ colour }) => colour),
    ["red", "blue", "red"],
  );
});

test("a vehicle drives, waits and unloads at the times of its trip", () => {
  const [trip] = examplePlans().tripsOf(2);
  assert.deepEqual(
    [99, 105, 111, 125, 140, 145].map((time) => Object.values(activityAt(trip, time))),
    [
      ["parked", 0, 1],
      ["driving", 1, 0.5],
      ["unloading", 1, 0.2],
      ["waiting", 2, 1],
      ["driving", 3, 0.5],
      ["parked", 3, 1],
    ],
  );
});

test("a break in the middle of a drive holds the vehicle where it is", () => {
  const trip = { visits: [visit(0, 0, 0), visit(70, 70, 80)], rest: [10, 40], drivenBeforeRest: 10 };
  assert.deepEqual(
    [5, 10, 39, 50].map((time) => Object.values(activityAt(trip, time))),
    [
      ["driving", 1, 0.125],
      ["onBreak", 1, 0.25],
      ["onBreak", 1, 0.25],
      ["driving", 1, 0.5],
    ],
  );
});

test("the Driving view counts the vehicles' activities, and first follows the vehicle that waits", () => {
  const scene = sceneAt(examplePlans(), 2, { day: 5 / 9 });
  assert.equal(dayOf(scene).time, 125);
  assert.equal(
    dayCaption(scene),
    "At time 125: 1 vehicle driving, 1 waiting for a time window, 0 unloading. Served: 3 of 4 customers.",
  );
  assert.deepEqual([chosenTrip(scene).number, chosenTrip({ ...scene, vehicle: 2 }).number], [1, 2]);
});
