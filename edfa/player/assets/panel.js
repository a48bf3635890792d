// A canvas that fills its element, with tooltips, clicks and zooming. On a touch screen, a swipe scrolls the page.

/** @import { Box, Picture, Target } from "./types.js" */
import { div } from "./dom.js";
import { INK } from "./ink.js";
import { NO_ZOOM, Surface } from "./surface.js";

const BASE_FONT = 15;
const LEAST_DRAG = 12; // pixels; a shorter drag is a click

export class Panel extends Surface {
  /**
   * @param {HTMLElement} root
   * @param {() => void} redraw
   * @param {(target: Target | undefined) => void} onClick
   */
  constructor(root, redraw, onClick) {
    super();
    this.root = root;
    this.redraw = redraw;
    this.tip = div("tip", "");
    this.band = div("band", "");
    this.tip.hidden = this.band.hidden = true;
    root.append(this.canvas, this.band, this.tip);
    this.zooms = false;
    this.drawn = ""; // the state of the picture that is on the canvas now
    /** @type {Target[]} */
    this.targets = [];
    /** @type {{x: number, y: number} | null} */
    this.dragFrom = null;
    this.observer = new ResizeObserver(() => this.fit());
    this.observer.observe(root);
    this.listen(onClick);
  }

  fit() {
    this.width = this.root.clientWidth;
    this.height = this.root.clientHeight;
    this.unit = Number.parseFloat(getComputedStyle(this.root).fontSize) / BASE_FONT || 1; // larger when presenting
    this.drawn = "";
    this.redraw();
  }

  /**
   * Paint the picture, unless the canvas already shows it in this state.
   * @template Subject
   * @param {Picture<Subject>} picture
   * @param {Subject} subject
   */
  show(picture, subject) {
    const state = picture.state(subject);
    if (!this.width || !this.height || state === this.drawn) return;
    this.drawn = state;
    this.clear(INK.ground, Math.min(devicePixelRatio, 2));
    this.targets = picture.paint(this, subject);
  }

  /** @param {{scale: number, x: number, y: number}} zoom */
  setZoom(zoom = NO_ZOOM) {
    this.zoom = zoom;
    this.drawn = "";
    this.redraw();
  }

  /** @param {(target: Target | undefined) => void} onClick */
  listen(onClick) {
    const { canvas } = this;
    let hasDragged = false;
    canvas.onpointerdown = (event) => {
      hasDragged = false;
      if (!this.zooms || event.pointerType !== "mouse" || event.button) return;
      this.dragFrom = { x: event.offsetX, y: event.offsetY };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      const box = this.draggedBox(event);
      this.band.hidden = !box;
      for (const [side, pixels] of Object.entries(box ?? {})) this.band.style.setProperty(side, `${pixels}px`);
      this.showTip(box || event.pointerType !== "mouse" ? undefined : this.targetAt(event));
    };
    canvas.onpointerup = (event) => {
      const box = this.draggedBox(event);
      this.dragFrom = null;
      this.band.hidden = true;
      hasDragged = !!box;
      if (box) this.zoomTo(box);
    };
    canvas.onpointerleave = () => this.showTip(undefined);
    canvas.onclick = (event) => {
      if (hasDragged) return;
      const target = this.targetAt(event);
      this.showTip(target?.member === undefined ? target : undefined);
      onClick(target);
    };
    canvas.ondblclick = () => this.setZoom();
  }

  /**
   * @param {MouseEvent} event
   * @returns {Box | null}
   */
  draggedBox({ offsetX, offsetY }) {
    const from = this.dragFrom;
    if (!from || Math.hypot(offsetX - from.x, offsetY - from.y) < LEAST_DRAG) return null;
    const [width, height] = [Math.abs(offsetX - from.x), Math.abs(offsetY - from.y)];
    return { left: Math.min(from.x, offsetX), top: Math.min(from.y, offsetY), width, height };
  }

  /** @param {Box} box */
  zoomTo({ left, top, width, height }) {
    const factor = Math.min(this.width / width, this.height / height, 500 / this.zoom.scale);
    this.setZoom({
      scale: this.zoom.scale * factor,
      x: (this.zoom.x + 0.5 - (left + width / 2) / this.width) * factor,
      y: (this.zoom.y + 0.5 - (top + height / 2) / this.height) * factor,
    });
  }

  /** @param {MouseEvent} event */
  targetAt({ offsetX, offsetY }) {
    const away = (/** @type {Target} */ { x, y }) => Math.hypot(x - offsetX, y - offsetY);
    // The target that was drawn last lies on top, and so wins a tie.
    const near = this.targets.filter((target) => away(target) <= target.reach).reverse();
    return near.sort((a, b) => away(a) - away(b))[0];
  }

  /** @param {Target | undefined} target */
  showTip(target) {
    const { tip } = this;
    tip.hidden = !target;
    this.canvas.style.cursor = target && (target.member ?? target.vehicle) !== undefined ? "pointer" : "";
    if (!target) return;
    tip.textContent = target.text();
    const above = target.y - tip.offsetHeight - 12;
    tip.style.left = `${Math.max(Math.min(target.x - tip.offsetWidth / 2, this.width - tip.offsetWidth), 0)}px`;
    tip.style.top = `${above < 0 ? target.y + 14 : above}px`;
  }
}
