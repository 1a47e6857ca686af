import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { useBackend } from "../../../assets/js/state/backend.js";
import { messageChanged } from "../../../assets/js/state/messages.js";
import * as queue from "../../../assets/js/state/queue.js";
import { clearScene, sceneChanged } from "../../../assets/js/state/scene.js";
import { scene } from "../support.js";

const { currentAnalysis, dispatch, redo, settled, undo, undoHistory } = queue;
const type = (letter) => dispatch({ type: "append", letter });
let shownTitles = [];
let message = null;
sceneChanged.on(({ title }) => shownTitles.push(title));
messageChanged.on((latest) => {
  message = latest;
});

// The analysis is a word, so it shows which actions were applied and in what order.
useBackend({
  async dispatch(action, analysis, options) {
    const letter = action?.letter ?? "";
    await new Promise((resolve) => setTimeout(resolve, letter === "a" ? 5 : 0));
    if (letter === "!") throw new Error("Not a letter.");
    if (options?.word) {
      return { analysis: { word: options.word }, scene: scene(), changedElsewhere: true };
    }
    const word = analysis.word + letter;
    return { analysis: { word }, scene: scene({ title: word }), messages: letter ? [word] : [] };
  },
});

beforeEach(() => {
  queue.openAnalysis({ analysis: { word: "" }, scene: scene({ title: "" }) });
  shownTitles = [];
});

test("quick edits build on one another, and only the last scene is shown", async () => {
  for (const letter of "abc") type(letter);
  assert.ok(queue.isBusy() && queue.hasWaitingEdits());
  await settled();
  assert.deepEqual(shownTitles, ["abc"]);
  assert.ok(!queue.isBusy() && !queue.hasWaitingEdits());
});

test("a refusal loses no other edit, and a later message does not hide it", async () => {
  assert.deepEqual(await Promise.all([..."a!b"].map(type)), [true, false, true]);
  await settled();
  assert.deepEqual(currentAnalysis(), { word: "ab" });
  assert.deepEqual(message, { text: "a Not a letter. ab", tone: "error" });
});

test("after a refusal the old scene is shown again", async () => {
  type("!");
  await settled();
  assert.deepEqual([shownTitles, undoHistory.past], [[""], []]);
});

test("redo is the inverse of undo, and a new edit ends what could be redone", async () => {
  await Promise.all([type("a"), type("b"), undo(), undo(), undo(), redo()]);
  assert.deepEqual(currentAnalysis(), { word: "a" });
  await Promise.all([type("c"), redo()]);
  assert.deepEqual(currentAnalysis(), { word: "ac" });
  assert.deepEqual(undoHistory, { past: [{ word: "" }, { word: "a" }], future: [] });
  await settled();
});

test("an edit that changes nothing, and a refresh, are no steps to undo", async () => {
  type("");
  queue.refresh();
  await settled();
  assert.deepEqual(undoHistory.past, []);
});

test("an answer for an analysis that was closed is not shown", async () => {
  type("a");
  clearScene();
  await settled();
  assert.deepEqual(shownTitles, []);
});

test("undo does not take back what another tab did", async () => {
  await Promise.all([type("a"), type("b"), undo(), queue.refresh({ word: "theirs" })]);
  await Promise.all([undo(), redo(), redo()]);
  assert.deepEqual(currentAnalysis(), { word: "theirs" });
  await settled();
});
