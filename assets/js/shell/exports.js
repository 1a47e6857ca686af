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

/** @type {Map<string, JobBar>} The files that are being made, by kind. */
const exportsUnderWay = new Map();

/**
 * @param {string} kind
 * @param {HTMLElement} control
 */
async function save(kind, control) {
  await settled();
  // A second click replaces the first, since the analysis may have changed in between.
  exportsUnderWay.get(kind)?.end();
  const body = { analysis: currentAnalysis(), view: structuredClone(view) };
  const bar = new JobBar({
    operation: `export/${kind}`,
    body: () => body,
    page: randomName(),
    title: "Preparing the file",
    purpose: control.textContent ?? "",
    quietFor: 500,
    retry: () => save(kind, control).catch(showError),
    cancel() {
      bar.end();
      announce("The export is cancelled.");
    },
  });
  exportsUnderWay.set(kind, bar);
  const response = await bar.result();
  if (!response) return;
  try {
    const header = response.headers.get("Content-Disposition") ?? "";
    const [, encoded] = header.match(/filename\*=UTF-8''([^;]+)/) ?? [];
    const name = encoded ? decodeURIComponent(encoded) : header.replace(/.*filename=|"/g, "");
    const content = await response.blob();
    if (bar.ended) return;
    download(content, name);
    announce(`Saved ${name}`);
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
  if (!scene || scene === reportedScene || !findAll('[data-pane="view/report"].current').length)
    return;
  reportedScene = scene;
  reportLoaded = loadReport(scene);
}

/** @param {Scene} scene */
async function loadReport(scene) {
  const page = find("#report");
  if (shownId !== session.id) showReport("");
  page.setAttribute("aria-busy", "true");
  try {
    const { html } = await askUntilAnswered(route("report"), { analysis: currentAnalysis() });
    if (scene === reportedScene) showReport(html);
  } catch (error) {
    if (scene !== reportedScene) return;
    showReport("");
    showError(error);
  } finally {
    if (scene === reportedScene) page.removeAttribute("aria-busy");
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
