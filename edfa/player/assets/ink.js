// The colours of the pictures. The page always shows them dark, and a saved picture or video may be light.

const DARK = {
  page: "#05070f",
  ground: "#0b1020",
  text: "#dfe6f5",
  strong: "#ffffff",
  faint: "#8e9bbb",
  rule: "#26304d",
  road: "#56628a",
  pull: "#a9bcf0",
  gold: "#ffd54a",
  blue: "#56b4e9",
  violet: "#d58cf0",
  lost: "#ff5d6c",
  fresh: "#4fe0ff",
  open: "#4ade80",
  rare: "#aa9682",
};
/** @typedef {keyof typeof DARK} Ink The name of a colour. */

/** @type {typeof DARK} */
const LIGHT = {
  page: "#ffffff",
  ground: "#f5f6fa",
  text: "#1b2236",
  strong: "#000000",
  faint: "#5c6784",
  rule: "#d9ddea",
  road: "#a9b1c9",
  pull: "#5468a8",
  gold: "#c76a00",
  blue: "#0f7fc4",
  violet: "#9440b8",
  lost: "#d1293d",
  fresh: "#008fb3",
  open: "#15904a",
  rare: "#9c9488",
};

// From the best plan to the worst. On a light ground, the strongest colour stands for the most light.
const GLOWS = {
  dark: ["#fffbd6", "#fff08a", "#ffd54a", "#ffb43c", "#fb923c", "#f0705a", "#d85b80", "#ad55a8", "#7f57c2"],
  light: ["#ff9500", "#fa8116", "#f26b2d", "#e5584a", "#d04f6c", "#b8548d", "#a063a8", "#9480bd", "#9c9bcb"],
};

export const INK = { ...DARK, glows: GLOWS.dark };

/**
 * Call `paint` with the colours of a theme in `INK`.
 * @param {"light" | "dark"} theme
 * @param {() => void} paint
 */
export function inTheme(theme, paint) {
  Object.assign(INK, theme === "light" ? LIGHT : DARK, { glows: GLOWS[theme] });
  try {
    paint();
  } finally {
    Object.assign(INK, DARK, { glows: GLOWS.dark });
  }
}
