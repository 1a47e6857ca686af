import "../monospace.js";
import assert from "node:assert/strict";
import { test } from "node:test";
import { inBox, overlap } from "../../../assets/js/drawing/geometry.js";
import { drawLabels, labelBox, placeAll } from "../../../assets/js/drawing/labels.js";

const AREA = { x: 0, y: 0, w: 400, h: 300 };
const markAt = (x, y, point = 0) => ({ x, y, r: 4, color: "#000000", alpha: 1, points: [point] });
const wanting = (marks) => marks.map((mark, i) => ({ mark, text: `Point ${i}` }));

/** Marks on a sunflower's spiral, which is densest where the first ones are. */
const spiral = (count) =>
  Array.from({ length: count }, (_, i) =>
    markAt(
      200 + 9 * Math.sqrt(i) * Math.cos(2.4 * i),
      150 + 9 * Math.sqrt(i) * Math.sin(2.4 * i),
      i,
    ),
  );

test("a label goes right of its mark, or left at the right edge", () => {
  const marks = [markAt(100, 100, 0), markAt(395, 200, 1)];
  const [free, atEdge] = placeAll(wanting(marks), marks, AREA);
  assert.ok(free.dx > 0 && free.dy === 0);
  assert.ok(atEdge.dx < 0);
});

for (const count of [12, 200]) {
  test(`among ${count} marks no label leaves the area, or covers a mark or a label`, () => {
    const marks = spiral(count);
    const labels = placeAll(wanting(marks), marks, AREA);
    const boxes = labels.map((label) => labelBox(label, marks[label.point]));
    assert.ok(boxes.length >= 12);
    for (const [i, box] of boxes.entries()) {
      assert.ok(inBox(AREA, box.x, box.y) && inBox(AREA, box.x + box.w, box.y + box.h));
      assert.ok(!boxes.slice(0, i).some((other) => overlap(box, other)));
      assert.ok(!marks.some(({ x, y }) => inBox(box, x, y)));
    }
  });
}

test("with room for one label, the more important point gets it", () => {
  const marks = [markAt(5, 8, 0), markAt(5, 8, 1)];
  const labelled = (wanted) => placeAll(wanted, marks, { x: 0, y: 0, w: 70, h: 16 });
  const points = (wanted) => labelled(wanted).map((label) => label.point);
  assert.deepEqual(points(wanting(marks)), [0]);
  assert.deepEqual(points(wanting(marks).toReversed()), [1]);
});

test("a dragged label stays where it was put, and gets a line to its mark", () => {
  const mark = markAt(100, 100);
  const labels = placeAll([{ mark, text: "Far", offset: [0, 80] }], [mark], AREA);
  const [line, text] = drawLabels(
    labels,
    () => mark,
    () => "plain",
  );
  assert.deepEqual([text.x, text.y], [100, 180]);
  const [x0, y0, x1, y1] = line.xy;
  assert.deepEqual([x0, x1, y1], [100, 100, labelBox(labels[0], mark).y]);
  assert.ok(y0 > mark.y && y0 < y1);
});
