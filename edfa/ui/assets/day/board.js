// The planner's board, which shows a day's plan on one screen. The board computes no times and checks no rules.
// It sends the planner's actions to the server, and draws the data that comes back.

/** @import { Component } from "../component.js" */
/** @import { DayChoice, DayData, DayView, Action, Point } from "./types.js" */
import { timeText } from "../../../player/assets/format.js";
import { button, element, fill, updateChildren } from "../elements.js";
import { allowDragging, keyAt } from "./dragging.js";
import { DayMap } from "./map.js";
import { panel } from "./panels.js";
import { timelines, unservedStops } from "./timelines.js";

const RESEND_MS = 4000;

class Board {
  /** @param {DayData} data */
  constructor(data) {
    this.data = data;
    this.received = "";
    /** @type {DayChoice} */
    this.chosen = {};
    /** @type {(Action & {id: string})[]} The actions that the server has not yet confirmed. */
    this.waiting = [];
    /** @type {(actions: Action[]) => void} */
    this.post = () => {};
    this.resending = 0;
    this.fault = "";
    this.map = new DayMap((point) => this.clickedMap(point));
    this.bar = element("div", { class: "bar" });
    this.names = element("datalist", { id: "edfa-day-stops" });
    const search = { type: "search", list: this.names.id, placeholder: "Find a stop", "aria-label": "Find a stop" };
    this.search = element("input", { ...search, focus: () => this.listStops(), change: () => this.findStop() });
    this.figures = element("div", { class: "figures" });
    this.buttons = [
      button("Add an order", () => this.choose({ tool: "order" })),
      button("Improve", () => this.send({ name: "improve" }), {
        class: "main",
        title: "Look for a better plan. Pins and locks are kept. A stop changes vehicle only if that saves enough.",
      }),
      button("More", () => this.choose({ tool: "more" })),
    ];
    this.bar.append(this.figures, this.search, this.names, ...this.buttons);
    this.news = element("div", { class: "news", role: "status" });
    this.rows = element("div", { class: "timelines" });
    this.unserved = element("div", { class: "unserved-stops" });
    this.panel = element("div", { class: "panel" });
    const side = element("div", { class: "side" }, this.rows, this.unserved, this.panel);
    this.root = element("div", { class: "edfa-day" }, this.bar, this.news, this.map.root, side);
    this.view = this.viewOf();
    this.root.addEventListener("click", ({ target }) => {
      const key = keyAt(/** @type {Element} */ (target));
      if (key !== null && this.chosen.tool === "order") this.clickedMap(this.view.stops.get(key)?.point ?? null);
      else if (key !== null) this.choose({ key });
    });
    allowDragging(this.root, () => this.view);
    new ResizeObserver(() => this.drawTimelines()).observe(this.bar);
  }

  /** @returns {DayView} */
  viewOf() {
    const { data, chosen } = this;
    const places = data.vehicles.flatMap(
      (vehicle) => vehicle.trip?.visits.map((visit, index) => ({ vehicle, visit, number: index + 1 })) ?? [],
    );
    return {
      data,
      chosen,
      stops: new Map(data.stops.map((stop) => [stop.key, stop])),
      places: new Map(places.map((place) => [place.visit.key, place])),
      choose: (choice) => this.choose(choice),
      send: (action) => this.send(action),
    };
  }

  /** @param {DayData} data New data from the server, which may confirm some of the waiting actions. */
  receive(data) {
    const done = this.waiting.splice(0, this.waiting.findIndex(({ id }) => id === data.lastAction) + 1);
    const isTyping = this.chosen.tool === "order" && this.panel.hasChildNodes();
    const isNews = data.revision !== this.data.revision || done.length > 0 || !this.panel.hasChildNodes();
    this.fault = data.fault;
    this.data = data;
    if (done.length && data.added !== null) return this.choose({ key: data.added }, false);
    if (done.some(({ name }) => ["improve", "afresh", "takeOut", "cancel"].includes(name))) return this.choose({});
    this.draw(isNews && !isTyping);
  }

  /** @param {Action} action */
  send(action) {
    if (action.name === "order" && this.waiting.some(({ name }) => name === "order")) return;
    this.waiting.push({ ...action, day: this.data.day, id: `${Date.now()}-${Math.random()}` });
    this.fault = "";
    this.root.classList.add("waiting");
    this.postWaiting();
  }

  /** Send all unconfirmed actions, and send them again until they are confirmed: a rerun may drop a message. */
  postWaiting() {
    clearTimeout(this.resending);
    if (!this.waiting.length || !this.root.isConnected) return;
    this.post([...this.waiting]);
    this.resending = setTimeout(() => this.postWaiting(), RESEND_MS);
  }

