// The figure dialog: the server's own picture beside the options that it was made with.

import { el, find, findAll } from "../base/dom.js";
import { toast } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { openDialog } from "../controls/menus.js";
import { showTab } from "../controls/tabs.js";
import { pageShown } from "../server/navigation.js";
import { currentAnalysis, settled } from "../state/queue.js";
import { sceneChanged } from "../state/scene.js";
import { view } from "../state/view.js";
import { fetchExport } from "./exports.js";
import { showOptions, startOptions } from "./figure-options.js";

/**
 * @typedef {object} Preview
 * @property {string} image A data address.
 * @property {string[]} notices
 * @property {string} caption
 * @property {string} methods
 * @property {import("./figure-options.js").InForce} in_force
 */

const dialog = () => /** @type {HTMLDialogElement} */ (find("#figure-dialog"));
const pictures = () => /** @type {HTMLSelectElement} */ (find("#figure-picture"));

/** What the preview that is showing, or on its way, was asked for with. */
let asked = "";
/** @type {AbortController | undefined} */
let request;

export function startFigure() {
  startOptions();
  command("figure", open);
  command("copy-figure", copyPicture);
  command("copy-words", copyWords);
  pictures().addEventListener("change", () => choose(pictures().value));
  sceneChanged.on(update);
  pageShown.on((page) => page === "start" && dialog().close());
  dialog().addEventListener("close", () => {
    if (dialog().open) return;
    request?.abort();
    find("#announcer").before(find("#jobs"), find("#toast"));
  });
}

/** @param {string} picture */
async function open(picture) {
  await settled();
  asked = "";
  show(null);
  // All that is outside a modal dialog is out of reach, so progress and messages move into it.
  find("#figure-dialog .shown").append(find("#jobs"), find("#toast"));
  openDialog("figure");
  pictures().value = picture;
  pictures().focus();
  choose(picture);
}

/** @param {string} picture */
function choose(picture) {
  showTab("figure", picture);
  find("#figure-labels").hidden = picture !== "map";
  update();
}

async function update() {
  if (!dialog().open) return;
  const wanted = JSON.stringify([currentAnalysis(), view.tabs.figure]);
  if (wanted === asked) return;
  asked = wanted;
  request?.abort();
  request = new AbortController();
  const { signal } = request;
  const frame = find("#figure-preview");
  frame.ariaBusy = "true";
  const retry = () => {
    asked = "";
    update();
  };
  const file = await fetchExport("preview", { purpose: "Preview", retry, signal });
  const preview = file && JSON.parse(await file.text());
  if (signal.aborted) return;
  show(preview);
  frame.ariaBusy = "false";
}

/** @param {Preview | null} preview */
function show(preview) {
  const image = preview ? el("img", { src: preview.image, alt: preview.caption }) : "";
  find("#figure-preview").replaceChildren(image);
  const notices = preview?.notices ?? [];
  find("#figure-notices").replaceChildren(...notices.map((text) => el("li", {}, text)));
  find("#figure-caption").textContent = preview?.caption ?? "";
  find("#figure-methods").textContent = preview?.methods ?? "";
  for (const button of findAll("[data-command=copy-words]")) button.ariaDisabled = `${!preview}`;
  showOptions(preview?.in_force);
}

async function copyPicture() {
  if (!navigator.clipboard?.write) {
    const why = isSecureContext
      ? "This browser cannot copy pictures."
      : "Browsers let a page copy a picture only over HTTPS.";
    throw new Error(`${why} Save it as PNG instead.`);
  }
  let missing = false;
  const retry = () => find("[data-command=copy-figure]").click();
  const picture = fetchExport("png", { purpose: "Copy", retry }).then((file) => {
    missing = !file;
    if (!file) throw new Error("There is no picture.");
    return new Blob([file], { type: "image/png" });
  });
  try {
    // Safari allows copying only during the click, so it is handed the picture's promise.
    await navigator.clipboard.write([new ClipboardItem({ "image/png": picture })]);
    toast("The picture is copied.");
  } catch {
    // The export's own bar has said why there is no picture.
    if (missing) return;
    throw new Error(
      "The browser did not let this page use the clipboard. Allow it in the site's settings, " +
        "and stay in this tab while it copies, or save the picture as PNG.",
    );
  }
}

/** @param {string} name "caption" or "methods". */
async function copyWords(name) {
  const words = find(`#figure-${name}`);
  try {
    await navigator.clipboard.writeText(words.textContent ?? "");
    toast(`The ${name === "caption" ? "caption" : "methods text"} is copied.`);
  } catch {
    getSelection()?.selectAllChildren(words);
    toast("The browser keeps the clipboard closed. The text is selected: press Ctrl+C.");
  }
}
