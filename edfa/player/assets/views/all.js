// The views that the tabs offer, by the name that a link gives them.

/** @import { View } from "../types.js" */
import { AGREEMENT } from "./agreement.js";
import { DRIVE } from "./drive.js";
import { FLIGHT } from "./flight.js";
import { HAMMING } from "./hamming.js";
import { PROGRESS } from "./progress.js";
import { WALL } from "./wall.js";

/** @type {Map<string, View>} */
export const VIEWS = new Map(
  Object.entries({
    flight: FLIGHT,
    agreement: AGREEMENT,
    wall: WALL,
    hamming: HAMMING,
    drive: DRIVE,
    progress: PROGRESS,
  }),
);
