// The Swarm view (`flight` in a link) draws each member as a dot. Two dots are about as far apart as their plans differ in legs.

import { count, decimal, memberName, plural } from "../format.js";
/** @import { Surface } from "../surface.js" */
/** @import { Frame, KeyEntry, Points, Replay, Scene, View } from "../types.js" */
import { INK } from "../ink.js";
import { hasInheritance, passesLegs } from "../moves.js";
import {
  between,
  byBrightness,
  eased,
  fillArrowHead,
  fillDot,
  glowColour,
  paintMembers,
  roundTicks,
  strokeLine,
  strokeRing,
  writeText,
} from "../paint.js";

const TRAIL_FRAMES = 4;
const MOST_ARROWS = 60; // in a larger swarm only the brightest movers get one
const [GATHERED, CLOSER] = [0.4, 0.8]; // the swarm's mean distance, as a share of its widest
const BRIGHTEST_GATHERED = 0.35; // the brightest members' mean distance, as a share of the whole swarm's

/** @type {WeakMap<Replay, number>} */
const flightRadii = new WeakMap();

/**
 * Return the radius of the area that is shown. It is the same for the whole run, so a gathering swarm visibly shrinks.
 * @param {Replay} replay
 */
function flightRadius(replay) {
  const farthest = (/** @type {Frame} */ { x, y }) => Math.max(...x.map((_, i) => Math.hypot(x[i], y[i])));
  if (!flightRadii.has(replay)) {
    const swarms = replay.frames.filter((frame) => frame.plans.length > 1);
    flightRadii.set(replay, Math.max(...(swarms.length ? swarms : replay.frames).map(farthest), 1));
  }
  return flightRadii.get(replay) ?? 1;
}

/**
 * Return the frame, up to the scene's, in which the swarm was spread the widest.
 * @param {Scene} scene
 */
function widestSoFar({ replay, index, frame }) {
  const alike = replay.frames.slice(0, index + 1).filter((other) => other.plans.length * 2 >= frame.plans.length);
  return alike.reduce((widest, other) => (other.meanApart > widest.meanApart ? other : widest));
}

/**
 * Return short lines that say in how many legs the plans differ, and whether the swarm has gathered.
 * @param {Scene} scene
 */
function gatheringLines(scene) {
  const { frame, replay, plans } = scene;
  if (frame.plans.length === 1) {
    const grows = replay.frames.some((other) => other.number > frame.number && other.plans.length > 1);
    return [`One ${replay.member} works alone.`, ...(grows ? ["The swarm forms later."] : [])];
  }
  const share = frame.meanApart / (widestSoFar(scene).meanApart || 1);
  const apart = `Two plans differ in about ${decimal(frame.meanApart, 0)} of ${plans.customers} legs.`;
  if (share < GATHERED) return [apart, "The swarm has gathered."];
  if (frame.plans.length >= 12 && frame.brightestApart < BRIGHTEST_GATHERED * frame.meanApart) {
    return [apart, `The ${replay.brightest} ${plural(replay.member)} have gathered.`];
  }
  return share < CLOSER ? [apart, "The swarm has become smaller."] : [apart];
}

/** @type {View} */
export const FLIGHT = {
  label: "Swarm",
  hint: "Each plan is a dot. Similar plans are close together.",
  zooms: true,
  state: ({ index, share, member, isPicked }) => `flight ${index} ${share} ${member} ${isPicked}`,

  headline({ replay }) {
    const subject = replay.member === "plan" ? "one plan" : `one ${replay.member}, which is a whole plan of routes`;
    return `Each dot is ${subject}. Similar plans are close together.`;
  },

  key({ replay }) {
    /** @type {KeyEntry[]} */
    const entries = [{ sign: "glow", text: "worst to best plan" }];
    if (hasInheritance(replay)) entries.push({ sign: "line", ink: "gold", text: "legs are copied" });
    if (replay.frames.some(({ moves }) => moves.some(([, passed, , giver]) => giver >= 0 && !passesLegs(passed)))) {
      entries.push({ sign: "dots", ink: "pull", text: "attraction" });
    }
    return [...entries, { sign: "dashes", ink: "road", text: "largest size of the swarm so far" }];
  },

  paint(surface, scene) {
    const { replay, frame, before, share } = scene;
    const radius = flightRadius(replay);
    const extent = { x: [-radius, radius], y: [-radius, radius] };
    const onCanvas = (/** @type {Points} */ points) => surface.project(extent, surface.box, 16 * surface.unit, points);
    /** @type {(axis: "x" | "y") => number[]} */
    const gliding = (axis) =>
      frame[axis].map((value, member) => {
        const place = between(before[axis][frame.parents[member]] ?? value, value, eased(share));
        return frame.plans.length > 1 ? place : Math.max(Math.min(place, radius), -radius);
      });
    const places = onCanvas({ x: gliding("x"), y: gliding("y") });
    const dot = Math.min(
      Math.max(Math.sqrt((surface.width * surface.height) / frame.plans.length) / 11, 2.4),
      7 * surface.unit,
    );
    paintWidest(surface, scene, onCanvas({ x: [0], y: [0] }));
    paintTrails(surface, scene, places, onCanvas);
    paintAttractions(surface, scene, places, dot);
    if (!scene.lane) paintScale(surface, places.scale);
    if (!scene.lane || frame.plans.length === 1) writeNotes(surface, scene);
    const targets = paintMembers(surface, scene, places, dot);
    const leader = frame.moves.some(([mover]) => mover === scene.member) ? frame.drawnBy[scene.member] : -1;
    if (scene.isPicked && leader >= 0) {
      const [x, y] = [places.x[leader], places.y[leader]];
      strokeRing(surface.pen, x, y, dot + 5, INK.gold);
      writeText(surface, memberName(replay, leader), x, y + dot + 15 * surface.unit, {
        halo: true,
        colour: INK.gold,
      });
    }
    return targets;
  },
};

