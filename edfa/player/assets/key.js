// Draws the key of a picture, on the page and on a poster.

/** @import { KeyEntry } from "./types.js" */
import { INK } from "./ink.js";
import { fillDot, strokeLine, strokeRing } from "./paint.js";
import { explained } from "./terms.js";

export const SIGN = { width: 24, height: 12 }; // in pixels, at the usual size of the font
const LINES = { line: [3], hair: [1], dots: [2, 2, 2], dashes: [1.5, 5, 3] }; // the width, and then any dashes

/**
 * Draw an entry's sign, with its top left corner at the pen's origin.
 * @param {CanvasRenderingContext2D} pen
 * @param {KeyEntry} entry
 */
export function paintSign(pen, { sign, ink = "text" }) {
  const [colour, { width, height }] = [INK[ink], SIGN];
  const [x, y] = [width - height / 2, height / 2];
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.5 });
  if (sign === "dot" || sign === "speck") fillDot(pen, x, y, sign === "dot" ? 5 : 3, colour);
  else if (sign === "ring") strokeRing(pen, x, y, 4.5, colour);
  else if (sign === "box") pen.fillRect(4, 2, width - 4, height - 4);
  else if (sign === "frame") pen.strokeRect(x - 4, y - 4, 8, 8);
  else if (sign === "glow") {
    for (const [place, glow] of [8, 4, 1].entries()) fillDot(pen, 4 + 8 * place, y, 3.8, INK.glows[glow]);
  } else if (sign) {
    const [thickness, ...dashes] = LINES[sign];
    strokeLine(
      pen,
      [
        [4, y],
        [width, y],
      ],
      colour,
      thickness,
      dashes,
    );
  }
}

/**
 * Put the entries into an element, unless it shows them already.
 * @param {HTMLElement} target
 * @param {KeyEntry[]} entries
 */
export function showKey(target, entries) {
  const texts = entries.map(({ text }) => text).join();
  if (target.dataset.texts === texts) return;
  target.dataset.texts = texts;
  target.replaceChildren(...entries.map(entryElement));
}

/** @param {KeyEntry} entry */
function entryElement(entry) {
  const span = document.createElement("span");
  if (entry.sign) {
    const density = 4; // so that the sign is also sharp in the large font of a presentation
    const size = { width: SIGN.width * density, height: SIGN.height * density };
    const canvas = Object.assign(document.createElement("canvas"), size);
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(density, density);
    paintSign(pen, entry);
    span.append(Object.assign(document.createElement("img"), { src: canvas.toDataURL(), alt: "" }));
  }
  span.append(...explained(entry.text));
  return span;
}
