import assert from "node:assert/strict";
import { test } from "node:test";
import { handleKey } from "../../edfa/player/assets/keyboard.js";

globalThis.HTMLSelectElement = class {};
globalThis.HTMLButtonElement = class {};

/** Return the calls that the player gets for a key. */
function callsFor(event, isPresenting = false) {
  const calls = [];
  const player = { presenting: { isOn: isPresenting, fillScreen() {} } };
  for (const name of ["playOrPause", "stepBy", "slide", "setView"])
    player[name] = (...values) => calls.push(name, ...values);
  handleKey(player, { preventDefault() {}, ...event });
  return calls;
}

test("keys play, step and choose a view", () => {
  assert.deepEqual(
    [" ", "ArrowLeft", "End", "3", "9"].map((key) => callsFor({ key })),
    [["playOrPause"], ["stepBy", -1], ["slide", Infinity], ["setView", "wall"], []],
  );
});

test("the page keys step only during a presentation", () => {
  assert.deepEqual([callsFor({ key: "PageDown" }), callsFor({ key: "PageDown" }, true)], [[], ["stepBy", 1]]);
});

test("the browser's shortcuts, and the keys of a focused control, are left alone", () => {
  assert.deepEqual(callsFor({ key: "1", ctrlKey: true }), []);
  assert.deepEqual(callsFor({ key: " ", target: new HTMLButtonElement() }), []);
  assert.deepEqual(callsFor({ key: "ArrowLeft", target: new HTMLSelectElement() }), []);
});

test("during a presentation, the keys work even while a list has the focus", () => {
  assert.deepEqual(callsFor({ key: "ArrowLeft", target: new HTMLSelectElement() }, true), ["stepBy", -1]);
});
