// The map on which an address is put in its place.

/** @import { MapStop, Point } from "./types.js" */
import { element } from "../elements.js";
import { DayMap } from "./map.js";

/**
 * It outlives its place in the page, so that a rerun keeps the zoom and the streets.
 * @type {Window & {edfaLocating?: {name: string, root: HTMLElement, map: DayMap, send: (point: Point) => void}}}
 */
const locatingHome = window;

/** @param {{data: Uint8Array, parentElement: HTMLElement, setTriggerValue(name: string, value: unknown): void}} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  /** @type {{name: string, stops: MapStop[], chosen: number, tileHost: string}} */
  const { name, stops, chosen, tileHost } = JSON.parse(new TextDecoder().decode(data));
  if (locatingHome.edfaLocating?.name !== name) {
    locatingHome.edfaLocating?.root.remove();
    const map = new DayMap((point) => locatingHome.edfaLocating?.send(point));
    const root = element("div", { class: "edfa-day locating ordering" }, map.root);
    locatingHome.edfaLocating = { name, root, map, send: () => {} };
  }
  const { root, map } = locatingHome.edfaLocating;
  locatingHome.edfaLocating.send = (point) => setTriggerValue("point", point);
  if (root.parentNode !== parentElement) parentElement.append(root);
  const place = { vehicle: { name: "", colour: "#0f7fc4" }, visit: { isFaulty: false }, number: "" };
  const places = new Map(stops.map(({ key }) => [key, place]));
  map.show({ data: { tileHost, depots: [], stops, vehicles: [] }, places, chosen: { key: chosen } });
}
