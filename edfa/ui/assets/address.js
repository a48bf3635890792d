// Writes the page's address, and tells Python when the browser goes back or forward. See widgets/address.py.

/** @import { Component, Send } from "./component.js" */
import { decoded } from "./component.js";

/**
 * The address that Python asks for.
 * @typedef {object} Wanted
 * @property {[string, string][]} pairs The page's state, as the keys and values of the query.
 * @property {string[]} keep The keys that stay as the browser has them.
 * @property {string[]} momentKeys Those of the kept keys that a step drops, because it leads to another run.
 * @property {string} part When it changes, the page scrolls to its top.
 * @property {number} steps How many steps the viewer has taken. Each new step gets an entry in the history.
 * @property {number | null} lastReport The number of the last report that Python has received.
 * @property {string} session The id of Streamlit's session, which changes when the server restarts.
 */
/** @typedef {Wanted & {path: string, send: Send, reported: number | null}} AddressState */

/** @type {Window & {edfaAddress?: AddressState}} */
const globals = window;

/** @param {Component} component */
export default function mount({ data, setStateValue }) {
  const wanted = decoded(data);
  if (wanted.pairs) write(wanted, setStateValue);
  else if (location.search !== wanted.known) setStateValue("query", location.search);
}

/** Send the browser's address to Python, which follows it. */
function report() {
  const state = globals.edfaAddress;
  if (state?.path !== location.pathname) return;
  state.reported = performance.now();
  state.send("navigated", { query: location.search, number: state.reported });
}

/**
 * @param {Wanted} wanted
 * @param {Send} send
 */
function write(wanted, send) {
  const last = globals.edfaAddress;
  const isSamePage = last?.path === location.pathname;
  const reported = isSamePage && last.reported !== wanted.lastReport ? last.reported : null;
  globals.edfaAddress = { ...wanted, path: location.pathname, send, reported };
  if (!last) addEventListener("popstate", report);
  // A restarted server is told the address with which the page was opened, and not the one that it has now.
  if (isSamePage && last.session !== wanted.session) return report();
  if (reported !== null) return; // Python does not yet know where the browser went
  const address = new URL(location.href);
  const kept = [...address.searchParams].filter(([key]) => wanted.keep.includes(key));
  const isAStep = last !== undefined && wanted.steps > last.steps;
  const lasting = isAStep ? kept.filter(([key]) => !wanted.momentKeys.includes(key)) : kept;
  address.search = `${new URLSearchParams([...wanted.pairs, ...lasting])}`;
  if (address.href !== location.href) history[isAStep ? "pushState" : "replaceState"](history.state, "", address);
  if (wanted.part !== last?.part) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
}
