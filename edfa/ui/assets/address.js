// Writes the page's address, and tells Python when the browser goes back or forward. See widgets/address.py.

/**
 * @typedef {{link: Record<string, string>, keep: string[], part: string, steps: number, heard: number | null,
 *   session: string}} Wanted
 */
/** @typedef {(name: string, value: unknown) => void} Send */
/** @typedef {Wanted & {path: string, send: Send, reported: number | null}} AddressState */

/** @type {Window & {edfaAddress?: AddressState}} */
const addressHome = window;

/** @param {{data: Uint8Array, setStateValue: Send}} component */
export default function mount({ data, setStateValue }) {
  const wanted = JSON.parse(new TextDecoder().decode(data));
  if (wanted.link) write(wanted, setStateValue);
  else if (location.search !== wanted.known) setStateValue("query", location.search);
}

/** Send the browser's address to Python, which follows it. */
function report() {
  const state = addressHome.edfaAddress;
  if (state?.path !== location.pathname) return;
  state.reported = performance.now();
  state.send("went", { query: location.search, number: state.reported });
}

/**
 * @param {Wanted} wanted
 * @param {Send} send
 */
function write(wanted, send) {
  const last = addressHome.edfaAddress;
  const isSamePage = last?.path === location.pathname;
  const reported = isSamePage && last.reported !== wanted.heard ? last.reported : null;
  addressHome.edfaAddress = { ...wanted, path: location.pathname, send, reported };
  if (!last) addEventListener("popstate", report);
  // A restarted server is told the address with which the page was opened, and not the one that it has now.
  if (isSamePage && last.session !== wanted.session) return report();
  if (reported !== null) return; // Python has yet to hear where the browser went
  const address = new URL(location.href);
  const kept = [...address.searchParams].filter(([key]) => wanted.keep.includes(key));
  const isAStep = last !== undefined && wanted.steps > last.steps;
  // A step leads to another run, in which the old generation means nothing.
  const lasting = isAStep ? kept.filter(([key]) => key !== "generation") : kept;
  address.search = `${new URLSearchParams([...Object.entries(wanted.link), ...lasting])}`;
  if (address.href !== location.href) history[isAStep ? "pushState" : "replaceState"](history.state, "", address);
  if (wanted.part !== last?.part) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
}
