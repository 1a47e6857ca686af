// The Variables tab: every column with its role and histogram, and an editor for one of them.

import { el, find, findAll } from "../base/dom.js";
import { brief } from "../base/format.js";
import { showError } from "../base/toast.js";
import { tabsChanged } from "../controls/tabs.js";
import { ask } from "../server/requests.js";
import { route } from "../server/session.js";
import { currentAnalysis, isBusy } from "../state/queue.js";
import { currentScene } from "../state/scene.js";
import { editor } from "./editor.js";
import { button, choice, histogram, rareWarning, recode } from "./widgets.js";

const ROLES = {
  active: "Active",
  supplementary: "Supplementary",
  weight: "Weight",
  ignored: "Ignored",
};

/** @type {SurveyVariable[]} */
let variables = [];
let chosen = "";
/** The number of the latest request. Answers to earlier ones are dropped. */
let latest = 0;

export function startVariables() {
  const pane = find("[data-pane='view/variables']");
  const update = async () => {
    if (!pane.classList.contains("current") || !currentScene()?.flags.includes("variables")) return;
    const turn = ++latest;
    pane.setAttribute("aria-busy", "true");
    const answer = await ask(route("variables"), { analysis: currentAnalysis() }).catch(showError);
    await userDone(pane);
    // A list from before an edit that is on its way would show that edit as undone.
    if (turn !== latest || isBusy()) return;
    variables = answer ?? variables;
    draw();
    pane.setAttribute("aria-busy", "false");
  };
  // Tabs are shown again after every scene, so this one signal covers both.
  tabsChanged.on(update);
}

/**
 * Resolves once no click or typing is half done, since a redraw would lose it.
 * @param {HTMLElement} pane
 */
async function userDone(pane) {
  const typing = () => {
    const box = pane.querySelector("input:focus");
    return (
      box instanceof HTMLInputElement && box.value !== box.defaultValue && box.type !== "checkbox"
    );
  };
  while (typing() || pane.querySelector(":active")) await new Promise(requestAnimationFrame);
}

function draw() {
  const focused =
    document.activeElement instanceof HTMLElement && document.activeElement.dataset.focus;
  const current =
    variables.find((each) => each.name === chosen) ??
    variables.find((each) => each.role === "active") ??
    variables[0];
  find("#variable-list").replaceChildren(...variables.map((each) => line(each, each === current)));
  find("#variable-editor").replaceChildren(...(current ? editor(current) : []));
  findAll("[data-focus]")
    .find((control) => control.dataset.focus === focused)
    ?.focus();
}

/**
 * @param {SurveyVariable} variable
 * @param {boolean} current
 */
function line(variable, current) {
  const { name, role, categories, distinct } = variable;
  const open = button(
    name,
    `Edit ${name}`,
    () => {
      chosen = name;
      draw();
      find("#variable-editor").scrollIntoView({ block: "nearest" });
    },
    "name",
  );
  open.title = name;
  open.setAttribute("aria-current", `${current}`);
  const listed = categories.length > 0 && !variable.settings.numeric;
  const counts = listed ? categories.slice(0, 40).map((each) => each.count) : variable.histogram;
  const rare = listed && role === "active" ? categories.map((each) => each.rare) : [];
  const { weight, ...others } = ROLES;
  return el(
    "li",
    { class: role },
    open,
    choice(`Role of ${name}`, variable.can_bin ? ROLES : others, role, (next) => {
      chosen = name;
      return recode(variable, "variable_role", { role: next });
    }),
    histogram(counts, [110, 24], { rare }),
    el(
      "span",
      { class: "note" },
      listed ? `${categories.length} categories` : `${brief(distinct)} values`,
    ),
    el("div", { class: "row" }, ...rareWarning(variable)),
  );
}
