// The line above the map: which sets show, what colours mean, and whether it is revised.

import { el, find, findAll, setText } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { swatchIcon } from "../drawing/key.js";
import { revisionText } from "../plots/points.js";
import { moved } from "../state/drag.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { setView, view } from "../state/view.js";
import { groupEntries } from "./groups.js";

export function startStatus() {
  const [legend, readout] = [find(".status .legend"), find(".status .readout")];
  const showHidden = () => {
    for (const button of findAll("[data-command=toggle-set]", legend)) {
      button.setAttribute("aria-pressed", `${!view.hidden.includes(button.dataset.value ?? "")}`);
    }
  };
  const showRevision = () => {
    const scene = currentScene();
    if (scene) setText(readout, revisionText(scene));
  };
  command("toggle-set", (id) => {
    const ids = currentScene()?.sets.map((set) => set.id) ?? [];
    const hidden = ids.filter((each) => {
      const wasHidden = view.hidden.includes(each);
      return each === id ? !wasHidden : wasHidden;
    });
    // Hiding the last set shows the others, so that the map is never empty.
    setView({ hidden: hidden.length === ids.length ? [id] : hidden, zooms: [] });
    showHidden();
  });
  sceneChanged.on((scene) => {
    const { sets, style, note, dims } = scene;
    if (sets.every((set) => view.hidden.includes(set.id))) view.hidden = [];
    const toggles = sets.map((set) => {
      const title = `Hide or show the ${set.name.toLowerCase()}`;
      const names = { class: "tool", title, "data-command": "toggle-set", "data-value": set.id };
      return el("button", names, swatchIcon(set), set.name);
    });
    const key = style.key.map((swatch) => el("span", {}, swatchIcon(swatch), swatch.name));
    const texts = [...groupEntries(scene), ...(note ? [el("span", {}, note)] : []), ...key];
    const title = texts.map((text) => text.textContent).join("\n");
    legend.replaceChildren(...toggles, el("div", { class: "key", title }, ...texts));
    readout.title = `The share of the inertia that dimensions ${dims.join(", ")} account for`;
    showHidden();
    showRevision();
  });
  moved.on(showRevision);
}
