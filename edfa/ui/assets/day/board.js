// A day's plan on one screen. It computes no time and judges no rule: it sends deeds, and draws what comes back.

/** @import { DayChoice, DayData, DayView, Deed, Point } from "./types.js" */
import { timeText } from "../../../plots/assets/format.js";
import { button, element, fill, renew } from "../elements.js";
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
    /** @type {(Deed & {id: string})[]} Those that the server has yet to confirm. */
    this.waiting = [];
    /** @type {(deeds: Deed[]) => void} */
    this.post = () => {};
    this.resending = 0;
    this.fault = "";
    this.map = new DayMap((point) => this.clickedMap(point));
    this.bar = element("div", { class: "bar" });
    this.names = element("datalist", { id: "edfa-day-stops" });
    const search = { type: "search", list: this.names.id, placeholder: "Find a stop", "aria-label": "Find a stop" };
    this.search = element("input", { ...search, focus: () => this.listStops(), change: () => this.find() });
    this.figures = element("div", { class: "figures" });
    this.buttons = [
      button("Add an order", () => this.choose({ tool: "order" })),
      button("Improve", () => this.send({ name: "improve" }), {
        class: "main",
        title: "Looks for a better plan. Pins and locks hold, and a stop changes vehicle only for a real gain.",
      }),
      button("More", () => this.choose({ tool: "more" })),
    ];
    this.bar.append(this.figures, this.search, this.names, ...this.buttons);
    this.news = element("div", { class: "news", role: "status" });
    this.rows = element("div", { class: "timelines" });
    this.pile = element("div", { class: "unserved-stops" });
    this.panel = element("div", { class: "panel" });
    const side = element("div", { class: "side" }, this.rows, this.pile, this.panel);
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
      send: (deed) => this.send(deed),
    };
  }

  /** @param {DayData} data */
  receive(data) {
    const done = this.waiting.splice(0, this.waiting.findIndex(({ id }) => id === data.heard) + 1);
    const isTyping = this.chosen.tool === "order" && this.panel.hasChildNodes();
    const isNews = data.revision !== this.data.revision || done.length > 0 || !this.panel.hasChildNodes();
    this.fault = data.fault;
    this.data = data;
    if (done.length && data.added !== null) return this.choose({ key: data.added }, false);
    if (done.some(({ name }) => ["improve", "afresh", "takeOut", "cancel"].includes(name))) return this.choose({});
    this.draw(isNews && !isTyping);
  }

  /** @param {Deed} deed */
  send(deed) {
    if (deed.name === "order" && this.waiting.some(({ name }) => name === "order")) return;
    this.waiting.push({ ...deed, day: this.data.day, id: `${Date.now()}-${Math.random()}` });
    this.fault = "";
    this.root.classList.add("waiting");
    this.postWaiting();
  }

  postWaiting() {
    clearTimeout(this.resending);
    if (!this.waiting.length || !this.root.isConnected) return;
    this.post([...this.waiting]);
    this.resending = setTimeout(() => this.postWaiting(), RESEND_MS);
  }

  /**
   * @param {DayChoice} choice
   * @param {boolean} asksForOffers If it is an unserved stop.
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

  /** By its whole label, or else by a part of that or of its address. */
  find() {
    const [text, { stops }] = [this.search.value.trim().toLowerCase(), this.data];
    const found =
      stops.find(({ label }) => label.toLowerCase() === text) ??
      stops.find(({ label, details }) => `${label} ${details}`.toLowerCase().includes(text));
    this.fault = found ? "" : "No stop has that in its name or address.";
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

  /** @param {boolean} withPanel Not while something may be half typed in it. */
  draw(withPanel) {
    const { root, data } = this;
    const focused = root.contains(document.activeElement) && document.activeElement?.getAttribute("data-focus");
    this.view = this.viewOf();
    this.drawBar();
    this.drawTimelines();
    fill(this.pile, ...unservedStops(this.view));
    if (withPanel) fill(this.panel, ...panel(this.view));
    this.panel.classList.toggle("open", this.panel.querySelector("header") !== null);
    this.panel.inert = data.isBusy;
    this.map.show(this.view);
    root.classList.toggle("waiting", this.waiting.length > 0);
    root.classList.toggle("busy", data.isBusy);
    root.classList.toggle("ordering", this.chosen.tool === "order");
    root.dataset.revision = `${data.revision}`;
    // All was made anew, and a keyboard would lose its place.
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
    renew(this.rows, timelines(this.view, this.rows.clientWidth - (head || 0) - 2));
  }
}

/**
 * It outlives its place in the page, so that a rerun keeps what is chosen, typed and zoomed.
 * @type {Window & {edfaBoard?: Board}}
 */
const boardHome = window;

/** @param {{data: Uint8Array, parentElement: HTMLElement, setTriggerValue(name: string, value: unknown): void}} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  const text = new TextDecoder().decode(data);
  /** @type {DayData} */
  const day = JSON.parse(text);
  if (boardHome.edfaBoard?.data.day !== day.day) {
    boardHome.edfaBoard?.root.remove();
    boardHome.edfaBoard = new Board(day);
  }
  const board = boardHome.edfaBoard;
  board.post = (deeds) => setTriggerValue("deeds", deeds);
  if (board.root.parentNode !== parentElement) parentElement.append(board.root);
  if (board.received !== text) board.receive(day);
  board.received = text;
}
