// The player's keys. They work while it has the focus, as it has when presenting. A presenter's remote sends the
// page keys.

/** @import { Player } from "./player.js" */
import { VIEWS } from "./views/all.js";

/**
 * @param {Player} player
 * @param {KeyboardEvent} event
 */
export function handleKey(player, event) {
  const { key, target } = event;
  const { presenting } = player;
  const view = [...VIEWS.keys()][Number(key) - 1];
  if (event.ctrlKey || event.metaKey || event.altKey || target instanceof HTMLSelectElement) return;
  if (key === "Escape") presenting.set(false);
  else if (key === " " && (presenting.isOn || !(target instanceof HTMLButtonElement))) player.toggle();
  else if (key === "ArrowRight" || (presenting.isOn && key === "PageDown")) player.step(1);
  else if (key === "ArrowLeft" || (presenting.isOn && key === "PageUp")) player.step(-1);
  else if (key === "Home" || key === "End") player.slide(key === "End" ? Infinity : 0);
  else if (view) player.setView(view);
  else return;
  event.preventDefault();
  presenting.fillScreen();
}
