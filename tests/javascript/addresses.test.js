import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { placeIn, putInAddress } from "../../edfa/player/assets/address.js";

globalThis.window = globalThis; // the module below uses it as soon as it is imported
const { default: mount } = await import("../../edfa/ui/assets/address.js");

let entries; // the queries in the browser's history
let listeners;
let reports; // what was sent to Python

function open(query) {
  globalThis.location = new URL(`http://127.0.0.1/learn${query}`);
}

function askFor(link, more = {}) {
  const wanted = {
    pairs: Object.entries(link),
    keep: ["view", "generation"],
    momentKeys: ["generation"],
    part: "",
    steps: 0,
    lastReport: null,
    session: "a",
    ...more,
  };
  mount({
    data: Buffer.from(JSON.stringify(wanted)),
    setStateValue: (name, value) => reports.push({ name, ...value }),
  });
}

beforeEach(() => {
  [entries, listeners, reports] = [[""], {}, []];
  const pushState = (_state, _title, address) => {
    entries.push(address.search);
    open(address.search);
  };
  const replaceState = (...values) => {
    entries.pop();
    pushState(...values);
  };
  Object.assign(globalThis, {
    edfaAddress: undefined,
    history: { pushState, replaceState },
    document: { querySelector: () => null },
    addEventListener: (name, listener) => Object.assign(listeners, { [name]: listener }),
  });
  open("");
});

test("the player reads its place from a link, and ignores bad values", () => {
  const nowhere = {
    view: null,
    generation: null,
    effort: null,
    effort_in: null,
    picked: null,
    lane: null,
    present: null,
  };
  assert.deepEqual(placeIn("?view=Wall&generation=0&present=1"), {
    ...nowhere,
    view: "wall",
    generation: 0,
    present: 1,
  });
  assert.deepEqual(placeIn("?effort=0.25&picked=3&lane=2"), { ...nowhere, effort: 0.25, picked: 3, lane: 2 });
  assert.deepEqual(placeIn("?generation=-3&present=yes&effort=1e9"), nowhere);
});

test("the player changes only its own keys, and adds to the history only for a step", () => {
  open("?versus=SA&versus=GA&view=wall&present=1");
  putInAddress({ view: null, generation: 3, present: null }, false);
  putInAddress({ view: "drive" }, true);
  assert.deepEqual(entries, ["?versus=SA&versus=GA&generation=3", "?versus=SA&versus=GA&generation=3&view=drive"]);
});

test("only a step adds an entry to the history, and it drops the old run's generation", () => {
  open("?view=wall&generation=5&unknown=1");
  askFor({ seed: "1" });
  askFor({ seed: "2" });
  askFor({ seed: "3" }, { steps: 1 });
  assert.deepEqual(entries, ["?seed=2&view=wall&generation=5", "?seed=3&view=wall"]);
});

test("after Back, Python may write the address only once it has received the report", () => {
  askFor({ seed: "2" });
  open("?seed=1");
  listeners.popstate();
  assert.deepEqual(
    reports.map(({ name, query }) => [name, query]),
    [["navigated", "?seed=1"]],
  );
  askFor({ seed: "2" });
  assert.equal(location.search, "?seed=1");
  askFor({ seed: "1", step: "4" }, { lastReport: reports[0].number });
  assert.equal(location.search, "?seed=1&step=4");
});

test("a restarted server is told the current address, and does not overwrite it", () => {
  askFor({ seed: "2" });
  askFor({ seed: "1" }, { session: "b" });
  assert.deepEqual([location.search, reports[0].query], ["?seed=2", "?seed=2"]);
});
