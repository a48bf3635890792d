// Draws what several pictures share on a canvas: text, legs, stops and glowing fireflies.

import { decimal, figuresText, memberName, memberTitle, timeText } from "./format.js";
/** @import { Surface } from "./surface.js" */
/** @import { Leg, Points, Problem, Scene, Target } from "./types.js" */
import { INK } from "./ink.js";
import { legEnd, legStart } from "./plans.js";

/** @type {(size: number, bold?: boolean) => string} */
export const fontOf = (size, bold = false) => `${bold ? 600 : 400} ${size}px "Source Sans", sans-serif`;

/**
 * @param {Surface} surface
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {{colour?: string, size?: number, align?: CanvasTextAlign, bold?: boolean, halo?: boolean, most?: number}} style
 *   `most` is the width into which the text must fit. `halo` outlines the text in the colour of the ground.
 */
export function writeText({ pen, unit }, text, x, y, style = {}) {
  const { colour = INK.text, size = 12, align = "center", bold = false, halo = false, most } = style;
  pen.font = fontOf(size * unit, bold);
  pen.textAlign = align;
  pen.textBaseline = "middle";
  if (halo) {
    Object.assign(pen, { strokeStyle: INK.ground, lineWidth: 3.5, lineJoin: "round" });
    pen.strokeText(text, x, y, most);
  }
  pen.fillStyle = colour;
  pen.fillText(text, x, y, most);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Points} map
 * @param {Iterable<Leg>} legs
 * @param {string} colour
 * @param {number} width
 */
export function strokeLegs(pen, { x, y }, legs, colour, width) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.beginPath();
  for (const leg of legs) {
    pen.moveTo(x[legStart(leg)], y[legStart(leg)]);
    pen.lineTo(x[legEnd(leg)], y[legEnd(leg)]);
    // One wide path with many crossings is filled far more slowly than its lines one by one.
    if (width > 1) {
      pen.stroke();
      pen.beginPath();
    }
  }
  pen.stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 * @param {string} colour
 * @param {number} width
 * @param {number[]} dashes
 */
export function strokeLine(pen, points, colour, width, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const [index, [x, y]] of points.entries()) {
    if (index) pen.lineTo(x, y);
    else pen.moveTo(x, y);
  }
  pen.stroke();
  pen.setLineDash([]);
}

/** @type {(pen: CanvasRenderingContext2D, x: number, y: number, radius: number, colour: string) => void} */
export function fillDot(pen, x, y, radius, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/**
 * @type {(pen: CanvasRenderingContext2D, x: number, y: number, radius: number, colour: string, width?: number,
 *   share?: number) => void} `share` is how much of the ring is drawn, clockwise from the top.
 */
export function strokeRing(pen, x, y, radius, colour, width = 1.5, share = 1) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.beginPath();
  pen.arc(x, y, radius, -Math.PI / 2, (2 * share - 0.5) * Math.PI);
  pen.stroke();
}

/** @type {(pen: CanvasRenderingContext2D, tip: number[], from: number[], size: number, colour: string) => void} */
export function fillArrowHead(pen, [x, y], [fromX, fromY], size, colour) {
  const heading = Math.atan2(y - fromY, x - fromX);
  pen.fillStyle = colour;
  pen.beginPath();
  pen.moveTo(x, y);
  for (const side of [-0.45, 0.45])
    pen.lineTo(x - size * Math.cos(heading + side), y - size * Math.sin(heading + side));
  pen.fill();
}

/**
 * Draw the customers as dots, and the depots as squares.
 * @param {Surface} surface
 * @param {Points} map
 * @param {number} customers
 * @param {number} radius
 * @param {(stop: number) => string} colourOf
 */
export function paintStops(surface, map, customers, radius, colourOf = () => INK.faint) {
  const size = map.x.length > 300 ? Math.max(radius / 2, 0.8) : radius;
  for (let stop = 1; stop <= customers; stop++) fillDot(surface.pen, map.x[stop], map.y[stop], size, colourOf(stop));
  paintDepots(surface, map, customers, radius * 2);
}

/** @type {(surface: Surface, map: Points, customers: number, half: number) => void} */
export function paintDepots({ pen }, { x, y }, customers, half) {
  Object.assign(pen, { fillStyle: INK.ground, strokeStyle: INK.strong, lineWidth: 1.5 });
  for (let depot = 0; depot < x.length; depot += depot ? 1 : customers + 1) {
    pen.fillRect(x[depot] - half, y[depot] - half, 2 * half, 2 * half);
    pen.strokeRect(x[depot] - half, y[depot] - half, 2 * half, 2 * half);
  }
}

/**
 * Draw rings around the customers that a plan leaves out.
 * @param {Surface} surface
 * @param {Points} map
 * @param {Scene} scene
 * @returns {Target[]}
 */
export function paintUnserved({ pen, unit }, { x, y }, { replay, plans, plan }) {
  const stops = plans.unservedOf(plan);
  return Array.from(stops, (stop) => {
    strokeRing(pen, x[stop], y[stop], (stops.length > 30 ? 1.5 : 5) * unit, INK.lost, stops.length > 30 ? 0.7 : 1.5);
    return { x: x[stop], y: y[stop], reach: 10, text: () => `${stopText(replay.problem, stop)}\nnot served` };
  });
}

/** @type {(problem: Problem, stop: number) => string} Return the text of a stop's tooltip. */
export function stopText({ labels, tooltips, demand, ready, due, clock }, stop) {
  if (tooltips) return tooltips[stop];
  const [opens, closes] = [timeText(ready[stop], clock), due[stop]];
  const window = closes === null ? `from ${opens}` : `${opens} to ${timeText(closes, clock)}`;
  if (!stop) return `Depot\nopen ${window}`;
  return `Stop ${labels[stop]}\ndemand ${Number(demand[stop].toPrecision(10))}\nwindow ${window}`;
}

