import assert from "node:assert/strict";
import { test } from "node:test";
import { dropAt } from "../../edfa/ui/assets/day/dragging.js";

// The van serves the stops 1, 2 and 3. Stop 4 is not served.
const VIEW = {
  stops: new Map(["Mill", "Shop", "Inn", "Farm"].map((name, index) => [index + 1, { name }])),
  places: new Map([1, 2, 3].map((key) => [key, { vehicle: { name: "van" } }])),
};

/** Make a stand-in for an element that matches one selector, with that attribute's value. */
function element(selector, value, parent = null, left = 0) {
  const made = {
    clientWidth: 20,
    getAttribute: () => value,
    getBoundingClientRect: () => ({ left }),
    closest: (wanted) => (wanted === selector ? made : (parent?.closest(wanted) ?? null)),
  };
  return made;
}

const ROW = element("[data-vehicle]", "van");
const TRACK = element(".track", null, ROW, 100);
TRACK.querySelectorAll = () => [1, 2, 3].map((key) => element("[data-key]", `${key}`, TRACK, 100 + 100 * key));

function drop(key, under, clientX = 0) {
  globalThis.document = { elementFromPoint: () => under };
  return dropAt(VIEW, key, { clientX, clientY: 0 });
}

test("in a timeline, a stop goes after the last chip whose middle is left of the pointer", () => {
  assert.deepEqual(
    [150, 309, 311, 900].map((x) => drop(4, TRACK, x).action.after),
    [0, 1, 2, 3],
  );
  const { action, text, line } = drop(4, TRACK, 311);
  assert.deepEqual([action, text, line], [{ name: "move", key: 4, vehicle: "van", after: 2 }, "after Shop", 211]);
});

test("a stop is never put after itself", () => {
  assert.equal(drop(2, TRACK, 350).action.after, 1);
  assert.equal(drop(2, element("[data-key]", "2")), null);
});

test("on a vehicle's name, the server chooses the place", () => {
  assert.deepEqual(drop(4, ROW).action, { name: "move", key: 4, vehicle: "van", after: null });
});

test("on the map, a stop follows the served stop on which it is dropped", () => {
  assert.deepEqual(drop(4, element("[data-key]", "3")).action, { name: "move", key: 4, vehicle: "van", after: 3 });
  assert.deepEqual([drop(1, element("[data-key]", "4")), drop(1, null)], [null, null]);
});

test("only a served stop can be dropped among the unserved", () => {
  const list = element(".unserved-stops");
  assert.deepEqual([drop(1, list).action, drop(4, list)], [{ name: "unassign", key: 1 }, null]);
});
