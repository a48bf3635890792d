// The component that shows the addresses on a map, where a click corrects the position of the chosen address.

/** @import { Component } from "../component.js" */
/** @import { MapStop, Point } from "./types.js" */
import { decoded } from "../component.js";
import { element } from "../elements.js";
import { DayMap } from "./map.js";

/**
 * The map is kept on the window, so that a rerun keeps the zoom and the streets.
 * @type {Window & {edfaLocating?: {name: string, root: HTMLElement, map: DayMap, send: (point: Point) => void}}}
 */
const globals = window;

/** @param {Component} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  /** @type {{name: string, stops: MapStop[], chosen: number, tileHost: string}} */
  const { name, stops, chosen, tileHost } = decoded(data);
  if (globals.edfaLocating?.name !== name) {
    globals.edfaLocating?.root.remove();
    const map = new DayMap((point) => globals.edfaLocating?.send(point));
    const root = element("div", { class: "edfa-day locating ordering" }, map.root);
    globals.edfaLocating = { name, root, map, send: () => {} };
  }
  const { root, map } = globals.edfaLocating;
  globals.edfaLocating.send = (point) => setTriggerValue("point", point);
  if (root.parentNode !== parentElement) parentElement.append(root);
  const place = { vehicle: { name: "", colour: "#0f7fc4" }, visit: { isFaulty: false }, number: "" };
  const places = new Map(stops.map(({ key }) => [key, place]));
  map.show({ data: { tileHost, depots: [], stops, vehicles: [] }, places, chosen: { key: chosen } });
}
