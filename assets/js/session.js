// The open analysis: its scene, its history, and the one queue through which it changes.
import { insist, root, send } from "./server.js";
import { Signal } from "./signal.js";
import { dismiss, report, toast } from "./toast.js";
import { enterFrame, restoreView, view } from "./view.js";

const HISTORY = 100;

export const session = {
  id: "",
  /** Whether this browser may change the stored analysis; others get a copy when they do. */
  owned: false,
  /** Whether this browser may go back to the file, and read it in another way. */
  rereadable: false,
  /** @type {Analysis} */
  analysis: {},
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

let queue = Promise.resolve();
let savedView = "";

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
    const { past = [], future = [], view: stored = answer.view } = current ? kept : {};
    Object.assign(session, { id, owned: answer.owned, analysis: answer.analysis, past, future });
    session.rereadable = answer.rereadable;
    document.body.classList.toggle("guest", answer.guest);
    savedView = JSON.stringify(answer.view);
    restoreView(stored);
    show(answer.scene);
  };
}

export function close() {
  keep();
  Object.assign(session, { id: "", scene: null });
}

/**
 * Change the analysis. Resolves to whether the server accepted the change.
 * @param {Action} action
 */
export function dispatch(action) {
  // A message about the step before would be taken for this one's.
  dismiss();
  return enqueue(async () => {
    const before = session.analysis;
    await advance(before, action);
    if (JSON.stringify(before) === JSON.stringify(session.analysis)) return;
    session.past = [...session.past, before].slice(-HISTORY);
    session.future = [];
  });
}

/**
 * Draw the same analysis again, after the server has computed more of it.
 * @param {{patient?: boolean}} [options]
 */
export const refresh = (options) => enqueue(() => advance(session.analysis, null, options));
export const undo = () => travel("past", "future");
export const redo = () => travel("future", "past");

/**
 * @param {"past" | "future"} from
 * @param {"past" | "future"} to
 */
function travel(from, to) {
  dismiss();
  return enqueue(async () => {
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
  const id = session.id;
  const answer = await insist(route("scene"), { analysis, action, view, ...options });
  if (session.id !== id) throw new DOMException("Another analysis is open.", "AbortError");
  if (answer.id !== id) history.replaceState(null, "", new URL(`a/${answer.id}`, root));
  Object.assign(session, { id: answer.id, owned: answer.owned, analysis: answer.analysis });
  arrived = answer.scene;
  if (answer.message) toast(answer.message);
}

/** @param {() => Promise<void>} work */
function enqueue(work) {
  if (session.pending++ === 0) busyChanged.emit(true);
  const result = queue.then(work).then(
    () => true,
    (error) => {
      if (error?.name !== "AbortError") report(error);
      return false;
    },
  );
  queue = result.then(() => {
    if (--session.pending > 0) return;
    // After a refusal the old scene is shown again, which puts controls and points back.
    const scene = arrived ?? session.scene;
    arrived = null;
    try {
      if (scene && session.id) show(scene);
    } catch (error) {
      reportError(error);
    }
    busyChanged.emit(false);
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
  try {
    sessionStorage.setItem(session.id, JSON.stringify({ analysis, past, future, view }));
  } catch {
    // The tab's storage is full or off. The server has the analysis; only undo is lost.
    sessionStorage.clear();
  }
  if (!session.owned || JSON.stringify(view) === savedView) return;
  savedView = JSON.stringify(view);
  // Browsers let only 64 kB outlive the page.
  send(route("view"), view, { keepalive: savedView.length < 60_000 }).catch(() => {
    savedView = "";
  });
}

addEventListener("pagehide", keep);
document.addEventListener("visibilitychange", () => document.hidden && keep());
