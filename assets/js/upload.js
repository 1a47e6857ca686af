// Opening a file: dropped anywhere on the page, or picked.
import { command } from "./controls.js";
import { el, find } from "./dom.js";
import { go } from "./navigation.js";
import { ask } from "./server.js";
import { report } from "./toast.js";

/** @param {File} file */
async function upload(file) {
  const form = new FormData();
  form.append("file", file);
  document.body.classList.add("busy");
  try {
    const { url } = await ask("api/datasets", form);
    await go(url.split("/").at(-1));
  } catch (error) {
    report(error);
  } finally {
    document.body.classList.remove("busy");
  }
}

export function startUpload() {
  const picker = el("input", {
    type: "file",
    id: "file",
    hidden: "",
    "aria-label": "File to open",
  });
  document.body.append(picker);
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) upload(picker.files[0]);
    picker.value = "";
  });
  command("pick-file", () => picker.click());
  command("example", async (name) => go((await ask(`_ui/examples/${name}`, {})).id));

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
    const file = event.dataTransfer?.files[0];
    cover.hidden = true;
    if (!file) return;
    event.preventDefault();
    upload(file);
  });
}
