// The user's groups: making and editing one, and their entries in the legend.
import { el } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { swatchIcon } from "../drawing/key.js";
import { INK } from "../drawing/theme.js";
import { currentScene } from "../state/scene.js";
import { extendsSelection, select, selected, selection } from "../state/selection.js";
import { view } from "../state/view.js";
import { showForm, textField } from "./form-dialog.js";

/** From Okabe and Ito's and Paul Tol's palettes. The two sets' own colours come last. */
const COLORS = {
  "#009e73": "Green",
  "#882255": "Wine",
  "#e69f00": "Amber",
  "#332288": "Indigo",
  "#cc79a7": "Pink",
  "#56b4e9": "Sky blue",
  "#999933": "Olive",
  "#555555": "Grey",
  "#0072b2": "Blue",
  "#d55e00": "Vermilion",
};
/** @type {Record<Glyph, string>} Again, those of the two sets come last. */
const SHAPES = {
  square: "Square",
  diamond: "Diamond",
  star: "Star",
  down: "Triangle, pointing down",
  plus: "Plus",
  cross: "Cross",
  circle: "Circle",
  triangle: "Triangle",
};
const GLYPHS = /** @type {Glyph[]} */ (Object.keys(SHAPES));

const groups = () => currentScene()?.marking.groups ?? [];

export function startGroups() {
  command("make-group", makeGroup);
  command("edit-group", editGroup);
  const commands = document.querySelector(".group-commands");
  selected.on(() => {
    if (!selection.previewing) commands?.replaceChildren(...groupCommands());
  });
}

/**
 * The legend's entries. A click selects a group, and a double click edits it.
 * @param {Scene} scene
 */
export function groupEntries({ marking }) {
  const drawn = marking.groups.filter((group) => group.points.length);
  return drawn.map(({ name, swatch, points }) => {
    const entry = el("button", { title: `Select “${name}”` }, swatchIcon(swatch), name);
    entry.addEventListener("click", (event) => {
      select(points, "legend", { how: extendsSelection(event) ? "toggle" : "replace" });
    });
    entry.addEventListener("dblclick", () => editGroup(name));
    return entry;
  });
}

/** What can be done with the groups and the selection. */
function groupCommands() {
  /** @type {(text: string, group: string | null) => HTMLElement} */
  const joining = (text, group) => {
    const action = JSON.stringify({ type: "join_group", group, keys: null });
    return el("button", { class: "tool", "data-action": action }, text);
  };
  /** @param {PointGroup} group */
  const chosenIn = (group) => group.points.filter((point) => selection.points.has(point)).length;
  const joins = groups()
    .filter((group) => chosenIn(group) < selection.points.size)
    .map(({ name }) => joining(`Add to “${name}”`, name));
  const leave = groups().some(chosenIn) ? [joining("Take out of the group", null)] : [];
  const edits = groups().map(({ name }) => {
    const names = { class: "tool", "data-command": "edit-group", "data-value": name };
    return el("button", names, `Edit “${name}”`);
  });
  return [...joins, ...leave, ...edits];
}

function makeGroup() {
  const [keys, taken] = [view.selection, groups()];
  const labels = [...selection.points].map((point) => currentScene()?.points.label[point] ?? "");
  const numbered = [...taken, null].map((_, at) => `Group ${at + 1}`);
  const names = labels.length === 1 ? [labels[0].slice(0, 100), ...numbered] : numbered;
  /** @type {<T>(field: keyof PointGroup, options: T[]) => T} */
  const unused = (field, options) =>
    options.find((option) => taken.every((group) => group[field] !== option)) ?? options[0];
  const inUse = new Set(currentScene()?.style.color);
  const colors = Object.keys(COLORS).sort((a, b) => Number(inUse.has(a)) - Number(inUse.has(b)));
  const scene = /** @type {Scene} */ (currentScene());
  const counts = scene.sets.map(
    (_, set) => [...selection.points].filter((point) => scene.points.set[point] === set).length,
  );
  const parts = scene.sets.flatMap((set, at) => (counts[at] ? [`${set.name}: ${counts[at]}`] : []));
  const isMixed = parts.length > 1;
  const look = {
    name: unused("name", names),
    color: unused("color", colors),
    // One shape for all would hide which are rows and which are columns.
    glyph: isMixed ? null : unused("glyph", GLYPHS),
    hull: false,
  };
  // A group whose points all join the new one is gone, so its name is free.
  const staying = taken.filter(({ points }) => points.some((each) => !selection.points.has(each)));
  const { fields, read } = lookFields(look, staying);
  const mixed = el("p", {}, `These are points of several sets. ${parts.join(", ")}.`);
  showForm("Make a group", isMixed ? [mixed, ...fields] : fields, () => ({
    type: "make_group",
    keys,
    ...read(),
  }));
}

/** @param {string} name */
function editGroup(name) {
  const group = groups().find((each) => each.name === name);
  if (!group) return;
  const others = groups().filter((each) => each !== group);
  const { fields, read } = lookFields(group, others);
  const remove = { name: "Remove the group", action: { type: "remove_group", group: name } };
  showForm(
    "Edit the group",
    fields,
    () => ({ type: "edit_group", group: name, ...read() }),
    remove,
  );
}

/**
 * @param {Pick<PointGroup, "name" | "color" | "glyph" | "hull">} look
 * @param {PointGroup[]} others
 */
function lookFields(look, others) {
  const name = textField("Name", look.name);
  name.input.addEventListener("input", () => {
    const text = name.input.value.trim();
    const clash = others.some((group) => group.name === text) ? "Another group has this name." : "";
    name.input.setCustomValidity(text ? clash : "A group needs a name.");
  });
  const color = el("input", { type: "color", value: look.color, "aria-label": "Your own colour" });
  const palette = Object.entries(COLORS).map(([value, text]) => {
    const icon = swatchIcon({ name: text, color: value, glyph: "bar", hollow: false });
    return option("color", value, text, icon, look.color);
  });
  const colors = choices("Colour", [...palette, el("label", { class: "own" }, "Own", color)]);
  colors.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement) color.value = target.value;
    for (const each of colors.querySelectorAll("input")) each.checked = each.value === color.value;
  });
  const shapes = choices("Shape", [
    ...GLYPHS.map((glyph) => {
      const icon = swatchIcon({ name: glyph, color: INK, glyph, hollow: false });
      return option("glyph", glyph, SHAPES[glyph], icon, look.glyph);
    }),
    option("glyph", "", "As its set", "As its set", look.glyph ?? ""),
  ]);
  const hull = el("input", { type: "checkbox", name: "hull" });
  hull.checked = look.hull;
  const outline = el("label", { class: "option" }, hull, "Draw an outline (hull) round the points");
  const read = () => ({
    name: name.input.value,
    color: color.value,
    glyph: [...shapes.querySelectorAll("input")].find((each) => each.checked)?.value || null,
    hull: hull.checked,
  });
  return { fields: [name.row, colors, shapes, outline], read };
}

/**
 * @param {string} title
 * @param {HTMLElement[]} options
 */
const choices = (title, options) => el("fieldset", {}, el("legend", {}, title), ...options);

/**
 * @param {string} name
 * @param {string} value
 * @param {string} text
 * @param {Node | string} face
 * @param {string | null} chosen
 */
function option(name, value, text, face, chosen) {
  const radio = el("input", { type: "radio", name, value, "aria-label": text });
  radio.checked = value === chosen;
  return el("label", { class: "pick", title: text }, radio, face);
}
