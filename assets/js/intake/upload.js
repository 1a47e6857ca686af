// Opens data: a file dropped anywhere on the page or picked, pasted cells, or an example.

import { closest, el, find, findAll } from "../base/dom.js";
import { showError, toast } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { navigate } from "../server/navigation.js";
import { ask } from "../server/requests.js";
import { isBlock } from "./cells.js";
import { startPreview } from "./preview.js";
import { openCorrectable, openPasted, openSheet, startSheet } from "./sheet.js";

export function startUpload() {
  startPreview();
  startSheet();
  startPicking();
  startDropping();
  startPasting();
  command("example", async (name) => navigate((await ask(`_ui/examples/${name}`, {})).id));
}

/** @param {FileList} files */
async function upload(files) {
  const [file, count] = [files[0], files.length];
  // A message could not be seen behind an open window.
  for (const each of findAll("dialog[open]")) /** @type {HTMLDialogElement} */ (each).close();
  try {
    await openCorrectable(file);
    if (count > 1) toast(`One file is opened at a time. This is ${file.name}.`);
  } catch (error) {
    showError(error);
  }
}

function startPicking() {
  const picker = el("input", {
    type: "file",
    id: "file",
    hidden: "",
    "aria-label": "File to open",
  });
  document.body.append(picker);
  picker.addEventListener("change", () => {
    if (picker.files?.length) upload(picker.files);
    picker.value = "";
  });
  command("pick-file", () => picker.click());
}

function startDropping() {
  const cover = find("#drop-cover");
  for (const type of /** @type {const} */ (["dragenter", "dragover"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      cover.hidden = false;
    });
  }
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) cover.hidden = true;
  });
  document.addEventListener("drop", (event) => {
    cover.hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    upload(event.dataTransfer.files);
  });
}

function startPasting() {
  document.addEventListener("paste", (event) => {
    const data = event.clipboardData;
    if (!data || document.body.dataset.page !== "start") return;
    if (document.querySelector("dialog[open]") || closest(event, "input, textarea")) return;
    event.preventDefault();
    // Text first, since spreadsheets also offer a picture of the cells as a file.
    const text = data.getData("text/plain");
    if (isBlock(text)) openPasted(text).catch(showError);
    else if (data.files.length) upload(data.files);
    else toast("That is not a table. Copy the cells with their labels, and paste again.");
  });
  command("paste-cells", async () => {
    // If the browser refuses to read the clipboard, the user can still paste into the sheet.
    const text = (await navigator.clipboard?.readText().catch(() => "")) ?? "";
    if (isBlock(text)) await openPasted(text);
    else openSheet(null, [0, 0], "Copy the cells with their labels, and paste them here.");
  });
}
