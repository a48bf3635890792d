// The menus Picture and Video, which save the player's pictures for slides.

/** @import { Player } from "./player.js" */
import { div, find, setText } from "./dom.js";
import { momentAt } from "./moment.js";
import { Poster } from "./poster.js";

/** @typedef {"light" | "dark"} Theme */

const [PICTURE_PIXELS, VIDEO_PIXELS] = [2560, 1920];
const FRAMES_PER_SECOND = 30;
const [SHORTEST, LONGEST, STILL_END] = [4, 20, 2]; // the seconds of a video's action, and of its last picture
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm"]; // Slides take MP4 best, but not every browser records it.

/** @type {(name: string, hint: string) => string} */
const menuHtml = (name, hint) => `
  <div class="menu ${name.toLowerCase()}"><button class="opener" title="${hint}" aria-haspopup="true">${name}</button>
    <div class="items" hidden><button data-theme="light">Light</button><button data-theme="dark">Dark</button></div>
  </div>`;

/** @param {Player} player */
export function savingMenus(player) {
  const root = div(
    "saving",
    menuHtml("Picture", "Save this moment as a picture for a slide") +
      menuHtml("Video", "Save the whole run as a video"),
  );
  const videoButton = find(root, ".video .opener");
  addMenu(find(root, ".picture"), (theme) => savePicture(player, theme));
  addMenu(find(root, ".video"), async (theme) => {
    videoButton.toggleAttribute("disabled", true);
    try {
      await saveVideo(player, theme, (share) => setText(videoButton, `Recording ${Math.round(100 * share)}%`));
    } finally {
      videoButton.toggleAttribute("disabled", false);
      setText(videoButton, "Video");
    }
  });
  return root;
}

/**
 * @param {HTMLElement} menu
 * @param {(theme: Theme) => void} save
 */
function addMenu(menu, save) {
  const items = find(menu, ".items");
  find(menu, ".opener").onclick = () => items.toggleAttribute("hidden");
  document.addEventListener("pointerdown", ({ target }) => {
    if (!menu.contains(/** @type {Node} */ (target))) items.hidden = true;
  });
  for (const theme of /** @type {Theme[]} */ (["light", "dark"])) {
    find(items, `[data-theme="${theme}"]`).onclick = () => {
      items.hidden = true;
      save(theme);
    };
  }
}

/** @param {Player} player */
function fileStem({ runs, view }) {
  const words = [runs[0].replay.problem.name, ...runs.map(({ replay }) => replay.title), view.label];
  return words
    .join(" ")
    .replace(/[^\p{L}\d+-]+/gu, "_")
    .slice(0, 120);
}

/** @type {(content: Blob, name: string) => void} */
function download(content, name) {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(player: Player, theme: Theme) => void} */
function savePicture(player, theme) {
  const poster = new Poster(player.runs, theme, PICTURE_PIXELS);
  poster.paint(momentAt(player, player.position, player.day, false));
  poster.sheet.canvas.toBlob((png) => png && download(png, `${fileStem(player)}.png`));
}

/**
 * Record the run from its start to its end or, in the Driving view, the day. That takes as long as the video.
 * @param {Player} player
 * @param {Theme} theme
 * @param {(share: number) => void} onProgress
 */
async function saveVideo(player, theme, onProgress) {
  player.pause();
  const { timeline, view, position, isDriving } = player;
  // These copies keep the video as it began, whatever the viewer does meanwhile.
  const runs = player.runs.map((run) =>
    Object.assign(Object.create(run), { plans: run.plans, picked: isDriving ? run.picked : null }),
  );
  const [poster, name] = [new Poster(runs, theme, VIDEO_PIXELS), fileStem(player)];
  const paint = (/** @type {number} */ share) =>
    poster.paint(momentAt({ runs, timeline, view }, isDriving ? position : share * timeline.last, share, share < 1));
  const action = isDriving ? LONGEST : Math.min(Math.max(timeline.longest / 5, SHORTEST), LONGEST);
  paint(0);
  const mimeType = VIDEO_TYPES.find((type) => MediaRecorder.isTypeSupported(type));
  const stream = poster.sheet.canvas.captureStream(FRAMES_PER_SECOND);
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: 8e6 });
  /** @type {Promise<BlobEvent>} */
  const recorded = new Promise((resolve) => recorder.addEventListener("dataavailable", resolve));
  recorder.start();
  const began = performance.now();
  for (let seconds = 0; seconds < action + STILL_END; seconds = (performance.now() - began) / 1000) {
    const pause = new Promise((resolve) => setTimeout(resolve, 1000 / FRAMES_PER_SECOND));
    paint(Math.min(seconds / action, 1));
    onProgress(seconds / (action + STILL_END));
    await pause;
  }
  recorder.stop();
  const { data } = await recorded;
  download(data, `${name}.${data.type.includes("mp4") ? "mp4" : "webm"}`);
}
