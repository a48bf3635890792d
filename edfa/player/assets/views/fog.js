// Draws tens of thousands of faint lines by adding up their pixels. Without a GPU, that is ten times as fast as a canvas.

/** @import { Surface } from "../surface.js" */
/** @import { Leg, Points } from "../types.js" */
import { legEnd, legStart } from "../plans.js";

export class Fog {
  /**
   * @param {Surface} surface
   * @param {Points} map The stops' positions in pixels. All must lie within the surface.
   */
  constructor(surface, map) {
    this.surface = surface;
    this.map = map;
    this.density = new Float32Array(surface.width * surface.height);
  }

  /**
   * @param {Leg[]} legs
   * @param {number} amount The density that each leg adds to the pixels on its way.
   */
  add(legs, amount) {
    const [{ x, y }, { width }, { density }] = [this.map, this.surface, this];
    for (const leg of legs) {
      let [atX, atY] = [x[legStart(leg)], y[legStart(leg)]];
      const [across, down] = [x[legEnd(leg)] - atX, y[legEnd(leg)] - atY];
      const steps = Math.ceil(Math.max(Math.abs(across), Math.abs(down)));
      const [stepX, stepY] = [across / steps, down / steps];
      for (let step = 0; step < steps; step++, atX += stepX, atY += stepY)
        density[(atY | 0) * width + (atX | 0)] += amount;
    }
  }

  /** @param {number[]} colour Red, green and blue. */
  paint([red, green, blue]) {
    const { pen, width, height } = this.surface;
    const image = new ImageData(width, height);
    const [{ data }, { density }] = [image, this];
    for (let pixel = 0; pixel < density.length; pixel++) {
      data[4 * pixel] = red;
      data[4 * pixel + 1] = green;
      data[4 * pixel + 2] = blue;
      data[4 * pixel + 3] = (255 * density[pixel]) / (1 + density[pixel]);
    }
    const layer = Object.assign(document.createElement("canvas"), { width, height });
    layer.getContext("2d")?.putImageData(image, 0, 0);
    pen.drawImage(layer, 0, 0);
  }
}
