import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { showScene } from "../../../assets/js/state/scene.js";
import { preview, select, selected, selection } from "../../../assets/js/state/selection.js";
import { restoreView, view } from "../../../assets/js/state/view.js";
import { scene } from "../support.js";

beforeEach(() => {
  restoreView({});
  showScene(scene());
});

test("a selection is replaced or added to, and its listeners learn who changed it", () => {
  const sources = [];
  selected.on((source) => sources.push(source));
  select([0], "map");
  select([1], "spin");
  select([3], "labels", { how: "add" });
  assert.deepEqual(view.selection, ["r:Dog", "c:Town"]);
  assert.deepEqual(sources, ["map", "spin", "labels"]);
});

test("a toggle removes its points only if all of them were selected", () => {
  select([0, 1], "map");
  select([1, 2], "map", { how: "toggle" });
  assert.deepEqual([...selection.points], [0, 1, 2]);
  select([1, 2], "map", { how: "toggle" });
  assert.deepEqual([...selection.points], [0]);
});

test("a preview is shown but not stored", () => {
  select([0], "map");
  preview([1, 2], "map");
  assert.deepEqual([[...selection.points], view.selection], [[1, 2], ["r:Cat"]]);
  preview(null, "map");
  assert.deepEqual([[...selection.points], selection.previewing], [[0], false]);
});

test("the selection follows its keys into a scene that has lost a point", () => {
  select([0, 2], "map");
  const next = scene();
  next.points.key = ["r:Fish", "r:Dog", "r:Bird", "c:Town", "c:Farm"];
  showScene(next);
  assert.deepEqual([[...selection.points], view.selection], [[0], ["r:Fish"]]);
});

test("categories bring their respondents, unless a respondent is selected too", () => {
  const bits = (...bytes) => btoa(String.fromCharCode(...bytes));
  const survey = scene({ members: { 3: bits(0b10000000), 4: bits(0b00100000, 0b01000000) } });
  survey.sets[0].labelled = false;
  showScene(survey);
  select([3, 4], "map");
  assert.deepEqual([...selection.members], [0, 2, 9]);
  select([1], "map", { how: "add" });
  assert.deepEqual([...selection.members], []);
});
