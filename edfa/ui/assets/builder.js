// The component in which a student builds routes by tapping. It shows lateness and load after every tap.

import { div, find } from "../../player/assets/dom.js";
import { count, decimal, timeText } from "../../player/assets/format.js";
import { drawMap, placesOf } from "./builder-map.js";
import { Draft, tripOf } from "./builder-plan.js";
/** @import { Component } from "./component.js" */
/** @import { HandProblem, HandTrip, HandVisit } from "./builder-plan.js" */
import { decoded } from "./component.js";

const BUILDER = `
  <div class="board">
    <div class="map"></div>
    <div class="tools">
      <button data-action="nextVehicle">Next vehicle</button><button data-action="takeOut"></button>
      <button data-action="undo">Undo</button><button data-action="clear">Clear</button>
    </div>
  </div>
  <div class="lists">
    <p class="hint"></p><div class="waiting"></div><div class="trips"></div>
    <div class="finish"><b class="total" role="status"></b><button data-action="handIn">Hand in</button></div>
  </div>`;

/** @type {(value: number) => string} */
const amount = (value) => decimal(value, Number.isInteger(value) ? 0 : 1);

/** @type {(problem: HandProblem, trip: HandTrip) => string} */
const loadText = ({ capacity }, { load }) =>
  `load ${amount(load)}${capacity === null ? "" : ` of ${amount(capacity)}`}`;

/**
 * Make a chip, which is a small button that stands for a stop or a vehicle.
 * @param {string} title
 * @param {string} remark
 * @param {Record<string, number>} data Its data attributes.
 * @param {string} look Its CSS classes.
 */
function chip(title, remark, data, look) {
  const button = Object.assign(document.createElement("button"), { className: `chip ${look}` });
  Object.assign(button.dataset, data);
  for (const [tag, textContent] of [
    ["b", title],
    ["small", remark],
  ]) {
    button.append(Object.assign(document.createElement(tag), { textContent }));
  }
  return button;
}

class Builder {
  /** @param {HandProblem} problem */
  constructor(problem) {
    this.draft = new Draft(problem);
    this.layout = placesOf(problem);
    this.root = div("edfa-builder", BUILDER);
    /** @type {(routes: number[][]) => void} */
    this.send = () => {};
    this.root.addEventListener("click", (event) => this.act(/** @type {HTMLElement} */ (event.target)));
    this.draw();
  }

  /** @param {HTMLElement} target */
  act(target) {
    const pressed = /** @type {HTMLElement | null} */ (target.closest("[data-stop], [data-route], [data-action]"));
    if (!pressed) return;
    const { stop, route, action } = pressed.dataset;
    const hadFocus = document.activeElement === pressed;
    if (stop) this.draft.tap(Number(stop));
    else if (route) this.draft.moveCursor(Number(route), 0);
    else if (action === "handIn") this.handIn();
    else this.draft[/** @type {"nextVehicle" | "takeOut" | "undo" | "clear"} */ (action)]();
    this.draw();
    // Drawing replaces all chips, so the keyboard's focus must be set again.
    if (hadFocus && !action) find(this.root, ".waiting .chip, .chip.selected").focus({ preventScroll: true });
  }

  handIn() {
    this.send(this.draft.state.routes.filter((stops) => stops.length));
    document.querySelector(".st-key-verdict")?.scrollIntoView({ block: "center" });
  }

  draw() {
    const { draft, root } = this;
    const { problem, state, unplaced, selected } = draft;
    find(root, ".map").replaceChildren(drawMap(draft, this.layout));
    const byClosing = unplaced.sort((one, other) => (problem.due[one] ?? Infinity) - (problem.due[other] ?? Infinity));
    find(root, ".waiting").replaceChildren(...byClosing.map((stop) => this.waitingChip(stop)));
    find(root, ".trips").replaceChildren(...state.routes.map((_, number) => this.tripRow(number)));
    const load = loadText(problem, tripOf(problem, state.routes[state.route]));
    const after = selected ? `after ${problem.labels[selected]}` : "first";
    find(root, ".hint").textContent = unplaced.length
      ? `Vehicle ${state.route + 1}, ${load}. Tap the customer to visit ${after}. A pale customer would make the vehicle late or overloaded.`
      : "Your plan counts only after you hand it in. To move a customer, tap it and take it out. Then tap the stop that should come before it, and tap the customer again.";
    find(root, "[data-action=takeOut]").textContent = `Take out ${selected ? problem.labels[selected] : ""}`;
    const isEmpty = !state.routes.flat().length;
    const disabled = {
      takeOut: !selected,
      undo: !draft.earlier.length,
      clear: isEmpty,
      nextVehicle: isEmpty,
      handIn: isEmpty,
    };
    for (const [action, isDisabled] of Object.entries(disabled))
      find(root, `[data-action=${action}]`).toggleAttribute("disabled", isDisabled);
    find(root, ".total").textContent = this.totalText();
  }

