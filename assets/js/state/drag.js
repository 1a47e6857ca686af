// A move in progress. The grabbed points follow at once; the backend solves for the others.

import { Signal } from "../base/signal.js";
import { backend } from "./backend.js";
import { tellError } from "./messages.js";
import { currentAnalysis, dispatch, isBusy, settled } from "./queue.js";
import { currentScene, sceneArrived } from "./scene.js";

/** @typedef {{points: number[], keys: string[], delta: XY}} Drag */

/** What the panels draw instead of the scene, from the grab until the new scene arrives. */
export const live = {
  /** @type {number[][] | null} */
  coords: null,
  /** @type {Frame | null} */
  frame: null,
};

/** @type {Signal<"grabbed" | "solved">} */
export const moved = new Signal();

/** @type {Drag | null} */
let drag = null;
/** @type {number[][]} Where the points stood when the drag began. */
let start = [];

/** The coordinates to draw now. */
export const coordinates = () => live.coords ?? currentScene()?.points.coords ?? [];

export const dragging = () => drag !== null;

/** @param {number[]} points */
export function grab(points) {
  start = coordinates();
  const keys = points.map((point) => currentScene()?.points.key[point] ?? "");
  drag = { points, keys, delta: [0, 0] };
}

/** @param {XY} delta From where the points were grabbed, in the map's units. */
export function dragBy(delta) {
  if (!drag) return;
  drag.delta = delta;
  place(drag, coordinates());
  moved.emit("grabbed");
  solve(drag);
}

export function release() {
  if (drag?.delta.some((step) => step !== 0)) {
    const action = asAction(drag);
    drag = null;
    dispatch(action);
  } else abandon();
}

export function abandon() {
  if (!drag) return;
  drag = null;
  Object.assign(live, { coords: isBusy() ? start : null, frame: null });
  moved.emit("solved");
}

/** @param {Drag} current */
function asAction({ keys, delta }) {
  return { type: "move", keys, delta };
}

/**
 * Draw the grabbed points where they were dragged to, and the rest at `others`.
 * @param {Drag} current
 * @param {number[][]} others
 */
function place({ points, delta }, others) {
  live.coords = others.map((values, axis) => {
    const placed = values.slice();
    for (const point of points) placed[point] = start[axis][point] + (delta[axis] ?? 0);
    return placed;
  });
}

/** @param {Drag} current */
async function solve(current) {
  // A drag that follows another at once builds on its result.
  await settled();
  if (drag !== current) return;
  let frame;
  try {
    frame = await backend.solve(asAction(current), currentAnalysis());
  } catch (error) {
    if (drag !== current) return;
    abandon();
    tellError(error);
  }
  // An answer that comes after the release is stale.
  if (!frame || drag !== current) return;
  live.frame = frame;
  place(current, frame.coords);
  moved.emit("solved");
}

sceneArrived.on((scene) => {
  Object.assign(live, { coords: null, frame: null });
  start = scene.points.coords;
  if (!drag) return;
  // An earlier edit has arrived in mid-drag, and may have numbered the points anew.
  drag.points = drag.keys.map((key) => scene.points.key.indexOf(key));
  if (drag.points.includes(-1)) drag = null;
  else place(drag, start);
});
