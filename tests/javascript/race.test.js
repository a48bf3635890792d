import assert from "node:assert/strict";
import { test } from "node:test";
import { axesOf } from "../../edfa/player/assets/grid.js";
import { standingsAt } from "../../edfa/player/assets/standings.js";
import { leadText, standingText } from "../../edfa/player/assets/standings-text.js";
import { splitAtTerms, useGlossary } from "../../edfa/player/assets/terms.js";
import { Timeline } from "../../edfa/player/assets/timeline.js";

/** Make a finished run from the successors, vehicles and distance of each frame. */
function lane(title, points, more = {}) {
  const frames = points.map(([successors, vehicles, distance, unserved = 0], number) => ({
    number,
    successors,
    seconds: 1 + number,
    best: { vehicles, distance, unserved },
    bestRank: [unserved, vehicles, distance],
  }));
  const { best, bestRank } = frames.at(-1);
  const result = { kept: 0, keptRank: bestRank, vehicles: [best.vehicles], distances: [best.distance] };
  return {
    title,
    frames,
    stopReason: "it ended",
    problem: { fleet: null },
    byCost: false,
    fleet: { unserved: [best.unserved] },
    ...result,
    ...more,
  };
}

function standings(replays, effort = Infinity) {
  const timeline = new Timeline(replays, "successors");
  return standingsAt(replays, timeline, timeline.stepOf(effort));
}

const linesOf = (found) => found.map((_, index) => standingText(found, index));

const SHORT = lane("A", [
  [0, 5, 100],
  [30, 5, 90],
  [60, 4, 95],
]);
const LONG = lane("B", [
  [0, 6, 200],
  [50, 5, 80],
  [100, 4, 70],
]);

test("at each step, every lane shows the last frame that it had finished with that effort", () => {
  const timeline = new Timeline([SHORT, LONG], "successors");
  assert.deepEqual(timeline.values, [0, 30, 50, 60, 100]);
  const framesOf = (index) => timeline.values.map((_, step) => timeline.frameAt(index, step));
  assert.deepEqual(
    [framesOf(0), framesOf(1)],
    [
      [0, 1, 1, 2, 2],
      [0, 0, 1, 1, 2],
    ],
  );
  assert.equal(timeline.label(3), "After 60 successors");
  assert.equal(new Timeline([SHORT, LONG], "seconds").label(1), "After 2 s");
});

test("a swarm glides to its new frame, and has arrived before its next frame appears", () => {
  const [race, alone] = [new Timeline([SHORT, LONG], "successors"), new Timeline([SHORT], "successors")];
  assert.deepEqual(
    [0.5, 1, 2, 2.5].map((position) => race.glideAt(0, position)),
    [0.25, 0.5, 1, 0.25],
  );
  assert.deepEqual(
    [0, 0.25, 1, 1.5].map((position) => alone.glideAt(0, position)),
    [1, 0.25, 1, 0.5],
  );
  assert.equal(alone.label(1), "Generation 1 of 2");
});

test("a race goes no further than a lane that is still running", () => {
  const timeline = new Timeline([{ ...SHORT, stopReason: null }, LONG], "successors");
  assert.deepEqual([timeline.values.at(-1), timeline.frameAt(1, timeline.last)], [60, 1]);
});

test("the lead is traced to the start, to saved vehicles or to shorter routes", () => {
  const texts = [30, 50, 60, 100].map((effort) => leadText(standings([SHORT, LONG], effort)));
  assert.deepEqual(texts, [
    "A leads. It needs 1 vehicle fewer than B. The lead comes from a better start.",
    "B leads. The routes of A are 12.5% longer. The lead comes from the search, not from the start.",
    "A leads. It needs 1 vehicle fewer than B. The lead comes from vehicles saved in the search.",
    "B wins this race. The routes of A are 35.7% longer. The lead comes from the search, not from the start.",
  ]);
  assert.deepEqual(linesOf(standings([SHORT, LONG], 60)), [
    "In the lead. Finished.",
    "Needs 1 vehicle more than the leader.",
  ]);
});

test("a start that was only a little better does not get the credit", () => {
  const rival = lane("B", [
    [0, 5, 101],
    [10, 5, 101],
  ]);
  const isFromStart = (end) =>
    standings([
      lane("A", [
        [0, 5, 100],
        [10, ...end],
      ]),
      rival,
    ])[0].lead.isFromStart;
  assert.deepEqual(
    [
      [5, 99.5],
      [5, 80],
      [4, 100],
    ].map(isFromStart),
    [true, false, false],
  );
});

test("a race with a stopped lane has no winner, and a winner's far greater effort is named", () => {
  const stopped = standings([{ ...SHORT, wasStopped: true }, LONG]);
  assert.match(leadText(stopped), /^B leads\./);
  assert.deepEqual(linesOf(stopped), ["Drives 35.7% farther than the leader. Stopped.", "In the lead. Finished."]);
  const quick = lane("Q", [
    [0, 5, 100],
    [10, 5, 99],
  ]);
  assert.match(leadText(standings([quick, LONG])), /But B tried 10 times as many successors\.$/);
});

test("serving more stops comes before fewer vehicles", () => {
  const found = standings([
    lane("A", [
      [0, 3, 50, 2],
      [9, 3, 50, 2],
    ]),
    lane("B", [
      [0, 3, 50, 2],
      [9, 4, 90, 0],
    ]),
  ]);
  assert.match(leadText(found), /^B wins this race. It serves 2 more stops than A./);
});

test("plans that differ only by rounding share a place", () => {
  const twin = lane("C", [
    [0, 9, 300],
    [100, 4, 70 + 1e-12],
  ]);
  const found = standings([SHORT, LONG, twin]);
  assert.deepEqual(
    found.map(({ place }) => place),
    [3, 1, 1],
  );
  assert.equal(leadText(found), "B and C share the lead, with equally good plans.");
});

test("a lane that has ended is judged by the plan that it returned", () => {
  const withMargin = { ...LONG, keptRank: [0, 4, 99], distances: [99] };
  assert.deepEqual(
    standings([SHORT, withMargin]).map(({ place, figures }) => [place, figures.distance]),
    [
      [1, 95],
      [2, 99],
    ],
  );
});

test("only the paper's four variants, in their order and with equal further settings, get named axes", () => {
  const hasAxes = (titles) => axesOf(titles.split(" ").map((title) => ({ title }))) !== null;
  const races = [
    "HR-OF HR-HD FR-OF FR-HD",
    "HR-OF:patience=0 HR-HD:patience=0 FR-OF:patience=0 FR-HD:patience=0",
    "HR-OF FR-OF HR-HD FR-HD",
    "HR-OF HR-HD:gamma=0.5 FR-OF FR-HD",
    "HR-OF HR-HD",
  ];
  assert.deepEqual(races.map(hasAxes), [true, true, false, false, false]);
});

test("only the first use of a term is explained, and no part of another word", () => {
  useGlossary({ "legs?": "a drive" });
  assert.deepEqual(splitAtTerms("A legend: Legs and a leg"), [
    { text: "A legend: " },
    { text: "Legs", meaning: "a drive" },
    { text: " and a leg" },
  ]);
});