/**
 * List the members from the dimmest to the brightest. `dimness` is 0 for the brightest, and 1 for the dimmest.
 * @param {Scene} scene
 */
export function byBrightness({ replay, frame }) {
  const rankOf = (/** @type {number} */ member) =>
    member === frame.brightest ? -1 : replay.ranks[frame.plans[member]];
  const order = [...frame.plans.keys()].sort((a, b) => rankOf(a) - rankOf(b) || a - b);
  const ranks = order.map((member) => replay.ranks[frame.plans[member]]);
  const dimness = (/** @type {number} */ place) => ranks.indexOf(ranks[place]) / Math.max(order.length - 1, 1);
  return order.map((member, place) => ({ member, dimness: dimness(place) })).reverse();
}

/** @type {(dimness: number) => string} */
export const glowColour = (dimness) => INK.glows[Math.ceil(dimness * (INK.glows.length - 1))];

/** @type {Map<string, HTMLCanvasElement>} One halo is kept for each colour, since a gradient is slow to draw. */
const halos = new Map();

/** @param {string} colour */
function haloOf(colour) {
  const halo = halos.get(colour) ?? Object.assign(document.createElement("canvas"), { width: 96, height: 96 });
  const pen = halos.has(colour) ? null : halo.getContext("2d");
  if (pen) {
    const fading = pen.createRadialGradient(48, 48, 0, 48, 48, 48);
    fading.addColorStop(0, `${colour}b0`);
    fading.addColorStop(0.35, `${colour}38`);
    fading.addColorStop(1, `${colour}00`);
    pen.fillStyle = fading;
    pen.fillRect(0, 0, 96, 96);
    halos.set(colour, halo);
  }
  return halo;
}

/**
 * Draw every member as a glowing dot, with a ring around the member whose plan is shown.
 * @param {Surface} surface
 * @param {Scene} scene
 * @param {Points} places
 * @param {number} radius
 * @returns {Target[]}
 */
export function paintMembers(surface, scene, { x, y }, radius) {
  const { pen } = surface;
  const members = byBrightness(scene);
  for (const { member, dimness } of members) {
    const reach = radius * (1.8 + 3 * (1 - dimness) ** 3);
    pen.drawImage(haloOf(glowColour(dimness)), x[member] - reach, y[member] - reach, 2 * reach, 2 * reach);
  }
  for (const { member, dimness } of members) {
    fillDot(pen, x[member], y[member], radius * (1.1 - 0.35 * dimness), glowColour(dimness));
  }
  const { member: shown, replay, frame } = scene;
  strokeRing(pen, x[shown], y[shown], radius + 5, INK.strong);
  if (replay.names.length) writeNames(surface, scene, { x, y }, radius);
  const isUnnamedBest = shown === frame.brightest && !scene.isPicked && !replay.names.length;
  const name = isUnnamedBest ? replay.brightest : memberName(replay, shown);
  const align = x[shown] < 50 * surface.unit ? "left" : "center";
  if (members.length > 1)
    writeText(surface, name, x[shown], y[shown] - radius - 14 * surface.unit, { halo: true, bold: true, align });
  return members.map(({ member }) => memberTarget(scene, member, x[member], y[member], Math.max(radius + 4, 16)));
}

/**
 * Write the members' names, the brightest first. A name that would cover another shows only in the tooltip.
 * @param {Surface} surface
 * @param {Scene} scene
 * @param {Points} places
 * @param {number} radius
 */
function writeNames(surface, scene, { x, y }, radius) {
  const [size, names] = [12 * surface.unit, scene.replay.names];
  const boxOf = (/** @type {number} */ member, /** @type {number} */ offset) => {
    const half = names[member].length * size * 0.3;
    return { x: Math.min(Math.max(x[member], half), surface.width - half), y: y[member] + offset, half };
  };
  const taken = [boxOf(scene.member, -radius - 14 * surface.unit)];
  for (const { member } of byBrightness(scene).reverse()) {
    const free = [boxOf(member, radius + size * 0.8), boxOf(member, -radius - size * 0.8)].find((box) =>
      taken.every((other) => Math.abs(box.y - other.y) > size || Math.abs(box.x - other.x) > box.half + other.half),
    );
    if (member === scene.member || !free) continue;
    taken.push(free);
    writeText(surface, names[member], free.x, free.y, { halo: true, size: 12, colour: INK.text });
  }
}

/** @type {(scene: Scene, member: number, x: number, y: number, reach: number) => Target} */
export function memberTarget({ replay, plans, frame }, member, x, y, reach) {
  const figures = () => figuresText(plans.figuresOf(frame.plans[member]));
  const text = () => `${memberTitle(replay, member)}\n${figures()}\nClick to see its last move`;
  return { x, y, reach, member, text };
}

/**
 * Return the ticks of an axis: round values from `low` to `high`, each with its text.
 * @param {number} low
 * @param {number} high
 * @param {number} most The largest number of steps that the axis has room for.
 * @param {number} leastStep The smallest step allowed, such as 1 for whole numbers.
 */
export function roundTicks(low, high, most, leastStep = 0) {
  const rough = Math.max((high - low) / most, leastStep) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const digits = Math.min(Math.max(-Math.floor(Math.log10(step)), 0), 2);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step + 0);
  return values.map((value) => ({ value, text: decimal(value, digits) }));
}

/** @type {(from: number, to: number, share: number) => number} Interpolate linearly. */
export const between = (from, to, share) => from + (to - from) * share;

/** @type {(share: number) => number} Bend a share from 0 to 1, so that a motion starts and ends gently. */
export const eased = (share) => share * share * (3 - 2 * share);
