import assert from "node:assert/strict";
import { test } from "node:test";
import * as geometry from "../../../assets/js/drawing/geometry.js";
import { close } from "../support.js";

const { boxBetween, inBox, inOutline, outlineOf, overlap, Scale } = geometry;
const AREA = { x: 10, y: 20, w: 400, h: 200 };

test("a scale puts the bounds at the area's corners, with y upwards, and can be inverted", () => {
  const scale = new Scale(AREA, [-1, 3, 5, 6]);
  close([scale.x(-1), scale.x(3), scale.y(6), scale.y(5)], [10, 410, 20, 220]);
  close(scale.invert([scale.x(0.3), scale.y(5.7)]), [0.3, 5.7]);
});

test("an equal scale has one unit on both axes, and is centred and as large as fits", () => {
  const scale = Scale.equal(AREA, [0, 2, 0, 2], [0, 10]);
  close([scale.kx, scale.ky], [90, 90]);
  close([scale.x(1), scale.y(1)], [210, 120]);
});

test("an equal scale round a single point is finite", () => {
  const scale = Scale.equal(AREA, [1, 1, 1, 1]);
  close([scale.x(1), scale.y(1)], [210, 120]);
});

test("a box is the same from either corner, and holds what its outline holds", () => {
  const box = boxBetween([5, 1], [2, 4]);
  assert.deepEqual(box, { x: 2, y: 1, w: 3, h: 3 });
  assert.deepEqual(boxBetween([2, 4], [5, 1]), box);
  for (let x = 0.5; x < 7; x++) {
    for (let y = 0.5; y < 7; y++) assert.equal(inOutline(outlineOf(box), x, y), inBox(box, x, y));
  }
});

test("the notch of a concave outline is outside it", () => {
  // biome-ignore format: one corner after another
  const arrowhead = [[0, 0], [2, 4], [4, 0], [2, 2]];
  assert.ok(inOutline(arrowhead, 2, 3));
  assert.ok(!inOutline(arrowhead, 2, 1));
});

test("boxes that only touch do not overlap", () => {
  const box = { x: 0, y: 0, w: 2, h: 2 };
  assert.ok(!overlap(box, { ...box, x: 2 }));
  assert.ok(overlap(box, { ...box, x: 1.9, y: -1.9 }));
});
