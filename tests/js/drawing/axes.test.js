import "../monospace.js";
import assert from "node:assert/strict";
import { test } from "node:test";
import { drawAxes, roundTicks, slantedHeight } from "../../../assets/js/drawing/axes.js";
import { Scale } from "../../../assets/js/drawing/geometry.js";
import { LETTER } from "../monospace.js";
import { close } from "../support.js";

const AREA = { x: 50, y: 0, w: 400, h: 300 };
const read = (text) => Number(text.replace("−", "-"));
const textsOf = (shapes, anchor) => shapes.filter((shape) => shape.anchor === anchor);

test("ticks step by the smallest of 1, 2 and 5 times a power of ten that leaves the gap", () => {
  const texts = (...range) => roundTicks(...range).map(([, text]) => text);
  assert.deepEqual(texts(-0.3, 0.45, 0.15), ["−0.2", "0.0", "0.2", "0.4"]);
  assert.deepEqual(texts(0, 100, 30), ["0", "50", "100"]);
  assert.deepEqual(texts(0, 2, 0.6), ["0", "1", "2"]);
});

test("a tick on either end is kept in spite of rounding", () => {
  assert.equal(roundTicks(0.1 + 0.2, 0.7, 0.1).length, 5);
});

test("each printed number stands where the scale puts its value, at any zoom", () => {
  for (const size of [1e-6, 1, 700]) {
    const scale = new Scale(AREA, [-size, 2 * size, -size, size]);
    const shapes = drawAxes(scale, [460, 340], { x: { title: "" }, y: { title: "" } });
    const [across, down] = [textsOf(shapes, "middle"), textsOf(shapes, "end")];
    assert.ok(across.length >= 3 && down.length >= 3);
    for (const { text, x } of across) close(x, scale.x(read(text)));
    for (const { text, y } of down) close(y, scale.y(read(text)));
  }
});

test("names slant only when they cannot stand side by side", () => {
  const axis = { title: "", ticks: [0, 1, 2, 3].map((at) => [at, "ten letter"]) };
  assert.equal(slantedHeight(axis, 4 * 11 * LETTER), 0);
  assert.ok(slantedHeight(axis, 4 * 9 * LETTER) > 0);
});

test("crowded ticks are thinned until their texts do not overlap", () => {
  const ticks = Array.from({ length: 100 }, (_, i) => [i, `${100 + i}`]);
  const scale = new Scale(AREA, [0, 99, 0, 1]);
  const texts = textsOf(
    drawAxes(scale, [460, 340], { x: { title: "", ticks }, y: null }),
    "middle",
  );
  assert.ok(texts.length > 10);
  for (let i = 1; i < texts.length; i++) assert.ok(texts[i].x - texts[i - 1].x >= 3 * LETTER);
});
