// The Report view, and the files of the Export menu. The server makes both.

import { download, el, find, findAll } from "../base/dom.js";
import { warnOnLeaving } from "../base/leaving.js";
import { announce, showError } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { tabsChanged } from "../controls/tabs.js";
import { pageShown } from "../server/navigation.js";
import { askUntilAnswered } from "../server/requests.js";
import { route, session } from "../server/session.js";
import { currentAnalysis, dispatch, settled } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { view } from "../state/view.js";
import { JobBar, randomName } from "./job-bar.js";

/** @type {Scene | null} The scene whose report is showing, or on its way. */
let reportedScene = null;
/** The zoom and the hidden sets of that report's map. */
let reportedView = "";
let shownId = "";
let reportLoaded = Promise.resolve();

export function startExports() {
  command("export", save);
  pageShown.on(abandonFiles);
  addEventListener("pagehide", abandonFiles);
  warnOnLeaving(() => [...exportsUnderWay.values()].some((bar) => !bar.ended && !bar.failed));
  command("print-report", async () => {
    await settled();
    await reportLoaded;
    print();
  });
  const title = el("input", { maxlength: 200 });
  find("#report-title").append(title);
  title.addEventListener("change", () =>
    dispatch({ type: "set", path: "title", value: title.value }),
  );
  sceneChanged.on((scene) => {
    if (document.activeElement !== title) title.value = scene.title;
  });
  for (const signal of [tabsChanged, sceneChanged]) signal.on(updateReport);
}

/** @type {Map<string, JobBar>} The files that are being made, by their purpose. */
const exportsUnderWay = new Map();

/**
 * @param {string} kind
 * @param {HTMLElement} control
 */
async function save(kind, control) {
  const retry = () => save(kind, control).catch(showError);
  const file = await fetchExport(kind, { purpose: control.textContent ?? "", retry });
  if (!file) return;
  download(file, file.name);
  announce(`Saved ${file.name}`);
}

/**
 * A file of the analysis as it is. Null if it is called off, or refused, which its bar then shows.
 * @param {string} kind
 * @param {{purpose: string, retry: () => void, signal?: AbortSignal}} options
 */
export async function fetchExport(kind, { purpose, retry, signal }) {
  await settled();
  if (signal?.aborted) return null;
  // A second click replaces the first, since the analysis may have changed in between.
  exportsUnderWay.get(purpose)?.end();
  const body = { analysis: currentAnalysis(), view: structuredClone(view) };
  const bar = new JobBar({
    operation: `export/${kind}`,
    body: () => body,
    page: randomName(),
    title: "Preparing the file",
    purpose,
    quietFor: kind === "preview" ? 1500 : 500,
    retry,
    cancel() {
      bar.end();
      announce("The export is cancelled.");
    },
  });
  exportsUnderWay.set(purpose, bar);
  signal?.addEventListener("abort", () => bar.end());
  const response = await bar.result();
  if (!response) return null;
  try {
    const header = response.headers.get("Content-Disposition") ?? "";
    const [, encoded] = header.match(/filename\*=UTF-8''([^;]+)/) ?? [];
    const name = encoded ? decodeURIComponent(encoded) : header.replace(/.*filename=|"/g, "");
    const content = await response.blob();
    return bar.ended ? null : new File([content], name, { type: content.type });
  } finally {
    bar.end();
  }
}

function abandonFiles() {
  for (const bar of exportsUnderWay.values()) bar.end();
  exportsUnderWay.clear();
}

function updateReport() {
  const scene = currentScene();
  if (!scene || !findAll('[data-pane="view/report"].current').length) return;
  const looks = JSON.stringify([view.zooms.at(-1), view.hidden]);
  if (scene === reportedScene && looks === reportedView) return;
  [reportedScene, reportedView] = [scene, looks];
  reportLoaded = loadReport(scene);
}

/** @param {Scene} scene */
async function loadReport(scene) {
  const [page, looks] = [find("#report"), reportedView];
  const isWanted = () => scene === reportedScene && looks === reportedView;
  if (shownId !== session.id) showReport("");
  page.setAttribute("aria-busy", "true");
  try {
    const body = { analysis: currentAnalysis(), view };
    const { html } = await askUntilAnswered(route("report"), body);
    if (isWanted()) showReport(html);
  } catch (error) {
    if (!isWanted()) return;
    showReport("");
    showError(error);
  } finally {
    if (isWanted()) page.removeAttribute("aria-busy");
  }
}

/** @param {string} html corrlib's own markup, in which users' text is escaped. */
function showReport(html) {
  const page = find("#report");
  page.innerHTML = html;
  shownId = session.id;
  // The page has its own main heading.
  page.querySelector("h1")?.setAttribute("aria-level", "2");
  const entries = findAll("h2", page).map((heading) => {
    const entry = el("button", { class: "tool", type: "button" }, heading.textContent ?? "");
    heading.tabIndex = -1;
    entry.addEventListener("click", () => {
      heading.scrollIntoView();
      heading.focus({ preventScroll: true });
    });
    return entry;
  });
  find("#report-contents").replaceChildren(...entries);
}
