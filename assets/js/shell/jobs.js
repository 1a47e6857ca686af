// Waits for the jobs that a scene lacks, and redraws when they are done. The page stays usable.

import { pageShown } from "../server/navigation.js";
import { session } from "../server/session.js";
import { currentAnalysis, dispatch, refresh } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { JobBar, randomName } from "./job-bar.js";

/**
 * @typedef {object} FollowedJob
 * @property {JobBar} bar Each of its requests is about the analysis as it is at that time.
 * @property {"running" | "failed" | "done" | "computing inline"} state
 * @property {string} key Of the last scene's job.
 * @property {string} id Of the last scene's analysis.
 */

/** @type {FollowedJob | null} */
let current = null;
/** The analysis that the server was last asked about, as JSON. */
let lastAsked = "";

/** This tab's name survives a reload, so that the reloaded page keeps its job running. */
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
  const bar = new JobBar({
    operation: "job",
    body() {
      lastAsked = JSON.stringify(currentAnalysis());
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
  current = { bar, key: job.key, id: session.id, state: "running" };
  const response = await bar.result();
  if (current?.bar !== bar) return;
  current.state = response ? "done" : "failed";
  if (response) refresh();
}

/** @param {{cancel?: boolean}} [options] */
function stop(options) {
  current?.bar.end(options);
  current = null;
}

/** @param {Scene} scene */
function followJobOf({ job }) {
  if (!job) return stop();
  if (!current) return start();
  const sameJob = job.key === current.key;
  if (current.state === "running" && (sameJob || session.id === current.id)) {
    return Object.assign(current, { key: job.key, id: session.id });
  }
  if (!sameJob) return start();
  if (current.state !== "done") return;
  if (lastAsked !== JSON.stringify(currentAnalysis())) return start();
  // The job is done but the cache has lost its result, so the server must compute it itself.
  current.state = "computing inline";
  refresh({ compute_inline: true });
}

export function startJobs() {
  sceneChanged.on(followJobOf);
  pageShown.on((page) => page === "start" && stop());
}
