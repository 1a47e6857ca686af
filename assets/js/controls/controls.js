// Makes the controls of app/model/controls.py work, and keeps them in step with the analysis.

import { closest, el, findAll } from "../base/dom.js";
import { Signal } from "../base/signal.js";
import { showError } from "../base/toast.js";
import { live, moved } from "../state/drag.js";
import { currentAnalysis, dispatch, undoHistory } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { pointsOf, selected, selection } from "../state/selection.js";
import { view, viewChanged } from "../state/view.js";

/** @type {Map<string, (value: string, control: HTMLElement) => unknown>} */
const commands = new Map();

/** @type {Signal} Fires when controls have been shown or hidden. */
export const flagsChanged = new Signal();

/**
 * @param {string} name
 * @param {(value: string, control: HTMLElement) => unknown} run
 */
export function command(name, run) {
  commands.set(name, run);
}

export function startControls() {
  document.addEventListener("click", async (event) => {
    const control = closest(event, "button:not([aria-disabled=true])");
    if (!control) return;
    const { command: name, value = "", action, option } = control.dataset;
    try {
      if (option) set(option, toggle(control));
      // An action whose keys are null applies to the selection.
      else if (action) dispatch(withSelection(JSON.parse(action)));
      else if (name) await commands.get(name)?.(value, control);
    } catch (error) {
      showError(error);
    }
  });
  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement && target.dataset.option) {
      set(target.dataset.option, target.value === "" ? null : target.value);
    }
  });
  sceneChanged.on(showOptions);
  selected.on(() => {
    if (!selection.previewing) showApplicable();
  });
  viewChanged.on((change) => {
    if (!("rotation" in change)) showApplicable();
  });
  moved.on(showApplicable);
}

/**
 * Turn a switch at once, so that a second click before the server answers turns it back.
 * @param {HTMLElement} control
 */
export function toggle(control) {
  const on = control.ariaChecked !== "true";
  control.ariaChecked = `${on}`;
  return on;
}

/** @param {Action} action */
function withSelection(action) {
  return action.keys === null ? { ...action, keys: view.selection } : action;
}

/**
 * @param {string} path
 * @param {unknown} value
 */
function set(path, value) {
  dispatch({ type: "set", path, value });
}

/** @param {string} path */
export function optionAt(path) {
  /** @type {any} */
  let value = currentAnalysis();
  for (const name of path.split(".")) value = value?.[name];
  return value;
}

/** @param {Scene} scene */
function showOptions(scene) {
  for (const control of findAll("[data-option]")) {
    const path = control.dataset.option ?? "";
    const [value, choices] = [optionAt(path), scene.choices[path]];
    if (!(control instanceof HTMLSelectElement)) {
      control.setAttribute("aria-checked", `${Boolean(value)}`);
      continue;
    }
    if (choices)
      control.replaceChildren(...choices.map(([v, text]) => el("option", { value: v }, text)));
    control.value = `${value ?? ""}`;
    if (control.selectedIndex < 0) control.selectedIndex = 0;
  }
  for (const [name, steps] of Object.entries({
    undo: undoHistory.past,
    redo: undoHistory.future,
  })) {
    for (const button of findAll(`[data-command=${name}]`)) {
      // Not `disabled`, which would drop the keyboard's focus after the last step.
      button.setAttribute("aria-disabled", `${!steps.length}`);
    }
  }
}

let shownFlags = "";

/** Show the elements whose `data-when` flags hold, and hide the others. */
function showApplicable() {
  const scene = currentScene();
  const sets = pointsOf(view.selection).map((point) => scene?.sets[scene.points.set[point]]);
  const own = {
    selection: view.selection.length,
    "active-selected": sets.some((set) => set?.labelled && !set.hollow),
    "passive-selected": sets.some((set) => set?.hollow),
    zoomed: view.zooms.length,
    revised: scene?.points.unmoved || live.coords,
    "one-selected": view.selection.length === 1,
  };
  const holding = Object.entries(own).flatMap(([flag, holds]) => (holds ? [flag] : []));
  const flags = [...(scene?.flags ?? []), ...holding];
  if (flags.join() === shownFlags) return;
  shownFlags = flags.join();
  /** @param {string} need A flag that must hold, or after "!" one that must not. */
  const isMet = (need) => (need[0] === "!" ? !flags.includes(need.slice(1)) : flags.includes(need));
  const focused = document.activeElement;
  for (const element of findAll("[data-when]")) {
    const needs = (element.dataset.when ?? "").split(" ");
    element.hidden = !needs.every(isMet);
  }
  // A control that hides itself must not drop the keyboard back to the top of the page.
  if (focused?.closest("[hidden]")) {
    findAll("[tabindex='0']", focused.closest(".panel") ?? document)[0]?.focus({
      preventScroll: true,
    });
  }
  flagsChanged.emit();
}
