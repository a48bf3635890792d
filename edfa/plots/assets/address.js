// The player's part of the page's address: ?view=wall&generation=12&present=1

/** @typedef {{view: string | null, generation: number | null, present: boolean}} Place */

/** @returns {Place} */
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
 * It replaces the address, so that Back does not step through every generation.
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
