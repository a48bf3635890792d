// What Streamlit passes to a component's script. It calls the script's default export whenever Python sends data.

/** @typedef {(name: string, value: unknown) => void} Send Sends a value to Python. */

/**
 * @typedef {object} Component
 * @property {Uint8Array} data The JSON that `widgets/browser.py` sent.
 * @property {HTMLElement} parentElement The component's place in the page. A rerun may replace it.
 * @property {Send} setStateValue Python keeps this value until the next one comes.
 * @property {Send} setTriggerValue Python sees this value for one run only.
 */

/** @param {Uint8Array} data */
export const decoded = (data) => JSON.parse(new TextDecoder().decode(data));
