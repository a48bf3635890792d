// Builds the board's panel for the selection: a stop, a vehicle, a new order or the other tools.
// With nothing selected, the panel describes the last change.

/** @import { Content } from "../elements.js" */
/** @import { DayOffer, DayStop, DayVehicle, DayView, Action } from "./types.js" */
import { timeText } from "../../../player/assets/format.js";
import { button, element } from "../elements.js";

const MOST_REASONS = 5; // the other reasons show only in their stops' own panels

/** @type {(title: string, lines: string[]) => Content[]} */
const section = (title, lines) => [
  lines.length > 0 && element("b", {}, title),
  ...lines.map((line) => element("p", {}, line)),
];

/** @type {(view: DayView) => Content[]} */
export function panel(view) {
  const { key, vehicle: name, tool } = view.chosen;
  const [stop, vehicle] = [view.stops.get(key ?? -1), view.data.vehicles.find((one) => one.name === name)];
  if (stop) return stopPanel(view, stop);
  if (vehicle) return vehiclePanel(view, vehicle);
  if (tool) return tool === "order" ? orderPanel(view) : morePanel(view);
  const [, ...changes] = view.data.news;
  const hint = "Drag a stop to another vehicle or place. Click a stop, or a vehicle's name, for its menu.";
  const leftOut = view.data.leftOut.map(({ label, reason }) => ({ name: label, reason }));
  const unserved = [...leftOut, ...view.data.stops.filter(({ reason }) => reason)];
  const tight = [...view.places.values()].filter(({ visit }) => visit.tight).slice(0, MOST_REASONS);
  return [
    ...section("What changed", changes),
    ...section("Why some stops are not served", reasonLines(unserved)),
    ...section(
      "Tight stops",
      tight.map(({ visit }) => `${view.stops.get(visit.key)?.name}. ${visit.tight}`),
    ),
    element("p", { class: "hint" }, hint),
  ];
}

/**
 * Write each reason once, after the names of the stops that it applies to.
 * @param {{name: string, reason: string | null}[]} unserved
 */
export function reasonLines(unserved) {
  return [...new Set(unserved.map(({ reason }) => reason))].slice(0, MOST_REASONS).map((reason) => {
    const names = unserved.filter((stop) => stop.reason === reason).map(({ name }) => name);
    return `${names.slice(0, 6).join(", ")}${names.length > 6 ? ` and ${names.length - 6} more` : ""}. ${reason}`;
  });
}

/** @type {(view: DayView, title: string) => HTMLElement} */
const panelHeading = (view, title) =>
  element(
    "header",
    {},
    element("b", {}, title),
    button("×", () => view.choose({}), { "aria-label": "Close" }),
  );

/** @type {(...content: Content[]) => HTMLElement} */
const toolRow = (...content) => element("div", { class: "tools" }, ...content);

/** @type {(view: DayView, stop: DayStop) => Content[]} */
function stopPanel(view, stop) {
  const { key, isPinned } = stop;
  const [place, { offers, isClock }] = [view.places.get(key), view.data];
  const time = (/** @type {number} */ value) => timeText(value, isClock);
  let state = stop.reason;
  if (place) {
    const { arrival, start, departure, isDone } = place.visit;
    state = `Stop ${place.number} of ${place.vehicle.title}: arrives ${time(arrival)}, starts ${time(start)}, `;
    state += `leaves ${time(departure)}.${isDone ? " The stop has been served, or the vehicle is on its way there." : ""}`;
    state += ` ${place.visit.tight}`;
  }
  const about = [
    panelHeading(view, stop.label),
    element("p", { class: "hint" }, [stop.details, stop.facts].filter(Boolean).join(" · ")),
    element("p", { class: place?.visit.isFaulty ? "fault" : "" }, state),
  ];
  if (place?.visit.isDone) return about;
  const cancel = button("Cancel the order", () => view.send({ name: "cancel", key }));
  if (place?.vehicle.isClosed) return [...about, toolRow("This stop's route is locked.", cancel)];
  return [
    ...about,
    ...(offers?.key === key ? offerList(view, key, offers.places) : []),
    toolRow(
      moveMenu(view, key),
      place && button("Best places", () => view.send({ name: "offers", key })),
      place && button(isPinned ? "Unpin" : "Pin to its vehicle", () => view.send({ name: "pin", key, on: !isPinned })),
      cancel,
    ),
  ];
}

/** @type {(view: DayView, key: number, offers: DayOffer[]) => Content[]} */
function offerList(view, key, offers) {
  const fits = offers.some(({ faults }) => !faults.length);
  return [
    !fits &&
      !view.stops.get(key)?.isBeyondSearch &&
      element("p", {}, "The stop does not fit into any route as it is now. Click Improve to try to make room."),
    ...offers.map(({ vehicle, after, text, extra, remark, faults }) =>
      element(
        "button",
        { class: "offer", click: () => view.send({ name: "move", key, vehicle, after }) },
        element("span", {}, text),
        element("b", {}, extra),
        remark && element("small", {}, remark),
        faults.length > 0 && element("small", { class: "fault" }, faults[0]),
      ),
    ),
  ];
}

