// Removes a person's traces from the browser's history, cookies and storage. See server/traces.py.

/** @import { Component } from "./component.js" */
import { decoded } from "./component.js";

/**
 * @typedef {object} Traces
 * @property {string} cookie The definition of the cookie that names this tab's viewer.
 * @property {string[]} secrets The keys to remove from the address.
 * @property {string | null} nextCookie The cookie for the next person, once this viewer has left.
 * @property {boolean} pressedLeave Whether the viewer left in this tab, and not in another one.
 * @property {string[]} paths The paths under which EDFA's cookies may be stored.
 */

/** @type {Window & {edfaViewer?: {cookie: string, otherTabs: BroadcastChannel}}} */
const globals = window;

/** @param {Component} component */
export default function mount({ data }) {
  /** @type {Traces} */
  const traces = decoded(data);
  globals.edfaViewer ??= { cookie: traces.cookie, otherTabs: watchForLeaving() };
  globals.edfaViewer.cookie = traces.cookie;
  if (traces.nextCookie) {
    // A tab that hears of the leaving late must not erase the next person's cookies.
    if (traces.pressedLeave || hasCookie(traces.cookie)) {
      eraseStoredData(traces.paths);
      writeCookie(traces.nextCookie);
      globals.edfaViewer.otherTabs.postMessage("left");
    }
    startAgain();
    return;
  }
  writeCookie(traces.cookie);
  if (traces.secrets.length) removeFromAddress(traces);
}

/** Start again when the viewer leaves in another tab, or when Back restores a page of a viewer who has left. */
function watchForLeaving() {
  const otherTabs = new BroadcastChannel("edfa-viewer");
  otherTabs.addEventListener("message", startAgain);
  addEventListener("pageshow", (event) => {
    if (event.persisted && !hasCookie(globals.edfaViewer?.cookie ?? "")) startAgain();
  });
  return otherTabs;
}

function startAgain() {
  location.replace(location.pathname);
}

/** @param {Traces} traces */
function removeFromAddress({ secrets, cookie }) {
  const address = new URL(location.href);
  for (const key of secrets) address.searchParams.delete(key);
  address.hash = "";
  const openedPath = new URL(performance.getEntriesByType("navigation")[0]?.name ?? location.href).pathname;
  if (openedPath !== location.pathname && address.href !== location.href) {
    // The link named an unknown page, so Streamlit added an entry for the first page. Both entries hold the secrets.
    history.replaceState(history.state, "", address);
    addEventListener("popstate", () => location.replace(address), { once: true });
    history.back();
  } else if (hasCookie(cookie)) {
    // Unlike replaceState, loading the page again also hides the link on Chromium's History page.
    location.replace(address);
  } else {
    // This browser refuses cookies, so the server would not know the viewer after another load.
    history.replaceState(history.state, "", address);
    dispatchEvent(new PopStateEvent("popstate")); // Streamlit reads the address on this event
  }
}

/** @param {string[]} paths */
function eraseStoredData(paths) {
  const names = document.cookie.split("; ").map((cookie) => cookie.split("=")[0]);
  for (const name of names.filter((name) => name.startsWith("edfa_"))) {
    for (const path of paths) writeCookie(`${name}=; path=${path}; max-age=0`);
  }
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith("edfa-")) localStorage.removeItem(key);
  } catch {} // a browser that forbids storage has stored nothing
}

/** @param {string} definition */
function hasCookie(definition) {
  return document.cookie.split("; ").includes(definition.split(";")[0]);
}

/** @param {string} definition */
function writeCookie(definition) {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS, which a classroom often lacks
  document.cookie = definition;
}