/**
 * @param {Surface} surface
 * @param {Scene} scene
 * @param {Points & {scale: number}} centre
 */
function paintWidest(surface, scene, centre) {
  const { x, y } = widestSoFar(scene);
  if (x.length < 3) return;
  const radii = x.map((_, i) => Math.hypot(x[i], y[i])).sort((a, b) => a - b);
  const radius = radii[Math.floor(0.9 * radii.length)] * centre.scale;
  surface.pen.setLineDash([4, 5]);
  strokeRing(surface.pen, centre.x[0], centre.y[0], radius, INK.road, 1);
  surface.pen.setLineDash([]);
}

/**
 * @param {Surface} surface
 * @param {Scene} scene
 * @param {Points} places
 * @param {(points: Points) => Points} onCanvas
 */
function paintTrails(surface, scene, places, onCanvas) {
  const { replay, index } = scene;
  const past = replay.frames.slice(Math.max(index - TRAIL_FRAMES, 0), index).reverse();
  const pastPlaces = past.map(onCanvas);
  const members = byBrightness(scene);
  for (const { member, dimness } of members.slice(-MOST_ARROWS)) {
    let [from, own] = [[places.x[member], places.y[member]], scene.frame.parents[member]];
    for (let age = 0; age < past.length && own >= 0; own = past[age++].parents[own]) {
      const to = [pastPlaces[age].x[own], pastPlaces[age].y[own]];
      surface.pen.globalAlpha = 0.5 * (1 - (age + scene.share) / (TRAIL_FRAMES + 0.5));
      strokeLine(surface.pen, [from, to], glowColour(dimness), 2);
      from = to;
    }
  }
  surface.pen.globalAlpha = 1;
}

/**
 * Draw an arrow from each mover to the member that attracted it. If legs passed, a white dot travels back along it.
 * @param {Surface} surface
 * @param {Scene} scene
 * @param {Points} places
 * @param {number} dot
 */
function paintAttractions({ pen, unit }, { replay, frame, share, member: shown, isPicked }, { x, y }, dot) {
  const drawn = frame.moves.filter(([member]) => frame.drawnBy[member] >= 0);
  drawn.sort(([a], [b]) => replay.ranks[frame.plans[a]] - replay.ranks[frame.plans[b]]);
  const strength = Math.max(Math.min(10 / drawn.length, 0.9), 0.35);
  for (const [place, [member, passed]] of drawn.entries()) {
    const leader = frame.drawnBy[member];
    const length = Math.hypot(x[leader] - x[member], y[leader] - y[member]);
    const isShown = isPicked && member === shown;
    if (length < 2 * dot || (place >= MOST_ARROWS && !isShown)) continue;
    const along = (/** @type {number} */ part) => [
      between(x[member], x[leader], part),
      between(y[member], y[leader], part),
    ];
    const [tail, tip] = [along(0), along(1 - (dot + 3) / length)];
    const colour = passesLegs(passed) ? INK.gold : INK.pull;
    pen.globalAlpha = isPicked && !isShown ? 0.15 : strength;
    if (isShown) pen.globalAlpha = 1;
    strokeLine(
      pen,
      [tail, tip],
      colour,
      passesLegs(passed) && drawn.length < 10 ? 2 : 1,
      passesLegs(passed) ? [] : [3, 3],
    );
    fillArrowHead(pen, along(0.5), tail, 8 * unit, colour); // at the tip, many would pile up
    const [sparkX, sparkY] = along(1 - share);
    if (passesLegs(passed) && share < 1) fillDot(pen, sparkX, sparkY, 3 * unit, INK.strong);
  }
  pen.globalAlpha = 1;
}

/**
 * @param {Surface} surface
 * @param {number} scale The number of pixels that stand for one leg.
 */
function paintScale(surface, scale) {
  const legs = roundTicks(0, (400 * surface.unit) / scale, 10, 1)[1]?.value ?? 1;
  const [left, right, y] = [10, 10 + legs * scale, surface.height - 10];
  strokeLine(
    surface.pen,
    [
      [left, y - 4],
      [left, y],
      [right, y],
      [right, y - 4],
    ],
    INK.text,
    1,
  );
  writeText(surface, count(legs, "leg"), left, y - 13 * surface.unit, { align: "left", halo: true });
}

/**
 * @param {Surface} surface
 * @param {Scene} scene
 */
function writeNotes(surface, scene) {
  const style = { colour: INK.faint, halo: true, align: /** @type {const} */ ("right") };
  for (const [row, line] of gatheringLines(scene).reverse().entries()) {
    writeText(surface, line, surface.width - 8, surface.height - 10 - 14 * row * surface.unit, style);
  }
}
