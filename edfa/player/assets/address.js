// Reads and writes the player's part of the page's address, such as ?view=wall&generation=12&present=1

/** @typedef {{view: string | null, generation: number | null, present: boolean}} Place */

/** @returns {Place} The view and the generation that the address asks for. A missing or bad value is null. */
export function placeInAddress() {
  const query = new URLSearchParams(location.search);
  const generation = query.get("generation") ?? "";
  return {
    view: query.get("view")?.toLowerCase() ?? null,
    generation: /^\d+$/.test(generation) ? Number(generation) : null,
    present: query.get("present") === "1",
  };
}

/**
 * Replace the current entry of the browser's history, so that Back does not step through every generation.
 * @param {Place} place
 */
export function putInAddress({ view, generation, present }) {
  const address = new URL(location.href);
  for (const [key, value] of Object.entries({ view, generation, present: present ? 1 : null })) {
    if (value === null) address.searchParams.delete(key);
    else address.searchParams.set(key, `${value}`);
  }
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}
