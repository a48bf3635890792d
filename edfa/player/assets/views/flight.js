// The Flight view draws each member as a dot. Two dots lie about as far apart as their plans differ in legs.

/** @import { Panel } from "../panel.js" */
/** @import { Frame, KeyEntry, Points, Replay, Scene, View } from "../types.js" */
import { count, decimal, memberName } from "../format.js";
import { hasInheritance, passesLegs } from "../moves.js";
import {
  between,
  byBrightness,
  eased,
  fillArrowHead,
  fillDot,
  glowColour,
  INK,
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
 * Say whether the swarm has gathered, and by how many legs its plans differ.
 * @param {Scene} scene
 */
export function gatheringText(scene) {
  const { frame, replay, plans } = scene;
  if (frame.plans.length === 1) {
    const grows = replay.frames.some((other) => other.number > frame.number && other.plans.length > 1);
    return `One ${replay.member} works alone, and hops as far as its plan changes.${grows ? " The swarm forms later." : ""}`;
  }
  const widest = widestSoFar(scene);
  const apart = `Two plans differ in ${decimal(frame.meanApart, 0)} of ${plans.customers} legs (drives between stops) on average`;
  if (decimal(frame.meanApart, 0) === decimal(widest.meanApart, 0)) return `${apart}.`;
  const share = frame.meanApart / widest.meanApart;
  let verdict = "The swarm has not gathered.";
  if (share < CLOSER) verdict = share < GATHERED ? "The swarm has gathered." : "The swarm has drawn closer.";
  if (share >= GATHERED && frame.plans.length >= 12 && frame.brightestApart < BRIGHTEST_GATHERED * frame.meanApart) {
    verdict = `Only the ${replay.brightest} have gathered.`;
  }
  return `${verdict} ${apart}, down from ${decimal(widest.meanApart, 0)}.`;
}

/** @type {View} */
export const FLIGHT = {
  label: "Flight",
  zooms: true,
  headline: gatheringText,
  state: ({ index, share, member, isPicked }) => `flight ${index} ${share} ${member} ${isPicked}`,

  key({ replay }) {
    /** @type {KeyEntry[]} */
    const entries = [["glow", "a dot is a plan, worst to best; alike ones lie close"]];
    if (hasInheritance(replay)) entries.push(["gold", "took legs from that one"]);
    else if (replay.frames.some(({ moves }) => moves.some((move) => move[3] >= 0))) {
      entries.push(["pull", "drawn by some brighter one"]);
    }
    return entries;
  },

  paint(panel, scene) {
    const { replay, frame, before, share } = scene;
    const radius = flightRadius(replay);
    const extent = { x: [-radius, radius], y: [-radius, radius] };
    const onCanvas = (/** @type {Points} */ points) => panel.project(extent, panel.box, 16 * panel.unit, points);
    /** @type {(axis: "x" | "y") => number[]} */
    const gliding = (axis) =>
      frame[axis].map((value, member) => {
        const place = between(before[axis][frame.parents[member]] ?? value, value, eased(share));
        return frame.plans.length > 1 ? place : Math.max(Math.min(place, radius), -radius);
      });
    const places = onCanvas({ x: gliding("x"), y: gliding("y") });
    const dot = Math.min(
      Math.max(Math.sqrt((panel.width * panel.height) / frame.plans.length) / 11, 2.4),
      7 * panel.unit,
    );
    paintWidest(panel, scene, onCanvas({ x: [0], y: [0] }));
    paintTrails(panel, scene, places, onCanvas);
    paintAttractions(panel, scene, places, dot);
    paintScale(panel, places.scale);
    const targets = paintMembers(panel, scene, places, dot);
    const leader = frame.moves.some(([mover]) => mover === scene.member) ? frame.drawnBy[scene.member] : -1;
    if (scene.isPicked && leader >= 0) {
      const [x, y] = [places.x[leader], places.y[leader]];
      strokeRing(panel.pen, x, y, dot + 5, INK.gold);
      writeText(panel, memberName(replay, leader), x, y + dot + 15 * panel.unit, {
        halo: true,
        colour: INK.gold,
      });
    }
    return targets;
  },
};

/**
 * @param {Panel} panel
 * @param {Scene} scene
 * @param {Points & {scale: number}} centre
 */
function paintWidest(panel, scene, centre) {
  const { x, y, number } = widestSoFar(scene);
  if (x.length < 3) return;
  const radii = x.map((_, i) => Math.hypot(x[i], y[i])).sort((a, b) => a - b);
  const radius = radii[Math.floor(0.9 * radii.length)] * centre.scale;
  panel.pen.setLineDash([4, 5]);
  strokeRing(panel.pen, centre.x[0], centre.y[0], radius, INK.road, 1);
  panel.pen.setLineDash([]);
  const style = { colour: INK.faint, size: 11, align: /** @type {const} */ ("right") };
  const [right, line] = [panel.width - 8, 13 * panel.unit];
  writeText(panel, "dashed: the swarm", right, line, style);
  writeText(panel, `in generation ${number}`, right, 2 * line, style);
}

/**
 * @param {Panel} panel
 * @param {Scene} scene
 * @param {Points} places
 * @param {(points: Points) => Points} onCanvas
 */
function paintTrails(panel, scene, places, onCanvas) {
  const { replay, index } = scene;
  const past = replay.frames.slice(Math.max(index - TRAIL_FRAMES, 0), index).reverse();
  const pastPlaces = past.map(onCanvas);
  const members = byBrightness(scene);
  for (const { member, dimness } of members.slice(-MOST_ARROWS)) {
    let [from, own] = [[places.x[member], places.y[member]], scene.frame.parents[member]];
    for (let age = 0; age < past.length && own >= 0; own = past[age++].parents[own]) {
      const to = [pastPlaces[age].x[own], pastPlaces[age].y[own]];
      panel.pen.globalAlpha = 0.5 * (1 - (age + scene.share) / (TRAIL_FRAMES + 0.5));
      strokeLine(panel.pen, [from, to], glowColour(dimness), 2);
      from = to;
    }
  }
  panel.pen.globalAlpha = 1;
}

/**
 * Draw an arrow from each mover to the member that attracted it. If legs passed, a white dot travels back along it.
 * @param {Panel} panel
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
    const colour = passesLegs(passed) ? INK.gold : "#a9bcf0";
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
    if (passesLegs(passed) && share < 1) fillDot(pen, sparkX, sparkY, 3 * unit, "#fff");
  }
  pen.globalAlpha = 1;
}

/**
 * @param {Panel} panel
 * @param {number} scale The number of pixels that stand for one leg.
 */
function paintScale(panel, scale) {
  const legs = roundTicks(0, (400 * panel.unit) / scale, 10, 1)[1]?.value ?? 1;
  const [left, right, y] = [10, 10 + legs * scale, panel.height - 10];
  strokeLine(
    panel.pen,
    [
      [left, y - 4],
      [left, y],
      [right, y],
      [right, y - 4],
    ],
    INK.text,
    1,
  );
  writeText(panel, count(legs, "leg"), left, y - 13 * panel.unit, { align: "left", halo: true });
  const style = { colour: INK.faint, size: 11, align: /** @type {const} */ ("right") };
  writeText(panel, "a projection, so", panel.width - 8, y - 13 * panel.unit, style);
  writeText(panel, "distances are rough", panel.width - 8, y, style);
}
