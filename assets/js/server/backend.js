// The backend that has the server compute scenes, details and the frames of a drag.
import { Signal } from "../base/signal.js";
import { dragging } from "../state/drag.js";
import { currentScene } from "../state/scene.js";
import { view } from "../state/view.js";
import { ask, askUntilAnswered, reconnected, root, Unreachable } from "./requests.js";
import { route, session } from "./session.js";
import { beginSaving } from "./view-saving.js";

const CAUGHT_UP =
  "This analysis was changed in another tab. You now see those changes, and Undo starts from here.";
const MANY_POINTS = 300;

/** @type {Signal<string>} Another tab saved first, so this one has a copy. Gives the other's id. */
export const versionForked = new Signal();

/** @type {Backend} */
export const serverBackend = { dispatch, details, solve };

/** @type {Backend["dispatch"]} */
async function dispatch(action, analysis, options) {
  const { id, version } = session;
  const sentView = structuredClone(view);
  const body = { analysis, action, version, view: sentView, ...options };
  const answer = await askUntilAnswered(route("scene"), body);
  if (session.id !== id) throw new DOMException("Another analysis is open.", "AbortError");
  Object.assign(session, { id: answer.id, owned: answer.owned, version: answer.version });
  if (answer.id !== id) {
    history.replaceState(null, "", new URL(`a/${answer.id}`, root));
    beginSaving(route("view"), sentView);
  }
  if (answer.parted_from) versionForked.emit(answer.parted_from);
  const messages = answer.message ? [answer.message] : [];
  if (answer.caught_up) messages.push(CAUGHT_UP);
  const { scene, caught_up: changedElsewhere } = answer;
  return { analysis: answer.analysis, scene, messages, changedElsewhere };
}

/** @type {Backend["details"]} */
async function details(selection, analysis) {
  try {
    return await ask(route("details"), { analysis, view: selection });
  } catch (error) {
    if (error instanceof Unreachable) return null;
    throw error;
  }
}

const worker = new Worker(new URL("./drag-worker.js", import.meta.url), { type: "module" });
/** @type {Map<number, {resolve: (frame: Frame | null) => void, reject: (error: Error) => void}>} */
const unanswered = new Map();
let requests = 0;

/** @type {Backend["solve"]} */
function solve(action, analysis) {
  const number = ++requests;
  // Milliseconds between requests. Asking faster would make the grabbed point stutter.
  const interval = (currentScene()?.points.key.length ?? 0) > MANY_POINTS ? 36 : 22;
  worker.postMessage({ number, interval, path: route("frame"), body: { analysis, action } });
  return new Promise((resolve, reject) => unanswered.set(number, { resolve, reject }));
}

worker.addEventListener("message", ({ data: { number, frame, refusal, unreachable } }) => {
  for (const [each, request] of unanswered) {
    if (each > number) break;
    unanswered.delete(each);
    // The worker has skipped the earlier requests.
    if (each < number || unreachable) request.resolve(null);
    else if (refusal) request.reject(new Error(refusal));
    else request.resolve(frame);
  }
  // The drag goes on, and its release is sent when the server is back.
  if (unreachable && dragging()) reconnected();
});
