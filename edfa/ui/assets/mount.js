// Streamlit's entry point to the player.

import { Player } from "../../plots/assets/player.js";

/**
 * Players outlive their place in the page, so a rerun or a page switch keeps position and zoom.
 * @type {Window & {edfaPlayers?: Record<string, Player>}}
 */
const playersHome = window;

/** @param {{data: Uint8Array, parentElement: HTMLElement}} component */
export default function mount({ data, parentElement }) {
  const { name, runs, options } = JSON.parse(new TextDecoder().decode(data));
  playersHome.edfaPlayers ??= {};
  playersHome.edfaPlayers[name] ??= new Player(options);
  const player = playersHome.edfaPlayers[name];
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  player.load(runs);
}
