// The open analysis and its undo history. Changes wait in one queue, so none is lost or overtaken.
import { errorText } from "../base/format.js";
import { Signal } from "../base/signal.js";
import { backend } from "./backend.js";
import { messageChanged } from "./messages.js";
import { currentScene, showScene } from "./scene.js";

const MOST_UNDO_STEPS = 100;

/** @type {Record<"past" | "future", Analysis[]>} */
export const undoHistory = { past: [], future: [] };
/** @type {Signal<boolean>} */
export const busyChanged = new Signal();

/** @type {Analysis} */
let analysis = {};
let queue = Promise.resolve();
let waitingTasks = 0;
let waitingEdits = 0;
/** @type {Scene | null} The newest scene. It is shown only once the queue is empty. */
let heldScene = null;
/** The messages of all tasks since the queue was last empty, so that none hides another. */
let messages = { texts: new Set(), refused: false };

export const currentAnalysis = () => analysis;
export const isBusy = () => waitingTasks > 0;
/** Whether the user has made a change that the backend has not answered yet. */
export const hasWaitingEdits = () => waitingEdits > 0;
/** Resolves when every change asked for so far has been answered. */
export const settled = () => queue;

/** @param {{analysis: Analysis, scene: Scene, past?: Analysis[], future?: Analysis[]}} opened */
export function openAnalysis({ analysis: opened, scene, past = [], future = [] }) {
  analysis = opened;
  Object.assign(undoHistory, { past, future });
  showScene(scene);
}

/**
 * Change the analysis. Resolves to whether the backend accepted the change.
 * @param {Action | (() => Promise<Action>)} action A function is called when its turn comes.
 */
export function dispatch(action) {
  return enqueueEdit(async () => {
    const before = analysis;
    const asked = typeof action === "function" ? await action() : action;
    const { changedElsewhere } = await askBackend(asked, before);
    const changed = JSON.stringify(before) !== JSON.stringify(analysis);
    if (changed && !changedElsewhere) addUndoStep(before);
  });
}

/**
 * Draw the same analysis again, after the backend has computed more of it.
 * @param {DispatchOptions} [options]
 */
export function refresh(options) {
  return enqueue(async () => {
    await askBackend(null, analysis, options);
  });
}

export const undo = () => stepThroughHistory("past", "future");
export const redo = () => stepThroughHistory("future", "past");

/**
 * @param {"past" | "future"} from
 * @param {"past" | "future"} to
 */
function stepThroughHistory(from, to) {
  return enqueueEdit(async () => {
    const [before, next] = [analysis, undoHistory[from].at(-1)];
    if (!next) return;
    const { changedElsewhere } = await askBackend(null, next);
    if (changedElsewhere) return;
    undoHistory[from].pop();
    undoHistory[to].push(before);
  });
}

/** @param {Analysis} before */
function addUndoStep(before) {
  undoHistory.past = [...undoHistory.past, before].slice(-MOST_UNDO_STEPS);
  undoHistory.future = [];
}

/** @type {Backend["dispatch"]} */
async function askBackend(action, from, options) {
  const outcome = await backend.dispatch(action, from, options);
  analysis = outcome.analysis;
  heldScene = outcome.scene;
  // The steps are whole analyses, so going back to one would drop the other tab's edits too.
  if (outcome.changedElsewhere) Object.assign(undoHistory, { past: [], future: [] });
  for (const text of outcome.messages ?? []) addMessage(text);
  return outcome;
}

/** @param {string} text */
function addMessage(text) {
  messages.texts.add(text);
  const tone = messages.refused ? "error" : "info";
  messageChanged.emit({ text: [...messages.texts].join(" "), tone });
}

/** @param {() => Promise<void>} task A change that the user made. */
function enqueueEdit(task) {
  // A message about the previous edit would be mistaken for one about this edit.
  if (!isBusy()) messageChanged.emit(null);
  waitingEdits++;
  return enqueue(() => task().finally(() => waitingEdits--));
}

/** @param {() => Promise<void>} task */
function enqueue(task) {
  waitingTasks++;
  if (waitingTasks === 1) busyChanged.emit(true);
  const accepted = queue.then(task).then(
    () => true,
    (error) => {
      if (error?.name === "AbortError") return false;
      messages.refused = true;
      addMessage(errorText(error));
      return false;
    },
  );
  queue = accepted.then(() => {
    waitingTasks--;
    if (!isBusy()) showResult();
  });
  return accepted;
}

function showResult() {
  const [before, after] = [currentScene(), heldScene];
  heldScene = null;
  messages = { texts: new Set(), refused: false };
  try {
    // After a refusal the old scene is shown again, which puts controls and points back.
    if (before) showScene(after ?? before);
  } catch (error) {
    reportError(error);
  }
  busyChanged.emit(false);
}
