// Makes HTML and SVG elements. A text is never read as HTML, so it may come from a user.

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
export function svgElement(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.textContent = text;
  return made;
}

/** @typedef {Node | string | false | null | undefined} Content A child of an element. A false value is left out. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | ((event: Event) => void)>} attributes A function becomes an event listener.
 * @param {Content[]} content
 */
export function element(tag, attributes, ...content) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== false) made.setAttribute(name, value === true ? "" : `${value}`);
  }
  fill(made, ...content);
  return made;
}

/** @type {(parent: Element, ...content: Content[]) => void} */
export const fill = (parent, ...content) =>
  parent.replaceChildren(.../** @type {(Node | string)[]} */ (content.filter(Boolean)));

/** @type {(label: string, click: () => void, attributes?: Record<string, string | boolean>) => HTMLButtonElement} */
export const button = (label, click, attributes = {}) =>
  element("button", { type: "button", "data-focus": label, click, ...attributes }, label);

/** @typedef {[unknown, () => Element]} Recipe The data that an element depends on, and a function that makes it. */

/** @type {WeakMap<Element, string>} */
const madeFrom = new WeakMap();

/**
 * Replace the children like `fill`, but keep each child whose data is unchanged. That spares the browser most of its work.
 * @param {Element} parent
 * @param {Recipe[]} recipes
 */
export function updateChildren(parent, recipes) {
  const texts = recipes.map(([data]) => JSON.stringify(data));
  const wanted = new Set(texts);
  for (const child of [...parent.children]) if (!wanted.has(madeFrom.get(child) ?? "")) child.remove();
  const kept = new Map([...parent.children].map((child) => [madeFrom.get(child), child]));
  let next = parent.firstElementChild;
  texts.forEach((text, index) => {
    const child = kept.get(text) ?? recipes[index][1]();
    kept.delete(text);
    madeFrom.set(child, text);
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  });
}
