// Runs the job that a scene waits for, and redraws when it is done. The page stays usable.
import { command } from "./controls.js";
import { find } from "./dom.js";
import { pageShown } from "./navigation.js";
import { dispatch, refresh, sceneChanged, session } from "./session.js";

const STOPPED = "The computation stopped before it was done. Nothing else was lost.";
/** Dash says that a job has ended just before it delivers the result, in milliseconds. */
const GRACE = 1500;

/** @type {{key: string, turn: number, done: boolean, insisted?: boolean} | null} */
let current = null;
let turns = 0;
let timer = 0;

/**
 * @param {string} text
 * @param {boolean} [failed]
 */
function show(text, failed = false) {
  const bar = find("#job");
  bar.hidden = !text;
  find("#job-title").textContent = text;
  find("progress", bar).hidden = failed;
  find("[data-command=retry-job]", bar).hidden = !failed;
}

/** @param {NonNullable<Scene["job"]>} job */
function start({ key, title }) {
  current = { key, turn: ++turns, done: false };
  clearTimeout(timer);
  show(`${title}…`);
  const data = { id: session.id, analysis: session.analysis, turn: turns };
  window.dash_clientside.set_props("job-progress", { value: 0 });
  window.dash_clientside.set_props("job-request", { data });
}

function stop() {
  if (current && !current.done) window.dash_clientside.set_props("job-cancel", { data: ++turns });
  current = null;
  clearTimeout(timer);
  show("");
}

/** What the clientside callbacks of app/jobs.py call. */
export const jobListeners = {
  /** @param {{turn?: number, error?: string} | null} result */
  job_result(result) {
    if (!current || !result) return;
    clearTimeout(timer);
    if (result.error) show(result.error, true);
    else if (result.turn === current.turn) {
      current.done = true;
      refresh();
    }
  },
  /** @param {boolean} running */
  job_running(running) {
    clearTimeout(timer);
    if (running || !current) return;
    timer = setTimeout(() => {
      if (current && !current.done && !find("#job progress").hidden) show(STOPPED, true);
    }, GRACE);
  },
};

export function startJobs() {
  sceneChanged.on(({ job }) => {
    if (!job) stop();
    else if (job.key !== current?.key) start(job);
    // The job is done but the cache has lost its result, so the server must compute it itself.
    else if (current.done && !current.insisted) {
      current.insisted = true;
      refresh({ patient: true });
    }
  });
  pageShown.on((page) => page === "start" && stop());
  command("retry-job", () => session.scene?.job && start(session.scene.job));
  command("cancel-job", () => {
    stop();
    return dispatch({ type: "cancel_job" });
  });
}