  totalText() {
    const { problem, state, unplaced } = this.draft;
    const trips = state.routes.filter((route) => route.length).map((route) => tripOf(problem, route));
    const parts = [
      count(trips.length, "vehicle"),
      `distance ${decimal(
        trips.reduce((sum, trip) => sum + trip.distance, 0),
        2,
      )}`,
    ];
    if (unplaced.length) parts.push(`${count(unplaced.length, "customer")} left`);
    if (trips.some((trip) => trip.isLate)) parts.push("late");
    if (trips.some((trip) => trip.isOverloaded)) parts.push("overloaded");
    if (trips.length > (problem.fleet ?? Infinity))
      parts.push(`the fleet has only ${count(problem.fleet ?? 0, "vehicle")}`);
    return parts.join(", ");
  }

  /** @param {number} stop */
  waitingChip(stop) {
    const { labels, demand, ready, due, clock } = this.draft.problem;
    const closes = due[stop];
    const window = `${timeText(ready[stop], clock)}–${closes === null ? "" : timeText(closes, clock)}`;
    return chip(
      labels[stop],
      `open ${window}\nload ${amount(demand[stop])}`,
      { stop },
      this.draft.fits(stop) ? "" : "unfit",
    );
  }

  /** @param {number} number */
  tripRow(number) {
    const { problem, state, selected } = this.draft;
    const trip = tripOf(problem, state.routes[number]);
    const row = div("trip", "");
    row.style.setProperty("--colour", problem.colours[number % problem.colours.length]);
    const load = loadText(problem, trip);
    const look = `${trip.isOverloaded ? "broken" : ""} ${number === state.route && !selected ? "selected" : ""}`;
    row.append(
      chip(`Vehicle ${number + 1}`, trip.isOverloaded ? `${load}\noverloaded` : load, { route: number }, look),
    );
    if (trip.visits.length > 1) row.append(...trip.visits.map((visit) => this.visitChip(visit)));
    return row;
  }

  /** @param {HandVisit} visit */
  visitChip({ stop, arrival, wait, late }) {
    const { problem, selected } = this.draft;
    const [opens, closes] = [problem.ready[stop], problem.due[stop]].map((time) =>
      time === null ? "" : timeText(time, problem.clock),
    );
    const unit = problem.clock ? " min" : "";
    let remark = `arrives at ${timeText(problem.clock ? arrival : Math.round(arrival), problem.clock)}`;
    if (late) remark = `late by ${decimal(Math.max(late, 0.1), 1)}${unit}`;
    else if (wait >= 0.5) remark = `waits ${decimal(wait, 0)}${unit}`;
    const look = `${late ? "broken" : ""} ${stop && stop === selected ? "selected" : ""}`;
    return chip(
      stop ? problem.labels[stop] : "⌂",
      `${stop ? `open ${opens}–` : "back by "}${closes}\n${remark}`,
      { stop },
      look,
    );
  }
}

/**
 * The builder is kept on the window, so that Undo still works after Streamlit reruns the page.
 * @type {Window & {edfaBuilder?: Builder}}
 */
const globals = window;

/** @param {Component} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  /** @type {HandProblem} */
  const problem = decoded(data);
  if (globals.edfaBuilder?.draft.problem.name !== problem.name) {
    globals.edfaBuilder?.root.remove();
    globals.edfaBuilder = new Builder(problem);
  }
  const builder = globals.edfaBuilder;
  builder.send = (routes) => setTriggerValue("routes", routes);
  if (builder.root.parentNode !== parentElement) parentElement.append(builder.root);
}
