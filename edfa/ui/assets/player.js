// The component that puts the player into a Streamlit page.

import { Player } from "../../player/assets/player.js";
/** @import { Component } from "./component.js" */
import { decoded } from "./component.js";

/**
 * The players are kept on the window, so that a rerun or a page switch keeps their position and zoom.
 * @type {Window & {edfaPlayers?: Record<string, Player>}}
 */
const globals = window;

/** @param {Component} component */
export default function mount({ data, parentElement }) {
  const { name, runs, options } = decoded(data);
  globals.edfaPlayers ??= {};
  globals.edfaPlayers[name] ??= new Player(options);
  const player = globals.edfaPlayers[name];
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  player.load(runs);
}