/** @type {(view: DayView, key: number) => HTMLElement} */
function moveMenu(view, key) {
  const open = view.data.vehicles.filter(({ isClosed }) => !isClosed);
  const vehicles = element(
    "select",
    { "aria-label": "Vehicle to move it to", change: () => listPlaces() },
    ...open.map(({ name, title }) => element("option", { value: name }, title)),
    view.places.has(key) && element("option", { value: "" }, "No vehicle"),
  );
  const places = element("select", { "aria-label": "Place to move it to" });
  const listPlaces = () => {
    const visits = open.find(({ name }) => name === vehicles.value)?.trip?.visits ?? [];
    const firstOpen = visits.findLastIndex(({ isDone }) => isDone);
    const options = [new Option("where it fits best", ""), ...(firstOpen < 0 ? [new Option("first", "0")] : [])];
    visits.forEach((visit, index) => {
      const text = `after ${index + 1}. ${view.stops.get(visit.key)?.name}`;
      if (index >= firstOpen && visit.key !== key) options.push(new Option(text, `${visit.key}`));
    });
    places.replaceChildren(...options);
    places.disabled = !vehicles.value;
  };
  vehicles.value = view.places.get(key)?.vehicle.name ?? vehicles.value;
  listPlaces();
  const move = () => {
    const after = places.value ? Number(places.value) : null;
    view.send(vehicles.value ? { name: "move", key, vehicle: vehicles.value, after } : { name: "unassign", key });
  };
  return element("span", { class: "joined" }, vehicles, places, button("Move", move));
}

/**
 * Convert a typed time of day to the plan's clock. In a night shift, the early hours belong to the next day.
 * @param {number} time In minutes after midnight.
 * @param {{departure: number, end: number}[]} trips
 */
export function timeInPlan(time, trips) {
  const isNextDay = trips.every((trip) => time < trip.departure) && trips.some((trip) => time + 1440 < trip.end + 120);
  return isNextDay ? time + 1440 : time;
}

/**
 * Make a field for a time of day, and a button that sends the action with that time.
 * They are in a form, because a form refuses a time that is half typed, such as one without AM or PM.
 * @type {(view: DayView, label: string, buttonLabel: string, action: Action) => HTMLElement}
 */
function clockForm(view, label, buttonLabel, action) {
  const { now, vehicles, isClock } = view.data;
  const input = element("input", { type: "time", value: now === null ? "" : timeText(now, true).padStart(5, "0") });
  const trips = vehicles.flatMap(({ trip }) => trip ?? []);
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    view.send({ ...action, time: input.value ? timeInPlan(input.valueAsNumber / 60_000, trips) : null });
  };
  const field = isClock && element("label", {}, `${label} `, input);
  return element("form", { class: "tools", submit }, field, element("button", {}, buttonLabel));
}

/** @type {(view: DayView, vehicle: DayVehicle) => Content[]} */
function vehiclePanel(view, { name: vehicle, title, driver, load, trip, faults, isLocked, isOut }) {
  const { isClock } = view.data;
  const lock = () => view.send({ name: "lock", vehicle, on: !isLocked });
  const stops = trip?.visits.map(({ key, start }) =>
    element(
      "li",
      {},
      element("button", { "data-key": key }, `${timeText(start, isClock)} · ${view.stops.get(key)?.name}`),
    ),
  );
  return [
    panelHeading(view, driver ? `${title}, ${driver}` : title),
    isOut
      ? toolRow(button("Put the vehicle back", () => view.send({ name: "putBack", vehicle })))
      : toolRow(button(isLocked ? "Unlock" : "Lock the route", lock), element("span", { class: "hint" }, load)),
    !isOut &&
      clockForm(view, "If the day has begun, the vehicle stops working at", "Take the vehicle out", {
        name: "takeOut",
        vehicle,
      }),
    ...faults.map((fault) => element("p", { class: "fault" }, fault)),
    stops && element("ol", {}, ...stops),
  ];
}

/** @type {(view: DayView) => Content[]} */
function orderPanel(view) {
  const { form, noForm, tileHost } = view.data;
  if (noForm) return [panelHeading(view, "A new order"), element("p", {}, noForm)];
  const placeholder = tileHost ? "click the map, or latitude, longitude" : "click the map, or x, y";
  const position = element("input", { name: "position", placeholder, autocomplete: "off" });
  const inputs = form.map(({ value }) => element("input", { value, maxlength: 1000, autocomplete: "off" }));
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const cells = Object.fromEntries(form.map(({ column }, index) => [column, inputs[index].value]));
    view.send({ name: "order", cells, position: position.value });
  };
  return [
    panelHeading(view, "A new order"),
    element(
      "form",
      { class: "order", submit },
      element("label", { class: "wide" }, "Position (optional with a known name or an address)", position),
      ...form.map(({ title }, index) => element("label", {}, title, inputs[index])),
      element("button", { class: "main wide" }, "Find a place in the routes"),
    ),
  ];
}

/** @type {(view: DayView) => Content[]} */
function morePanel(view) {
  const { cancelled, supposed, isClock } = view.data;
  const hint = (/** @type {string} */ text) => element("span", { class: "hint" }, text);
  return [
    panelHeading(view, "More"),
    isClock && clockForm(view, "The day has begun. The time is now", "Set the time", { name: "clock" }),
    isClock && hint("Visits before this time can no longer change. If the day has not begun, leave the time empty."),
    toolRow(
      button("Plan from scratch", () => view.send({ name: "afresh" })),
      hint("This looks for the best plan, and may move many stops. Pins and locks are kept."),
    ),
    supposed.length > 0 && toolRow(button("Restore the normal times", () => view.send({ name: "usual" }))),
    ...cancelled.map(({ key, label }) =>
      toolRow(
        button("Restore", () => view.send({ name: "restore", key })),
        `Cancelled: ${label}`,
      ),
    ),
  ];
}
