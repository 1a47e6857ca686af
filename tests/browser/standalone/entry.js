// An entry with a stand-in backend. The test puts it in the place of assets/js/main.js.
import { startControls } from "./controls/controls.js";
import { startPanels } from "./panels/start.js";
import { useBackend } from "./state/backend.js";
import { openAnalysis } from "./state/queue.js";

const scene = await (await fetch("scene.json")).json();

/** The dragged points move by the drag, and all others by half of it. */
function coordsAfter({ keys, delta }) {
  const share = (point) => (keys.includes(scene.points.key[point]) ? 1 : 0.5);
  return scene.points.coords.map((values, axis) =>
    values.map((value, point) => value + share(point) * delta[axis]),
  );
}

useBackend({
  async dispatch(action) {
    if (action.type !== "move") throw new Error("This page can only move points.");
    const points = { ...scene.points, coords: coordsAfter(action), unmoved: scene.points.coords };
    return { analysis: { move: action }, scene: { ...scene, points, explained: 0.5 } };
  },
  async details({ selection }) {
    const phrases = [{ text: `About ${selection}`, keys: [], action: null }];
    return { overlays: [], paragraphs: [{ phrases, warning: false }], alone: false };
  },
  async solve(drag) {
    return { coords: coordsAfter(drag), explained: 0.75, heights: {} };
  },
});
startControls();
startPanels();
openAnalysis({ analysis: {}, scene });
document.body.dataset.page = "workspace";
