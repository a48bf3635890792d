// Reads and writes the player's part of the page's address, such as ?view=wall&generation=12&present=1

/**
 * Where the player is. A value that the address lacks is null. `PLAYER_KEYS` in ui/widgets/address.py has the same keys.
 * @typedef {object} Place
 * @property {string | null} view
 * @property {number | null} generation The slider's position for one run.
 * @property {number | null} effort The slider's position in a race.
 * @property {string | null} effort_in "seconds", if the race does not go by successors.
 * @property {number | null} picked The number of the member that was clicked, from 1.
 * @property {number | null} lane The number of that member's lane, from 1.
 * @property {number | null} present 1 during a presentation.
 */

/**
 * @param {string} search The query of an address.
 * @returns {Place} A bad value is null.
 */
export function placeIn(search) {
  const query = new URLSearchParams(search);
  const text = (/** @type {string} */ key) => query.get(key)?.toLowerCase() ?? null;
  const number = (/** @type {string} */ key, pattern = /^\d+$/) =>
    pattern.test(text(key) ?? "") ? Number(text(key)) : null;
  return {
    view: text("view"),
    generation: number("generation"),
    effort: number("effort", /^\d+(\.\d+)?$/),
    effort_in: text("effort_in"),
    picked: number("picked"),
    lane: number("lane"),
    present: number("present", /^1$/),
  };
}

/**
 * @param {Place} place
 * @param {boolean} isAStep Only a step gets an entry in the browser's history, so that Back skips the generations.
 */
export function putInAddress(place, isAStep) {
  const address = new URL(location.href);
  for (const [key, value] of Object.entries(place)) {
    if (value === null) address.searchParams.delete(key);
    else address.searchParams.set(key, `${value}`);
  }
  if (address.href !== location.href) history[isAStep ? "pushState" : "replaceState"](history.state, "", address);
}
