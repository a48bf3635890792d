// Paints a moment as a slide of 16:9, with a title and a key. A saved picture is one poster, and a video is many.

/** @import { Moment } from "./moment.js" */
/** @import { RunView } from "./run-view.js" */
/** @import { Box, KeyEntry, Picture } from "./types.js" */
import { figuresText, ordinal } from "./format.js";
import { axesOf } from "./grid.js";
import { INK, inTheme } from "./ink.js";
import { paintSign, SIGN } from "./key.js";
import { fillDot, fontOf, writeText } from "./paint.js";
import { raceKey } from "./race-view.js";
import { sideOf } from "./side.js";
import { leadText, standingText } from "./standings-text.js";
import { NO_ZOOM, Surface } from "./surface.js";
import { RACE_CHART } from "./views/race-chart.js";

const [WIDTH, HEIGHT, MARGIN, GAP] = [1280, 720, 24, 8]; // in CSS pixels
const BODY = { left: MARGIN, top: 88, width: WIDTH - 2 * MARGIN, height: 572 };
const [CHART_WIDTH, AXIS_ROOM, HEADER] = [300, 24, 44];

/** @type {(box: Box, columns: number, rows: number, index: number) => Box} Return one cell of a grid that fills the box. */
function cellOf(box, columns, rows, index) {
  const [width, height] = [(box.width + GAP) / columns, (box.height + GAP) / rows];
  const [left, top] = [box.left + (index % columns) * width, box.top + Math.floor(index / columns) * height];
  return { left, top, width: width - GAP, height: height - GAP };
}

/** @type {(box: Box, left: number, top: number) => Box} Return the box without a strip at its left and at its top. */
const inset = (box, left, top) => ({
  left: box.left + left,
  top: box.top + top,
  width: box.width - left,
  height: box.height - top,
});

export class Poster {
  /**
   * @param {RunView[]} runs
   * @param {"light" | "dark"} theme
   * @param {number} pixels The width of the finished poster.
   */
  constructor(runs, theme, pixels) {
    this.runs = runs;
    this.theme = theme;
    this.density = pixels / WIDTH;
    this.sheet = new Surface(WIDTH, HEIGHT);
    this.scratch = new Surface(); // Each picture is painted here first, which clips it.
  }

  /** @param {Moment} moment */
  paint(moment) {
    // While a move is explained, its lane covers the race, as on the page.
    const alone = moment.scenes.findIndex(
      (scene, lane) => !scene.lane || sideOf(scene, moment.view, this.runs[lane].explains).name === "move",
    );
    inTheme(this.theme, () => {
      this.sheet.clear(INK.page, this.density);
      if (alone < 0) this.paintRace(moment);
      else this.paintRun(moment, alone);
    });
  }

  /**
   * @param {Moment} moment
   * @param {number} lane
   */
  paintRun({ scenes, view, label }, lane) {
    const [scene, { panels, explains }] = [scenes[lane], this.runs[lane]];
    const { replay, plans, plan } = scene;
    const side = sideOf(scene, view, explains);
    this.writeTitle(
      `${replay.title} on ${replay.problem.name}, seed ${replay.seed}`,
      label,
      side.text || view.headline(scene),
    );
    const stageWidth = BODY.width * (side.name === "move" ? 0.36 : 0.5);
    const [left, right] = [{ ...BODY, width: stageWidth - GAP }, inset(BODY, stageWidth, 0)];
    this.writeHeader(left, view.label);
    this.paintPicture(view, scene, inset(left, 0, 30), 1.15, panels.stage.zoom);
    this.writeHeader(right, side.name === "move" ? side.title : `${side.title}: ${figuresText(plans.figuresOf(plan))}`);
    this.paintPicture(side.picture, scene, inset(right, 0, 30), 1.15, panels[side.name].zoom);
    this.paintKey([...view.key(scene), ...side.picture.key(scene)]);
  }

  /** @param {Moment} moment */
  paintRace(moment) {
    const { scenes, standings, view, label } = moment;
    const { problem, seed } = scenes[0].replay;
    this.writeTitle(`A race on ${problem.name}, seed ${seed}`, label, leadText(standings));
    const axes = axesOf(scenes.map(({ replay }) => replay));
    const room = axes ? AXIS_ROOM : 0;
    const lanes = inset({ ...BODY, width: BODY.width - CHART_WIDTH - GAP }, room, room);
    const isGrid = scenes.length === 4;
    for (const [lane, scene] of scenes.entries()) {
      const box = isGrid ? cellOf(lanes, 2, 2, lane) : cellOf(lanes, scenes.length, 1, lane);
      this.writeStanding(box, moment, lane);
      const pictures = [view, sideOf(scene, view, false).picture];
      for (const [place, picture] of pictures.entries()) {
        this.paintPicture(picture, scene, cellOf(inset(box, 0, HEADER), isGrid ? 2 : 1, isGrid ? 1 : 2, place), 0.9);
      }
    }
    if (axes) this.writeAxes(axes, lanes);
    this.paintPicture(RACE_CHART, moment, inset(BODY, BODY.width - CHART_WIDTH, room), 1.05);
    this.paintKey(raceKey(moment));
  }