  /**
   * Select a stop, a vehicle or a tool, and show its panel.
   * @param {DayChoice} choice
   * @param {boolean} asksForOffers Whether to ask the server for the best places, if the choice is an unserved stop.
   */
  choose(choice, asksForOffers = true) {
    this.chosen = choice;
    this.map.pin = null;
    this.draw(true);
    this.panel.scrollTop = 0;
    const { key } = choice;
    if (key !== undefined && asksForOffers && !this.view.places.has(key)) this.send({ name: "offers", key });
    if (choice.tool === "order") this.map.root.scrollIntoView({ block: "nearest" });
    if (key !== undefined)
      this.rows.querySelector(".chip.chosen")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  listStops() {
    fill(this.names, ...this.data.stops.map(({ label }) => new Option("", label)));
  }

  /** Select the stop whose label was typed, or else the first stop whose label or details contain the typed text. */
  findStop() {
    const [text, { stops }] = [this.search.value.trim().toLowerCase(), this.data];
    const found =
      stops.find(({ label }) => label.toLowerCase() === text) ??
      stops.find(({ label, details }) => `${label} ${details}`.toLowerCase().includes(text));
    this.fault = found ? "" : "No stop has this text in its name or address.";
    if (!text || !found) return this.drawBar();
    this.search.value = "";
    this.choose({ key: found.key });
  }

  /** @param {Point | null} point */
  clickedMap(point) {
    const field = /** @type {HTMLInputElement | null} */ (this.panel.querySelector("[name=position]"));
    if (!field || !point) return this.choose({});
    const pair = this.data.tileHost ? point.toReversed() : point;
    field.value = pair.map((value) => value.toFixed(5)).join(", ");
    this.map.pin = point;
    this.map.draw();
  }

  /** @param {boolean} withPanel Whether to draw the panel too, which erases anything that is half typed in it. */
  draw(withPanel) {
    const { root, data } = this;
    const focused = root.contains(document.activeElement) && document.activeElement?.getAttribute("data-focus");
    this.view = this.viewOf();
    this.drawBar();
    this.drawTimelines();
    fill(this.unserved, ...unservedStops(this.view));
    if (withPanel) fill(this.panel, ...panel(this.view));
    this.panel.classList.toggle("open", this.panel.querySelector("header") !== null);
    this.panel.inert = data.isBusy;
    this.map.show(this.view);
    root.classList.toggle("waiting", this.waiting.length > 0);
    root.classList.toggle("busy", data.isBusy);
    root.classList.toggle("ordering", this.chosen.tool === "order");
    root.dataset.revision = `${data.revision}`;
    // Drawing has replaced the buttons, so the keyboard's focus must be set again.
    const again = [...root.querySelectorAll("button")].find((one) => one.dataset.focus === focused);
    again?.focus({ preventScroll: true });
  }

  drawBar() {
    const { head, isBusy, now, news, remark, printAgain, supposed } = this.data;
    fill(
      this.figures,
      ...head.map(({ text, look }) => element("b", { class: look }, text)),
      now !== null && element("b", {}, `as of ${timeText(now, true)}`),
    );
    for (const one of this.buttons) one.disabled = isBusy;
    fill(
      this.news,
      this.fault ? element("span", { class: "fault" }, this.fault) : [news[0], remark].filter(Boolean).join(" "),
      ...[...supposed, printAgain].map((text) => text && element("span", { class: "caution" }, text)),
    );
  }

  drawTimelines() {
    const head = Number.parseFloat(getComputedStyle(this.rows).getPropertyValue("--head"));
    updateChildren(this.rows, timelines(this.view, this.rows.clientWidth - (head || 0) - 2));
  }
}

/**
 * The board is kept on the window, so that a rerun keeps the selection, the typed text and the zoom.
 * @type {Window & {edfaBoard?: Board}}
 */
const globals = window;

/** @param {Component} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  const text = new TextDecoder().decode(data);
  /** @type {DayData} */
  const day = JSON.parse(text);
  if (globals.edfaBoard?.data.day !== day.day) {
    globals.edfaBoard?.root.remove();
    globals.edfaBoard = new Board(day);
  }
  const board = globals.edfaBoard;
  board.post = (actions) => setTriggerValue("actions", actions);
  if (board.root.parentNode !== parentElement) parentElement.append(board.root);
  if (board.received !== text) board.receive(day);
  board.received = text;
}
