import assert from "node:assert/strict";
import { test } from "node:test";
import {
  count,
  decimal,
  figuresText,
  memberName,
  memberTitle,
  plural,
  signed,
  timeText,
} from "../../edfa/player/assets/format.js";
import { roundTicks, stopText } from "../../edfa/player/assets/paint.js";

test("numbers have a fixed number of digits and commas between thousands", () => {
  assert.equal(decimal(1234.5, 2), "1,234.50");
  assert.deepEqual([count(1, "leg"), count(0, "leg"), count(1200, "leg")], ["1 leg", "0 legs", "1,200 legs"]);
  assert.deepEqual(["firefly", "plan"].map(plural), ["fireflies", "plans"]);
});

test("a change that rounds to zero has no minus sign", () => {
  assert.deepEqual([signed(-1.5, 2), signed(2, 1), signed(-0.001, 2)], ["−1.50", "+2.0", "+0.00"]);
});

test("a clock time drops its seconds, forgives a rounding error, and wraps at midnight", () => {
  const times = [485.9, 539.99999, 0, 1500].map((minutes) => timeText(minutes, true));
  assert.deepEqual(times, ["8:05", "9:00", "0:00", "1:00"]);
  assert.deepEqual([timeText(1500, false), timeText(12.34, false)], ["1,500", "12.3"]);
});

test("a plan's figures name its cost and its unserved stops only if it has them", () => {
  assert.equal(figuresText({ vehicles: 1, distance: 82.5, unserved: 0 }), "1 vehicle, distance 82.50");
  assert.equal(figuresText({ vehicles: 2, distance: 9, cost: 0, unserved: 3 }), "2 vehicles, cost 0.00, 3 not served");
});

test("members are numbered from 1, and a nickname keeps its spelling", () => {
  const replay = { member: "firefly", names: ["ada"] };
  assert.deepEqual(
    [memberName(replay, 2), memberTitle(replay, 2), memberTitle(replay, 0)],
    ["firefly 3", "Firefly 3", "ada"],
  );
});

test("a stop's tooltip gives its demand and its window", () => {
  const problem = { labels: ["0", "Shop"], demand: [0, 0.1 + 0.2], ready: [480, 540], due: [null, 600], clock: true };
  assert.equal(stopText(problem, 0), "Depot\nopen from 8:00");
  assert.equal(stopText(problem, 1), "Stop Shop\ndemand 0.3\nwindow 9:00 to 10:00");
});

test("an axis has round ticks within its range", () => {
  const texts = (...range) => roundTicks(...range).map(({ text }) => text);
  assert.deepEqual(texts(830, 1710, 5), ["1,000", "1,200", "1,400", "1,600"]);
  assert.deepEqual(texts(-0.1, 1, 2), ["0", "1"]);
  assert.deepEqual(texts(9.5, 11.5, 4), ["9.5", "10.0", "10.5", "11.0", "11.5"]);
  assert.deepEqual(texts(9.5, 11.5, 4, 1), ["10", "11"]);
  assert.deepEqual(texts(7, 7, 5), ["7"]);
});
