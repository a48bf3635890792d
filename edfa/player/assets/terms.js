// Marks the field's terms in a text, so that each explains itself on hover or on a tap. `glossary.py` has the terms.

/** @type {{pattern: RegExp, meaning: string}[]} */
let terms = [];

/** @param {Record<string, string>} glossary The meaning of each term, by the pattern that finds the term. */
export function useGlossary(glossary) {
  terms = Object.entries(glossary).map(([term, meaning]) => ({
    pattern: new RegExp(`\\b(?:${term})\\b`, "i"),
    meaning,
  }));
}

/**
 * Split a text into plain parts and terms. Only the first use of each term counts.
 * @param {string} text
 * @returns {{text: string, meaning?: string}[]}
 */
export function splitAtTerms(text) {
  const found = terms.flatMap(({ pattern, meaning }) => {
    const match = pattern.exec(text);
    return match ? [{ start: match.index, end: match.index + match[0].length, meaning }] : [];
  });
  const parts = [];
  let done = 0;
  for (const { start, end, meaning } of found.sort((a, b) => a.start - b.start)) {
    if (start < done) continue;
    parts.push({ text: text.slice(done, start) }, { text: text.slice(start, end), meaning });
    done = end;
  }
  return [...parts, { text: text.slice(done) }].filter((part) => part.text);
}

/** @param {string} whole It may be a user's text. */
export function explained(whole) {
  return splitAtTerms(whole).map(({ text, meaning }) => {
    if (!meaning) return text;
    const term = Object.assign(document.createElement("span"), {
      className: "edfa-term",
      textContent: text,
      tabIndex: 0,
    });
    term.dataset.meaning = meaning;
    return term;
  });
}

/**
 * Set the text only if it differs, because every write makes the browser lay out the page again.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setExplained(target, text) {
  if (target.textContent !== text) target.replaceChildren(...explained(text));
}
