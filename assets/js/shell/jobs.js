// Waits for the jobs that a scene lacks, and redraws when they are done. The page stays usable.

import { pageShown } from "../server/navigation.js";
import { session } from "../server/session.js";
import { currentAnalysis, dispatch, refresh } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { randomName, Wait } from "./job-bar.js";

/**
 * @typedef {object} Following
 * @property {Wait} wait While it runs, it asks about whatever the analysis is by then.
 * @property {"running" | "failed" | "done" | "insisted"} state
 * @property {string} key Of the last scene's job.
 * @property {string} id Of the last scene's analysis.
 */

/** @type {Following | null} */
let current = null;
/** The analysis that the server was last asked about, as JSON. */
let asked = "";

/** It lasts over a reload, so that the reloaded page takes the old one's place at its job. */
function tabName() {
  try {
    const name = sessionStorage.getItem("tab") ?? randomName();
    sessionStorage.setItem("tab", name);
    return name;
  } catch {
    return randomName();
  }
}

async function start() {
  const job = currentScene()?.job;
  stop();
  if (!job) return;
  const wait = new Wait({
    operation: "job",
    body() {
      asked = JSON.stringify(currentAnalysis());
      return { analysis: currentAnalysis() };
    },
    page: tabName(),
    title: job.title,
    id: "job",
    retry: start,
    cancel() {
      stop({ cancel: true });
      dispatch({ type: "cancel_job" });
    },
  });
  current = { wait, key: job.key, id: session.id, state: "running" };
  const response = await wait.result();
  if (current?.wait !== wait) return;
  current.state = response ? "done" : "failed";
  if (response) refresh();
}

/** @param {{cancel?: boolean}} [options] */
function stop(options) {
  current?.wait.end(options);
  current = null;
}

/** @param {Scene} scene */
function follow({ job }) {
  if (!job) return stop();
  if (!current) return start();
  const sameJob = job.key === current.key;
  if (current.state === "running" && (sameJob || session.id === current.id)) {
    return Object.assign(current, { key: job.key, id: session.id });
  }
  if (!sameJob) return start();
  if (current.state !== "done") return;
  if (asked !== JSON.stringify(currentAnalysis())) return start();
  // The job is done but the cache has lost its result, so the server must compute it itself.
  current.state = "insisted";
  refresh({ patient: true });
}

export function startJobs() {
  sceneChanged.on(follow);
  pageShown.on((page) => page === "start" && stop());
}
