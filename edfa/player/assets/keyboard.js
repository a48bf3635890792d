// Handles the keyboard while the player has the focus, and always during a presentation.
// A presenter's remote control sends Page Up and Page Down.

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
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target instanceof HTMLSelectElement && !presenting.isOn) return;
  if (key === "Escape") presenting.set(false);
  else if (key === " " && (presenting.isOn || !(target instanceof HTMLButtonElement))) player.playOrPause();
  else if (key === "ArrowRight" || (presenting.isOn && key === "PageDown")) player.stepBy(1);
  else if (key === "ArrowLeft" || (presenting.isOn && key === "PageUp")) player.stepBy(-1);
  else if (key === "Home" || key === "End") player.slide(key === "End" ? Infinity : 0);
  else if (view) player.setView(view);
  else return;
  event.preventDefault();
  presenting.fillScreen();
}
