// Helpers that make, find and update the player's HTML elements.

/**
 * @param {string} className
 * @param {string} html The content. It is not escaped, so it must never hold a user's text.
 */
export function div(className, html) {
  return Object.assign(document.createElement("div"), { className, innerHTML: html });
}

/**
 * Return the first element that matches the selector, and throw an error if there is none.
 * @template {HTMLElement} [Found=HTMLElement]
 * @param {HTMLElement} root
 * @param {string} selector
 * @returns {Found}
 */
export function find(root, selector) {
  const found = root.querySelector(selector);
  if (!found) throw new Error(`The player has no ${selector}.`);
  return /** @type {Found} */ (found);
}

/**
 * Set the text only if it differs, because every write makes the browser lay out the page again.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}
