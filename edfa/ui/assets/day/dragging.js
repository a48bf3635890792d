// Dragging a stop: into a vehicle's timeline, onto its name, onto another stop of the map, or among the unserved.

/** @import { DayView, Deed } from "./types.js" */
import { element } from "../elements.js";

/** @typedef {{deed: Deed, text: string, over: Element, line?: number}} Drop */

/**
 * @param {HTMLElement} root
 * @param {() => DayView} present
 */
export function allowDragging(root, present) {
  root.addEventListener("pointerdown", (down) => {
    const key = keyAt(/** @type {Element} */ (down.target));
    const place = present().places.get(key ?? -1);
    if (key === null || down.button || present().data.isBusy || place?.visit.isDone) return;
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
      drop = dropAt(present(), key, event);
      drop?.over.classList.add("target");
      if (drop?.line !== undefined) drop.over.append(Object.assign(line, { style: `left: ${drop.line}px` }));
      ghost.textContent = `${present().stops.get(key)?.name}${drop ? `: ${drop.text}` : ""}`;
      ghost.style.cssText = `left: ${Math.min(event.clientX, innerWidth - 260)}px; top: ${event.clientY}px`;
      root.append(ghost);
      scrollNearEdges(root, event);
    };
    const end = (/** @type {Event} */ event) => {
      if (event instanceof KeyboardEvent && event.key !== "Escape") return;
      ended.abort();
      unmark();
      ghost.remove();
      if (drop && event.type === "pointerup") present().send(drop.deed);
    };
    addEventListener("pointermove", move, ended);
    for (const name of ["pointerup", "pointercancel", "keydown"]) addEventListener(name, end, ended);
  });
}

/** @param {Element | null} target */
export function keyAt(target) {
  const key = target?.closest("[data-key]")?.getAttribute("data-key");
  return key ? Number(key) : null;
}

/** @type {(view: DayView, key: number, event: PointerEvent) => Drop | null} */
function dropAt(view, key, { clientX, clientY }) {
  const under = document.elementFromPoint(clientX, clientY);
  /** @type {(vehicle: string, after: number | null, over: Element) => Drop} */
  const move = (vehicle, after, over) => {
    const text = after === null ? "where it fits best" : after ? `after ${view.stops.get(after)?.name}` : "first";
    return { deed: { name: "move", key, vehicle, after }, text, over };
  };
  const [pile, row, other] = [under?.closest(".unserved-stops"), under?.closest("[data-vehicle]"), keyAt(under)];
  if (pile) return view.places.has(key) ? { deed: { name: "unassign", key }, text: "off its route", over: pile } : null;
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

/** @type {(root: HTMLElement, event: PointerEvent) => void} So that vehicles out of sight can be reached. */
function scrollNearEdges(root, { clientX, clientY }) {
  const rows = root.querySelector(".timelines");
  if (!rows) return;
  const { left, top, bottom } = rows.getBoundingClientRect();
  if (clientX > left && Math.abs(clientY - top) < 25) rows.scrollBy(0, -12);
  if (clientX > left && Math.abs(clientY - bottom) < 15) rows.scrollBy(0, 12);
}
