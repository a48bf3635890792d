import assert from "node:assert/strict";
import { test } from "node:test";
import { caption } from "../../edfa/player/assets/caption.js";
import { moveText } from "../../edfa/player/assets/move-text.js";
import { hasInheritance, lastMove, legsOfMove, moveIn, movers, nextMove } from "../../edfa/player/assets/moves.js";
import { byBrightness } from "../../edfa/player/assets/paint.js";
import { legOf } from "../../edfa/player/assets/plans.js";
import { examplePlans, sceneAt } from "./replay.js";

const MOVE = { index: 1, member: 0, passed: "legs", before: 0, giver: 1, after: 2 };

test("a move is found in its own frame, and from later frames", () => {
  const plans = examplePlans();
  const { frames } = plans.replay;
  assert.deepEqual([moveIn(plans.replay, 1, 0), moveIn(plans.replay, 1, 1)], [MOVE, null]);
  assert.deepEqual([lastMove(sceneAt(plans, 2)), lastMove(sceneAt(plans, 0))], [MOVE, null]);
  assert.deepEqual([movers(frames[1], frames[0]), movers(frames[2], frames[1])], [[0], []]);
});

test("the search for the next move starts again after the last frame", () => {
  assert.deepEqual(nextMove(examplePlans(), 2), MOVE);
});

test("a change that no frame records happened in skipped generations", () => {
  const plans = examplePlans();
  plans.replay.frames[1].moves = [];
  assert.deepEqual(moveIn(plans.replay, 1, 0), { ...MOVE, passed: "skipped", giver: -1 });
  assert.equal(nextMove(plans, 0), null);
});

test("a leg counts as taken only if the move passes legs", () => {
  const [plans, lost, gained] = [examplePlans(), [legOf(3, 0), legOf(0, 4)], [legOf(3, 4)]];
  assert.deepEqual(legsOfMove(plans, MOVE), { lost, taken: gained, fresh: [], byChance: 0, wholeRoutes: 1 });
  assert.deepEqual(legsOfMove(plans, { ...MOVE, passed: "effort" }), {
    lost,
    taken: [],
    fresh: gained,
    byChance: 1,
    wholeRoutes: 0,
  });
  assert.deepEqual(
    [plans, examplePlans("effort")].map(({ replay }) => hasInheritance(replay)),
    [true, false],
  );
});

test("a move's text says what passed, and what the move gained", () => {
  const inherited = moveText(examplePlans(), MOVE);
  assert.match(inherited, /^It copied legs from firefly 2\./);
  assert.match(inherited, /It lost 2 legs, copied 1, and made 0 new legs: 1 vehicle fewer, distance −17\.50\.$/);
  const alone = moveText(examplePlans("effort"), { ...MOVE, passed: "effort" });
  assert.match(
    alone,
    /^It was attracted by firefly 2, but copied nothing.* 3 successors .* By chance, firefly 2 has 1 of/,
  );
});

test("the caption describes the start, a generation and the end", () => {
  assert.deepEqual(
    [0, 1, 2].map((index) => caption(sceneAt(examplePlans(), index))),
    [
      "The aim is to serve 4 customers on time, with the fewest vehicles, and then the shortest distance.",
      "1 of the 2 fireflies moved. The best plan is shorter by 7.50.",
      "The run ended because it ran its 2 generations. Its result has 2 vehicles, distance 82.50.",
    ],
  );
});

test("the brightest member is drawn last, and equal plans glow equally", () => {
  const frame = { plans: [2, 0, 2], brightest: 2 };
  assert.deepEqual(byBrightness({ replay: examplePlans().replay, frame }), [
    { member: 1, dimness: 1 },
    { member: 0, dimness: 0 },
    { member: 2, dimness: 0 },
  ]);
});
