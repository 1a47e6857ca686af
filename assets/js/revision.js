// A move in progress. The grabbed points follow at once; the server solves for the others.
import { ask, Unreachable } from "./server.js";
import { dispatch, route, sceneChanged, session, settled } from "./session.js";
import { Signal } from "./signal.js";
import { report } from "./toast.js";

/** @typedef {{points: number[], delta: XY, sent: XY | null, asking: boolean}} Drag */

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
export const coordinates = () => live.coords ?? session.scene?.points.coords ?? [];

export const dragging = () => drag !== null;

/** @param {number[]} points */
export function grab(points) {
  start = coordinates();
  drag = { points, delta: [0, 0], sent: null, asking: false };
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
  Object.assign(live, { coords: session.pending ? start : null, frame: null });
  moved.emit("solved");
}

/** @param {Drag} current */
function asAction({ points, delta }) {
  return { type: "move", keys: points.map((point) => session.scene?.points.key[point]), delta };
}

/**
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

/**
 * One request runs and only the newest position waits. Answers after the release are dropped.
 * @param {Drag} current
 */
async function solve(current) {
  if (current.asking) return;
  current.asking = true;
  try {
    await settled();
    while (drag === current && current.sent !== current.delta) {
      current.sent = current.delta;
      const body = { analysis: session.analysis, action: asAction(current) };
      /** @type {Frame} */
      const frame = await ask(route("frame"), body);
      if (drag !== current) return;
      live.frame = frame;
      place(current, frame.coords);
      moved.emit("solved");
    }
  } catch (error) {
    // An outage has its own banner, and the release is sent when the server is back.
    if (drag === current && !(error instanceof Unreachable)) {
      abandon();
      report(error);
    }
  } finally {
    current.asking = false;
  }
}

sceneChanged.on((scene) => {
  Object.assign(live, { coords: null, frame: null });
  start = scene.points.coords;
  if (drag) place(drag, start);
});