  /**
   * @template Subject
   * @param {Picture<Subject>} picture
   * @param {Subject} subject
   * @param {Box} box
   * @param {number} unit
   */
  paintPicture(picture, subject, box, unit, zoom = NO_ZOOM) {
    const surface = Object.assign(this.scratch, {
      width: Math.floor(box.width),
      height: Math.floor(box.height),
      unit,
      zoom,
    });
    surface.clear(INK.ground, this.density);
    picture.paint(surface, subject);
    this.sheet.pen.drawImage(surface.canvas, box.left, box.top, box.width, box.height);
  }

  /**
   * @param {string} title
   * @param {string} label
   * @param {string} text It may take two lines.
   */
  writeTitle(title, label, text) {
    const { sheet } = this;
    writeText(sheet, title, MARGIN, 30, { size: 26, bold: true, align: "left", most: BODY.width - 280 });
    writeText(sheet, label, WIDTH - MARGIN, 32, { size: 19, align: "right" });
    sheet.pen.font = fontOf(18);
    const fits = sheet.pen.measureText(text).width <= BODY.width;
    const middle = text.indexOf(" ", text.length / 2);
    const lines = fits ? [text] : [text.slice(0, middle), text.slice(middle + 1)];
    for (const [row, line] of lines.entries()) {
      writeText(sheet, line, MARGIN, fits ? 64 : 57 + 18 * row, {
        size: fits ? 18 : 15,
        align: "left",
        most: BODY.width,
      });
    }
  }

  /**
   * Fill the box with the colour of the ground, and write a title at its top.
   * @param {Box} box
   * @param {string} title
   */
  writeHeader({ left, top, width, height }, title, indent = 10, most = width - 2 * indent) {
    this.sheet.pen.fillStyle = INK.ground;
    this.sheet.pen.fillRect(left, top, width, height);
    writeText(this.sheet, title, left + indent, top + 16, { size: 16, bold: true, align: "left", most });
  }

  /**
   * @param {Box} box
   * @param {Moment} moment
   * @param {number} lane
   */
  writeStanding(box, { standings, scenes }, lane) {
    const [{ sheet }, standing, { left, top, width }] = [this, standings[lane], box];
    const scoreWidth = Math.min(200, width / 2);
    this.writeHeader(box, standing.replay.title, 40, width - 55 - scoreWidth);
    fillDot(sheet.pen, left + 20, top + 22, 15, scenes[lane].lane?.colour ?? INK.text);
    writeText(sheet, ordinal(standing.place), left + 20, top + 23, { size: 13, bold: true, colour: "#000" });
    writeText(sheet, figuresText(standing.figures), left + width - 8, top + 16, {
      size: 15,
      align: "right",
      most: scoreWidth,
    });
    writeText(sheet, standingText(standings, lane), left + 40, top + 34, {
      size: 13,
      align: "left",
      colour: INK.faint,
      most: width - 48,
    });
  }

  /**
   * @param {{columns: string[], rows: string[]}} axes
   * @param {Box} lanes
   */
  writeAxes({ columns, rows }, { left, top, width, height }) {
    const { sheet } = this;
    for (const [index, name] of columns.entries()) {
      writeText(sheet, name, left + (index + 0.5) * (width / 2), top - AXIS_ROOM / 2, { size: 15, bold: true });
    }
    for (const [index, name] of rows.entries()) {
      sheet.pen.save();
      sheet.pen.translate(left - AXIS_ROOM / 2, top + (index + 0.5) * (height / 2));
      sheet.pen.rotate(-Math.PI / 2);
      writeText(sheet, name, 0, 0, { size: 15, bold: true });
      sheet.pen.restore();
    }
  }

  /** @param {KeyEntry[]} entries */
  paintKey(entries) {
    const { pen } = this.sheet;
    let [x, y] = [MARGIN, BODY.top + BODY.height + 20];
    for (const entry of entries) {
      pen.font = fontOf(15);
      const indent = entry.sign ? SIGN.width + 6 : 0;
      const width = indent + pen.measureText(entry.text).width;
      if (x + width > WIDTH - MARGIN) [x, y] = [MARGIN, y + 21];
      pen.save();
      pen.translate(x, y - SIGN.height / 2);
      paintSign(pen, entry);
      pen.restore();
      writeText(this.sheet, entry.text, x + indent, y, { size: 15, align: "left" });
      x += width + 18;
    }
  }
}
