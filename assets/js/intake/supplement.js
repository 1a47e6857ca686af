// Supplementary points from a second file.

import { el } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { ask } from "../server/requests.js";
import { route } from "../server/session.js";
import { dispatch } from "../state/queue.js";

export function startSupplement() {
  const names = {
    type: "file",
    id: "second-file",
    hidden: "",
    "aria-label": "File of points to add",
  };
  const picker = document.body.appendChild(el("input", names));
  picker.addEventListener("change", () => {
    const [file, form] = [picker.files?.[0], new FormData()];
    if (!file) return;
    form.append("file", file);
    picker.value = "";
    dispatch(() => ask(route("points"), form));
  });
  command("add-points", () => picker.click());
}
