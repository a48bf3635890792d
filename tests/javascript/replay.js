// A small replay for the tests: four customers, three plans, and two fireflies over three generations.

import { Plans } from "../../edfa/player/assets/plans.js";

const base64 = (numbers) => Buffer.from(numbers.buffer).toString("base64");

/** In generation 1, firefly 1 changes from plan 0 to plan 2, attracted by firefly 2, which has plan 1. */
export function examplePlans(passed = "legs") {
  const frame = (number, plans, parents, best, moves = []) => {
    const drawnBy = moves.length ? [1, -1] : [-1, -1];
    return { number, phase: "Search", plans, parents, best, moves, drawnBy, tried: [3, 0], brightest: number ? 0 : 1 };
  };
  const routes = [
    [[1, 2], [3], [4]],
    [
      [2, 1],
      [3, 4],
    ],
    [
      [1, 2],
      [3, 4],
    ],
  ];
  return new Plans({
    member: "firefly",
    names: [],
    fleet: null,
    stopReason: "it ran its 2 generations",
    colours: ["red", "blue"],
    problem: { customers: 4, ready: [100, 0, 130, 0, 0], service: [0, 5, 5, 5, 5], clock: false },
    frames: [
      frame(0, [0, 1], [-1, -1], { vehicles: 2, distance: 90 }),
      frame(1, [2, 1], [0, 1], { vehicles: 2, distance: 82.5 }, [[0, passed, 0, 1]]),
      frame(2, [2, 1], [0, 1], { vehicles: 2, distance: 82.5 }),
    ],
    kept: 2,
    vehicles: [3, 2, 2],
    distances: [100, 90, 82.5],
    ranks: [2, 1, 0],
    stops: base64(new Uint16Array(routes.flat(2))),
    routeSizes: base64(new Uint16Array(routes.flat().map((route) => route.length))),
    arrivals: base64(new Float32Array([10, 20, 8, 9, 12, 40, 8, 18, 10, 20, 8, 18])),
    departures: base64(new Float32Array(7)),
    ends: base64(new Float32Array([45, 21, 23, 55, 32, 45, 32])),
  });
}

export function sceneAt(plans, index, more = {}) {
  const { replay } = plans;
  const [frame, before] = [replay.frames[index], replay.frames[Math.max(index - 1, 0)]];
  return { replay, plans, index, frame, before, member: 0, plan: frame.plans[0], vehicle: null, ...more };
}
