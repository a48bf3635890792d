// Making elements. Text is only ever set as text.

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
export function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.textContent = text;
  return made;
}

/** @typedef {Node | string | false | null | undefined} Content Nothing is made of what is false. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | ((event: Event) => void)>} attributes A function is a listener.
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

/** @typedef {[unknown, () => Element]} Recipe All that an element depends on, and how to make it. */

/** @type {WeakMap<Element, string>} */
const madeFrom = new WeakMap();

/**
 * Like `fill`, but children that would be made the same again stay, which spares the browser most of its work.
 * @param {Element} parent
 * @param {Recipe[]} recipes
 */
export function renew(parent, recipes) {
  const texts = recipes.map(([ingredients]) => JSON.stringify(ingredients));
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
