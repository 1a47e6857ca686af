// The open analysis: its scene, its history, and the one queue through which it changes.
import { warnOnLeaving } from "../base/leaving.js";
import { Signal } from "../base/signal.js";
import { dismiss, toast } from "../base/toast.js";
import { enterFrame, restoreView, view } from "../state/view.js";
import { insist, root } from "./requests.js";
import { beginSaving, labelChanges, saveView, withLabelChanges } from "./view-saving.js";

const HISTORY = 100;
const CAUGHT_UP = "This analysis was changed in another tab. You now see those changes.";

export const session = {
  id: "",
  /** Whether this browser may change the stored analysis; others get a copy when they do. */
  owned: false,
  /** Whether this browser may go back to the file, and read it in another way. */
  rereadable: false,
  /** @type {Analysis} */
  analysis: {},
  /** Sent with every change, so that the server can tell if another tab has saved since. */
  version: "",
  /** @type {Scene | null} */
  scene: null,
  /** @type {Analysis[]} */
  past: [],
  /** @type {Analysis[]} */
  future: [],
  pending: 0,
};

/** @type {Signal<Scene>} */
export const sceneChanged = new Signal();
/** @type {Signal<boolean>} */
export const busyChanged = new Signal();

/** @type {Signal<string>} This tab's work went to a second version, apart from the one given. */
export const parted = new Signal();

let queue = Promise.resolve();
let waitingEdits = 0;
/** What the changes now in the queue have had to say. A later one must not hide an earlier. */
let said = { texts: new Set(), refused: false };

/** @param {string} operation */
export const route = (operation) => `_ui/a/${session.id}/${operation}`;

/** Resolves when every change asked for so far has been answered. */
export const settled = () => queue;

/**
 * Fetch a stored analysis. The result shows it, once the page is ready to.
 * @param {string} id
 */
export async function fetchAnalysis(id) {
  const answer = await insist(`_ui/a/${encodeURIComponent(id)}`);
  return () => {
    const kept = JSON.parse(sessionStorage.getItem(id) ?? "null");
    const current = JSON.stringify(kept?.analysis) === JSON.stringify(answer.analysis);
    const { past = [], future = [], view: own = answer.view, dragged = {} } = current ? kept : {};
    const { owned, rereadable, analysis, version } = answer;
    Object.assign(session, { id, owned, rereadable, analysis, version, past, future });
    document.body.classList.toggle("guest", answer.guest);
    restoreView({ ...own, labels: withLabelChanges(answer.view.labels, dragged) });
    beginSaving(owned ? route("view") : "", answer.view);
    show(answer.scene);
  };
}

export function close() {
  keep();
  beginSaving("", view);
  Object.assign(session, { id: "", scene: null });
}

/**
 * Change the analysis. Resolves to whether the server accepted the change.
 * @param {Action | (() => Promise<Action>)} action Or how to get it, when its turn comes.
 */
export function dispatch(action) {
  return enqueueEdit(async () => {
    const before = session.analysis;
    await advance(before, typeof action === "function" ? await action() : action);
    if (JSON.stringify(before) !== JSON.stringify(session.analysis)) remember(before);
  });
}

/** @param {Analysis} before What Undo will go back to. */
function remember(before) {
  session.past = [...session.past, before].slice(-HISTORY);
  session.future = [];
}

/**
 * Draw the same analysis again, after the server has computed more of it.
 * @param {{patient?: boolean}} [options]
 */
export const refresh = (options) =>
  enqueue(async () => {
    const before = session.analysis;
    const { caught_up } = await advance(before, null, options);
    if (caught_up) remember(before);
  });
export const undo = () => travel("past", "future");
export const redo = () => travel("future", "past");

/**
 * @param {"past" | "future"} from
 * @param {"past" | "future"} to
 */
function travel(from, to) {
  return enqueueEdit(async () => {
    const [before, next] = [session.analysis, session[from].at(-1)];
    if (!next) return;
    await advance(next, null);
    session[from].pop();
    session[to].push(before);
  });
}

/** @type {Scene | null} The newest scene, held back while later changes are on their way. */
let arrived = null;

/**
 * @param {Analysis} analysis
 * @param {Action | null} action
 * @param {{patient?: boolean}} [options]
 */
async function advance(analysis, action, options) {
  const { id, version } = session;
  const sentView = structuredClone(view);
  const asked = { analysis, action, version, view: sentView, ...options };
  const answer = await insist(route("scene"), asked);
  if (session.id !== id) throw new DOMException("Another analysis is open.", "AbortError");
  Object.assign(session, { id: answer.id, owned: answer.owned });
  Object.assign(session, { analysis: answer.analysis, version: answer.version });
  if (answer.id !== id) {
    history.replaceState(null, "", new URL(`a/${answer.id}`, root));
    beginSaving(route("view"), sentView);
  }
  arrived = answer.scene;
  if (answer.message) say(answer.message);
  if (answer.caught_up) say(CAUGHT_UP);
  if (answer.parted_from) parted.emit(answer.parted_from);
  return answer;
}

/** @param {string} text */
function say(text) {
  said.texts.add(text);
  toast([...said.texts].join(" "), said.refused ? "error" : "info");
}

/** @param {() => Promise<void>} work A change by the user, which closing the tab would lose. */
function enqueueEdit(work) {
  // A message about the step before would be taken for this one's.
  if (!session.pending) dismiss();
  waitingEdits++;
  return enqueue(() => work().finally(() => waitingEdits--));
}

/** @param {() => Promise<void>} work */
function enqueue(work) {
  if (session.pending++ === 0) busyChanged.emit(true);
  const result = queue.then(work).then(
    () => true,
    (error) => {
      if (error?.name === "AbortError") return false;
      said.refused = true;
      say(error instanceof Error ? error.message : String(error));
      return false;
    },
  );
  queue = result.then(() => {
    if (--session.pending > 0) return;
    // After a refusal the old scene is shown again, which puts controls and points back.
    const scene = arrived ?? session.scene;
    arrived = null;
    said = { texts: new Set(), refused: false };
    try {
      if (scene && session.id) show(scene);
    } catch (error) {
      reportError(error);
    }
    busyChanged.emit(false);
    saveView();
  });
  return result;
}

/** @param {Scene} scene */
function show(scene) {
  session.scene = scene;
  enterFrame(scene.frame);
  sceneChanged.emit(scene);
}

/** Keep the view and the history. Done on leaving, so that looking around makes no request. */
function keep() {
  if (!session.id) return;
  const { analysis, past, future } = session;
  const kept = { analysis, past, future, view, dragged: labelChanges() };
  try {
    sessionStorage.setItem(session.id, JSON.stringify(kept));
  } catch {
    // The tab's storage is full or off. The server has the analysis; only undo is lost.
    sessionStorage.clear();
  }
  saveView({ now: true });
}

warnOnLeaving(() => waitingEdits > 0);
addEventListener("pagehide", keep);
document.addEventListener("visibilitychange", () => document.hidden && keep());
