// The one selection. Panels publish to it and subscribe to it; they never call each other.

import { Signal } from "../base/signal.js";
import { currentScene, sceneChanged } from "./scene.js";
import { view } from "./view.js";

export const selection = {
  /** @type {Set<number>} Indices into the scene's points. */
  points: new Set(),
  /** @type {Set<number>} The respondents of the selected categories. */
  members: new Set(),
  /** @type {number[]} One point, or a cell's row and column. */
  hover: [],
  /** True while points show as selected only because a brush or an outline is over them. */
  previewing: false,
};

/** @type {Signal<string>} Tagged with the panel that made the change. */
export const selected = new Signal();
/** @type {Signal<string>} */
export const hovered = new Signal();

/** @type {Map<string, number>} */
let indexOfKey = new Map();

/** @param {string[]} keys */
export function pointsOf(keys) {
  return keys.flatMap((key) => indexOfKey.get(key) ?? []);
}

/**
 * @param {Iterable<number>} points
 * @param {string} source
 * @param {{how?: "replace" | "add" | "toggle", region?: Region | null}} [options]
 */
export function select(points, source, { how = "replace", region = null } = {}) {
  const given = [...points];
  const next = new Set(how === "replace" ? [] : pointsOf(view.selection));
  const remove = how === "toggle" && given.every((point) => next.has(point));
  for (const point of given) {
    if (remove) next.delete(point);
    else next.add(point);
  }
  const keys = currentScene()?.points.key ?? [];
  view.selection = [...next].map((point) => keys[point]);
  view.regions = [...(how === "replace" ? [] : view.regions), ...(region ? [region] : [])];
  publish(next, source, false);
}

/**
 * Show points as selected without storing them. Null shows the stored selection again.
 * @param {number[] | null} points
 * @param {string} source
 */
export function preview(points, source) {
  publish(new Set(points ?? pointsOf(view.selection)), source, points !== null);
}

/**
 * @param {number[]} points
 * @param {string} source
 */
export function hover(points, source) {
  if (points.join() === selection.hover.join()) return;
  selection.hover = points;
  hovered.emit(source);
}

/** @param {MouseEvent | KeyboardEvent} event */
export const extendsSelection = (event) => event.shiftKey || event.ctrlKey || event.metaKey;

/**
 * @param {Set<number>} points
 * @param {string} source
 * @param {boolean} previewing
 */
function publish(points, source, previewing) {
  Object.assign(selection, { points, previewing, members: membersOf(points) });
  selected.emit(source);
}

/** @param {Set<number>} points */
function membersOf(points) {
  const members = new Set();
  const scene = currentScene();
  if (!scene || !Object.keys(scene.members).length) return members;
  // If respondents are selected themselves, the selected categories add no others.
  for (const point of points) if (!scene.sets[scene.points.set[point]].labelled) return members;
  /** @type {number[]} */
  const union = [];
  for (const point of points) {
    const packed = scene.members[point];
    if (!packed) continue;
    const bits = atob(packed);
    for (let i = 0; i < bits.length; i++) union[i] |= bits.charCodeAt(i);
  }
  union.forEach((byte, i) => {
    for (let bit = 0; bit < 8; bit++) if (byte & (128 >> bit)) members.add(8 * i + bit);
  });
  return members;
}

sceneChanged.on((scene) => {
  indexOfKey = new Map(scene.points.key.map((key, index) => [key, index]));
  view.selection = view.selection.filter((key) => indexOfKey.has(key));
  selection.hover = [];
  preview(null, "scene");
});
