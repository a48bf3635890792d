// Making and finding elements.

/**
 * @param {string} className
 * @param {string} html Never a user's text.
 */
export function division(className, html) {
  return Object.assign(document.createElement("div"), { className, innerHTML: html });
}

/**
 * An element that must be there.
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
 * Writing the same text again would make the browser lay the page out again.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}
