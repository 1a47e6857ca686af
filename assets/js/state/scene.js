// The scene that the panels draw.
import { Signal } from "../base/signal.js";
import { enterFrame } from "./view.js";

/** @type {Scene | null} */
let current = null;

/** @type {Signal<Scene>} Fires first, for state that the listeners of `sceneChanged` read. */
export const sceneArrived = new Signal();
/** @type {Signal<Scene>} */
export const sceneChanged = new Signal();

/** Null while no analysis is open. */
export const currentScene = () => current;

/** @param {Scene} scene */
export function showScene(scene) {
  current = scene;
  enterFrame(scene.frame);
  sceneArrived.emit(scene);
  sceneChanged.emit(scene);
}

export function clearScene() {
  current = null;
}
