// Chooses the picture that stands beside the large picture of a run, and gives it its title.

/** @import { KeyedPicture, Scene, View } from "./types.js" */
import { isStill } from "./caption.js";
import { memberName, memberTitle } from "./format.js";
import { moveText } from "./move-text.js";
import { lastMove } from "./moves.js";
import { DIFFERENCES } from "./views/differences.js";
import { chosenTrip, DRIVE } from "./views/drive.js";
import { MOVE } from "./views/move.js";
import { ROUTES } from "./views/routes.js";
import { WINDOWS } from "./views/windows.js";

/**
 * @param {Scene} scene
 * @param {View} view
 * @param {boolean} explains Whether the viewer has asked for the last move of the member that they clicked.
 * @returns {{name: "windows" | "move" | "map", picture: KeyedPicture, title: string, text: string}}
 */
export function sideOf(scene, view, explains) {
  const { replay, plans, frame, member, plan, isPicked, lane } = scene;
  if (view === DRIVE) {
    return {
      name: "windows",
      picture: WINDOWS,
      title: `The day of ${chosenTrip(scene)?.title ?? "no vehicle"}`,
      text: "",
    };
  }
  if (explains && isPicked) {
    const [move, name] = [lastMove(scene), `${memberTitle(replay, member)}${lane ? ` of ${replay.title}` : ""}`];
    const title = move ? `${name}: its move in generation ${replay.frames[move.index].number}` : name;
    const text = move ? moveText(plans, move) : "It has not moved yet. Step forward to see whether it does.";
    return { name: "move", picture: MOVE, title, text };
  }
  const isResult = !isPicked && plan === replay.kept && frame === replay.frames.at(-1) && !isStill(replay);
  const isNamed = isPicked || replay.names.length > 0;
  const whose = isNamed ? memberName(replay, member) : `the ${replay.brightest} ${replay.member}`;
  const title = isResult ? "Routes of the result" : `Routes of ${whose}`;
  return { name: "map", picture: lane && !isPicked ? DIFFERENCES : ROUTES, title, text: "" };
}
