// Lets the planner drag a stop into a vehicle's timeline, onto a vehicle's name, onto another stop on the map, or into
// the list of unserved stops.

/** @import { DayView, Action } from "./types.js" */
import { element } from "../elements.js";

/**
 * What would happen if the stop were dropped now.
 * @typedef {object} Drop
 * @property {Action} action
 * @property {string} text The words beside the pointer.
 * @property {Element} over The element that is highlighted.
 * @property {number} [line] Where a line marks the place in a timeline, in pixels from the timeline's left edge.
 */

/**
 * @param {HTMLElement} root
 * @param {() => DayView} currentView
 */
export function allowDragging(root, currentView) {
  root.addEventListener("pointerdown", (down) => {
    const key = keyAt(/** @type {Element} */ (down.target));
    const place = currentView().places.get(key ?? -1);
    if (key === null || down.button || currentView().data.isBusy || place?.visit.isDone) return;
    const [ghost, line, ended] = [element("div", { class: "ghost" }), element("u", {}), new AbortController()];
    /** @type {Drop | null} */
    let drop = null;
    const unmark = () => {
      drop?.over.classList.remove("target");
      line.remove();
    };
    const move = (/** @type {PointerEvent} */ event) => {
      if (!ghost.isConnected && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < 6) return;
      unmark();
      drop = dropAt(currentView(), key, event);
      drop?.over.classList.add("target");
      if (drop?.line !== undefined) drop.over.append(Object.assign(line, { style: `left: ${drop.line}px` }));
      ghost.textContent = `${currentView().stops.get(key)?.name}${drop ? `: ${drop.text}` : ""}`;
      ghost.style.cssText = `left: ${Math.min(event.clientX, innerWidth - 260)}px; top: ${event.clientY}px`;
      root.append(ghost);
      scrollNearEdges(root, event);
    };
    const end = (/** @type {Event} */ event) => {
      if (event instanceof KeyboardEvent && event.key !== "Escape") return;
      ended.abort();
      unmark();
      ghost.remove();
      if (drop && event.type === "pointerup") currentView().send(drop.action);
    };
    addEventListener("pointermove", move, ended);
    for (const name of ["pointerup", "pointercancel", "keydown"]) addEventListener(name, end, ended);
  });
}

/**
 * Return the key of the stop that an element belongs to, or null if it belongs to no stop.
 * @param {Element | null} target
 */
export function keyAt(target) {
  const key = target?.closest("[data-key]")?.getAttribute("data-key");
  return key ? Number(key) : null;
}

/** @type {(view: DayView, key: number, event: PointerEvent) => Drop | null} */
export function dropAt(view, key, { clientX, clientY }) {
  const under = document.elementFromPoint(clientX, clientY);
  /** @type {(vehicle: string, after: number | null, over: Element) => Drop} */
  const move = (vehicle, after, over) => {
    const text = after === null ? "where it fits best" : after ? `after ${view.stops.get(after)?.name}` : "first";
    return { action: { name: "move", key, vehicle, after }, text, over };
  };
  const [unserved, row, other] = [under?.closest(".unserved-stops"), under?.closest("[data-vehicle]"), keyAt(under)];
  if (unserved)
    return view.places.has(key) ? { action: { name: "unassign", key }, text: "off its route", over: unserved } : null;
  if (!row) {
    const [place, dot] = [view.places.get(other ?? -1), under?.closest("[data-key]")];
    return place && dot && other !== key ? move(place.vehicle.name, other, dot) : null;
  }
  const [vehicle, track] = [row.getAttribute("data-vehicle") ?? "", under?.closest(".track")];
  if (!track) return move(vehicle, null, row);
  const middle = (/** @type {Element} */ chip) => chip.getBoundingClientRect().left + chip.clientWidth / 2;
  const before = [...track.querySelectorAll(".chip")].findLast((chip) => middle(chip) < clientX && keyAt(chip) !== key);
  return { ...move(vehicle, keyAt(before ?? null) ?? 0, track), line: clientX - track.getBoundingClientRect().left };
}

/**
 * Scroll the timelines while the pointer is near their top or bottom, so that every vehicle can be reached.
 * @type {(root: HTMLElement, event: PointerEvent) => void}
 */
function scrollNearEdges(root, { clientX, clientY }) {
  const rows = root.querySelector(".timelines");
  if (!rows) return;
  const { left, top, bottom } = rows.getBoundingClientRect();
  if (clientX > left && Math.abs(clientY - top) < 25) rows.scrollBy(0, -12);
  if (clientX > left && Math.abs(clientY - bottom) < 15) rows.scrollBy(0, 12);
}
