// A canvas on which one picture is painted. A `Panel` is a surface on the page, and a poster has surfaces off the page.

/** @import { Box, Points } from "./types.js" */

export const NO_ZOOM = { scale: 1, x: 0, y: 0 };

export class Surface {
  /** The width and the height are in CSS pixels. `unit` is the scale of all marks and texts. */
  constructor(width = 0, height = 0, unit = 1) {
    this.canvas = document.createElement("canvas");
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d", { alpha: false }));
    this.width = width;
    this.height = height;
    this.unit = unit;
    this.zoom = NO_ZOOM;
  }

  /** @returns {Box} */
  get box() {
    return { left: 0, top: 0, width: this.width, height: this.height };
  }

  /**
   * Begin a new picture.
   * @param {string} colour
   * @param {number} density The number of the canvas's pixels along one CSS pixel.
   */
  clear(colour, density) {
    const { canvas, pen, width, height } = this;
    const [columns, rows] = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.fillStyle = colour;
    pen.fillRect(0, 0, width, height);
  }

  /**
   * Convert points to pixels, so that the `extent` fills the box, true to scale and with north at the top.
   * @param {Points} extent
   * @param {Box} box
   * @param {number} margin
   * @param {Points} points
   * @returns {Points & {scale: number}}
   */
  project(extent, box, margin, points = extent) {
    const [west, east] = [Math.min(...extent.x), Math.max(...extent.x)];
    const [south, north] = [Math.min(...extent.y), Math.max(...extent.y)];
    const fitting = Math.min((box.width - 2 * margin) / (east - west), (box.height - 2 * margin) / (north - south));
    const scale = (Number.isFinite(fitting) ? fitting : 1) * this.zoom.scale;
    const middleX = box.left + box.width * (0.5 + this.zoom.x);
    const middleY = box.top + box.height * (0.5 + this.zoom.y);
    return {
      x: points.x.map((x) => middleX + (x - (west + east) / 2) * scale),
      y: points.y.map((y) => middleY - (y - (south + north) / 2) * scale),
      scale,
    };
  }
}
