import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { useBackend } from "../../../assets/js/state/backend.js";
import * as drag from "../../../assets/js/state/drag.js";
import { openAnalysis } from "../../../assets/js/state/queue.js";
import { idle, manual, scene } from "../support.js";

const START = scene().points.coords;
const FRAME = { coords: [Array(5).fill(7), Array(5).fill(7)], explained: 1, heights: {} };
let solve, dispatch;

// Dog starts at (1, 0.5), and is dragged to (3, 1.5).
beforeEach(async () => {
  [solve, dispatch] = [manual(), manual()];
  useBackend({ solve: solve.method, dispatch: dispatch.method });
  openAnalysis({ analysis: {}, scene: scene() });
  drag.grab([1]);
  drag.dragBy([2, 1]);
  await idle();
});

test("the grabbed point moves at once, and the others when the backend answers", async () => {
  assert.deepEqual(drag.coordinates()[0], START[0].with(1, 3));
  solve.calls[0].resolve(FRAME);
  await idle();
  assert.deepEqual(drag.coordinates()[1], [7, 1.5, 7, 7, 7]);
});

test("a refusal puts the points back", async () => {
  solve.calls[0].reject(new Error("No."));
  await idle();
  assert.deepEqual([drag.dragging(), drag.coordinates()], [false, START]);
});

test("a release dispatches the move, and a frame that comes later is dropped", async () => {
  drag.release();
  solve.calls[0].resolve(FRAME);
  await idle();
  assert.deepEqual(dispatch.calls[0].args[0], { type: "move", keys: ["r:Dog"], delta: [2, 1] });
  assert.deepEqual(drag.coordinates()[0], START[0].with(1, 3));
  dispatch.calls[0].resolve({ analysis: {}, scene: scene() });
  await idle();
  assert.equal(drag.live.coords, null);
});
