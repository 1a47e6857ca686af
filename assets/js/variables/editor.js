// One variable's bins and categories.

import { el } from "../base/dom.js";
import { brief, percent } from "../base/format.js";
import { toast } from "../base/toast.js";
import { toggle } from "../controls/controls.js";
import { button, choice, histogram, input, recode } from "./widgets.js";

const MOST_LISTED = 300;

/** @type {Map<string, {how: string, count: number, edges: string}>} How bins were last made. */
const recipes = new Map();
/** @type {Map<string, Set<string>>} The categories ticked for pooling, which outlast a redraw. */
const ticks = new Map();

/** @param {SurveyVariable} variable */
export function editor(variable) {
  const { name, categories, distinct, role } = variable;
  const parts = [el("h2", {}, name)];
  const sections = variable.can_bin && role !== "weight" ? [bins(variable)] : [];
  if (categories.length && !variable.settings.numeric) sections.push(categoryTable(variable));
  if (!sections.length) {
    const text = role === "weight" ? "This is the weight." : `${brief(distinct)} different values.`;
    return [...parts, el("p", { class: "note" }, text)];
  }
  return [...parts, ...sections];
}

/** @param {SurveyVariable} variable */
function bins(variable) {
  const { name, settings, role } = variable;
  const [low, high] = variable.range ?? [0, 1];
  const recipe = recipes.get(name);
  const edges = settings.edges.join(", ");
  let how = settings.edges.length ? "edges" : "values";
  if (settings.numeric) how = "number";
  // The server keeps only the edges. Show how they were made, unless they have changed since.
  if (recipe && how === "edges" && ["", edges].includes(recipe.edges)) {
    how = recipe.how;
    recipe.edges = edges;
  }
  const count = recipe?.count ?? Math.max(4, settings.edges.length + 1);
  /**
   * @param {string} method
   * @param {number} bins
   */
  const cut = (method, bins) => {
    recipes.set(name, { how: method, count: bins, edges: "" });
    return recode(variable, "bin", { how: method, count: bins });
  };
  const typed = input(
    `Bin edges of ${name}`,
    { value: edges, placeholder: "Such as 10, 20, 50" },
    ({ value }) => {
      const words = value
        .replaceAll("−", "-")
        .split(/[\s,;]+/)
        .filter(Boolean);
      const wrong = words.find((word) => !Number.isFinite(Number(word)));
      if (wrong) return toast(`“${wrong}” is not a number. Write edges as 0.5, 10, 20.`, "error");
      recipes.delete(name);
      return recode(variable, "bin", {
        how: words.length ? "edges" : "values",
        edges: words.map(Number),
      });
    },
  );
  const methods = {
    values: "Each value is a category",
    width: "Bins of equal width",
    quantiles: "Bins of equal size (quantiles)",
    edges: "Bins with typed edges",
    ...(role === "active" ? {} : { number: "Keep it a number" }),
  };
  /** @type {HTMLSelectElement} */
  const method = choice(`Categories of ${name}`, methods, how, (next) =>
    next === "edges" ? typed.focus() : cut(next, number.valueAsNumber || count),
  );
  const number = input(
    `Number of bins of ${name}`,
    { type: "number", min: 2, max: 100, value: count },
    (box) => box.reportValidity() && cut(method.value, box.valueAsNumber),
  );
  const cuts = settings.edges.map((edge) => (edge - low) / (high - low || 1));
  return el(
    "section",
    { class: "bins" },
    histogram(variable.histogram, [300, 56], { cuts }),
    el("p", { class: "note range" }, el("span", {}, brief(low)), el("span", {}, brief(high))),
    el(
      "div",
      { class: "row" },
      method,
      ...(how === "width" || how === "quantiles" ? [number] : []),
    ),
    el("label", { class: "field" }, "Upper edges", typed),
    el("p", { class: "note" }, "A value on an edge goes in the bin below it."),
  );
}

/** @param {SurveyVariable} variable */
function categoryTable(variable) {
  const { categories, settings } = variable;
  const order = categories.filter((each) => !each.missing).map((each) => each.name);
  const earlier = ticks.get(variable.name);
  const ticked = new Set(order.filter((name) => earlier?.has(name)));
  ticks.set(variable.name, ticked);
  const pool = button("Pool the ticked", "Pool the ticked", () =>
    recode(variable, "pool", { names: order.filter((name) => ticked.has(name)) }),
  );
  pool.disabled = ticked.size < 2;
  /**
   * @param {number} at
   * @param {-1 | 1} step
   */
  const moveButton = (at, step) => {
    const way = step < 0 ? "up" : "down";
    const move = () => recode(variable, "move_category", { category: order[at], step });
    const control = button("", `Move ${order[at]} ${way}`, move, `tool icon icon-${way}`);
    control.setAttribute("aria-disabled", `${order[at + step] === undefined}`);
    return control;
  };
  const rows = categories
    .slice(0, MOST_LISTED)
    .map(({ name, count, share, rare, passive, missing }, at) => {
      const tick = input(`Tick ${name}`, { type: "checkbox" }, ({ checked }) => {
        if (checked) ticked.add(name);
        else ticked.delete(name);
        pool.disabled = ticked.size < 2;
      });
      tick.checked = ticked.has(name);
      const rename = input(`Name of ${name}`, { value: name, maxlength: 1000 }, (box) => {
        if (box.value.trim()) recode(variable, "pool", { names: [name], name: box.value.trim() });
        else box.value = name;
      });
      const passiveBox = input(`${name} is passive`, { type: "checkbox" }, ({ checked }) =>
        recode(variable, "set_passive", { category: name, passive: checked }),
      );
      Object.assign(passiveBox, { checked: passive, disabled: variable.role !== "active" });
      const flag = rare ? { class: "rare icon icon-warning", title: "Under 5%" } : undefined;
      const cells = [
        missing ? [] : [tick],
        [missing ? name : rename],
        [brief(count)],
        [el("span", flag, percent(share))],
        [passiveBox],
        missing ? [] : [moveButton(at, -1), moveButton(at, 1)],
      ];
      return el("tr", {}, ...cells.map((content) => el("td", {}, ...content)));
    });
  const heads = ["Pool", "Category", "Count", "Share", "Passive", "Order"];
  /** @type {HTMLElement} */
  const ordered = button(
    "The order has a meaning",
    "The order has a meaning",
    () => recode(variable, "set_ordered", { ordered: toggle(ordered) }),
    "switch",
  );
  Object.assign(ordered, { role: "switch", ariaChecked: `${settings.ordered}` });
  const changed =
    Object.keys(settings.names).length + settings.order.length + settings.passive.length;
  const reset = button("Start again", "Start again", () => recode(variable, "reset_categories"));
  const more = categories.length - rows.length;
  return el(
    "section",
    {},
    el("div", { class: "row" }, ordered, pool, ...(changed ? [reset] : [])),
    el(
      "table",
      {},
      el("thead", {}, el("tr", {}, ...heads.map((text) => el("th", { scope: "col" }, text)))),
      el("tbody", {}, ...rows),
    ),
    el(
      "p",
      { class: "note" },
      `${more ? `And ${more} more. ` : ""}A passive category stays on the map but does not shape it.`,
    ),
  );
}
