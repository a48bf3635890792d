// Formats numbers, times and names as text.

const FORMATS = [0, 1, 2].map(
  (digits) => new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

/** @type {(value: number, digits: number) => string} */
export const decimal = (value, digits) => FORMATS[digits].format(value);

/** @type {(value: number, digits: number) => string} */
export const signed = (value, digits) =>
  (Number(value.toFixed(digits)) < 0 ? "−" : "+") + decimal(Math.abs(value), digits);

/** @type {(number: number, noun: string) => string} */
export const count = (number, noun) => `${decimal(number, 0)} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(text: string) => string} */
export const capital = (text) => text[0].toUpperCase() + text.slice(1);

/**
 * Format a time. A clock time drops its seconds, as on the route sheets: 485.9 minutes give "8:05".
 * @param {number} value
 * @param {boolean} isClock Whether the value is in minutes after midnight.
 */
export function timeText(value, isClock) {
  if (!isClock) return decimal(value, Number.isInteger(value) ? 0 : 1);
  const minutes = Math.floor(Math.round(value * 60) / 60);
  return `${Math.floor(minutes / 60) % 24}:${String(minutes % 60).padStart(2, "0")}`;
}

/** @type {(noun: string) => string} */
export const plural = (noun) => (noun.endsWith("y") ? `${noun.slice(0, -1)}ies` : `${noun}s`);

/** @param {{vehicles: number, distance: number, cost?: number, unserved?: number}} figures */
export function figuresText({ vehicles, distance, cost, unserved }) {
  const amount = cost === undefined ? `distance ${decimal(distance, 2)}` : `cost ${decimal(cost, 2)}`;
  return `${count(vehicles, "vehicle")}, ${amount}${unserved ? `, ${decimal(unserved, 0)} not served` : ""}`;
}

/**
 * Return the name of one member of the swarm, such as "firefly 3" or a student's nickname.
 * @type {(replay: {member: string, names: string[]}, member: number) => string}
 */
export const memberName = (replay, member) => replay.names[member] ?? `${replay.member} ${member + 1}`;

/**
 * Return a member's name for the start of a sentence. A nickname keeps its own spelling.
 * @type {(replay: {member: string, names: string[]}, member: number) => string}
 */
export const memberTitle = (replay, member) => replay.names[member] ?? capital(memberName(replay, member));

const LIST = new Intl.ListFormat("en-GB");

/** @type {(names: string[]) => string} Join names as in "A, B and C". */
export const listing = (names) => LIST.format(names);

/** @type {(place: number) => string} Name one of the first four places. */
export const ordinal = (place) => ["1st", "2nd", "3rd", "4th"][place - 1];
