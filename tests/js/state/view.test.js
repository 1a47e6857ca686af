import assert from "node:assert/strict";
import { test } from "node:test";
import * as state from "../../../assets/js/state/view.js";

const { enterFrame, restoreView, setView, view, viewChanged } = state;
const LOOK = { zooms: [[0, 1, 0, 1]], regions: [{ basis: [], outline: [] }], selection: ["r:Cat"] };

test("listeners hear only of the fields that changed", () => {
  const heard = [];
  viewChanged.on((change) => heard.push(change));
  setView({ hidden: ["rows"] });
  assert.deepEqual(heard, [{ hidden: ["rows"] }]);
  assert.deepEqual(view.hidden, ["rows"]);
});

test("a restored view keeps nothing of the one before", () => {
  setView(LOOK);
  restoreView({ hidden: ["columns"] });
  assert.deepEqual([view.zooms, view.selection, view.hidden], [[], [], ["columns"]]);
});

test("other axes drop the zooms and outlines, but not the selection", () => {
  restoreView(LOOK);
  enterFrame("first");
  enterFrame("first");
  assert.deepEqual([view.zooms, view.regions], [LOOK.zooms, LOOK.regions]);
  enterFrame("second");
  assert.deepEqual([view.zooms, view.regions, view.selection], [[], [], LOOK.selection]);
});
