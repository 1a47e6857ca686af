// Renaming a label, naming the sets, and typing how many points to label.
import { el } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { MapPlot } from "../plots/map.js";
import { plots } from "../plots/plot.js";
import { dispatch } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { selection } from "../state/selection.js";
import { showForm, textField } from "./form-dialog.js";

export function startMarking() {
  command("rename-label", () => renameLabel([...selection.points][0]));
  command("name-sets", nameSets);
  const map = plots.get("map");
  if (map instanceof MapPlot) {
    map.element.addEventListener("dblclick", (event) => {
      const label = map.labels.at(map.pointer.position(event));
      if (label) renameLabel(label.point);
    });
  }
  document.querySelector(".label-count")?.append(countField());
}

/** @param {number} point */
function renameLabel(point) {
  const { points, marking } = /** @type {Scene} */ (currentScene());
  const [key, text] = [points.key[point], points.label[point]];
  const own = marking.renamed[point] ?? text;
  const { input, row } = textField("Label", text, own);
  const note = el("p", { class: "note" }, `The data keep “${own}”. An empty label brings it back.`);
  const hide = {
    name: "Hide the label",
    action: { type: "show_labels", how: "hide", keys: [key] },
  };
  const save = () => ({ type: "rename_label", key, text: input.value });
  showForm("Rename the label", [row, note], save, hide);
}

function nameSets() {
  const { marking } = /** @type {Scene} */ (currentScene());
  const fields = marking.set_names.map(({ side, name, usual }) => {
    return { side, ...textField(usual, name === usual ? "" : name, usual) };
  });
  const names = () => Object.fromEntries(fields.map(({ side, input }) => [side, input.value]));
  const rows = fields.map(({ row }) => row);
  showForm("Name the sets", rows, () => ({ type: "name_sets", names: names() }));
}

function countField() {
  const field = el("input", { type: "number", min: 1, max: 500, placeholder: "Any number" });
  field.addEventListener("change", () => {
    if (!field.reportValidity()) return;
    dispatch({ type: "set", path: "display.labels", value: field.valueAsNumber || null });
  });
  sceneChanged.on(({ marking }) => {
    field.value = `${marking.top || ""}`;
  });
  return field;
}
