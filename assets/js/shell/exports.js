// The Report view, and the files of the Export menu. The server makes both.

import { download, el, find, findAll } from "../base/dom.js";
import { announce, report } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { tabsChanged } from "../controls/tabs.js";
import { pageShown } from "../server/navigation.js";
import { askUntilAnswered } from "../server/requests.js";
import { route, session } from "../server/session.js";
import { currentAnalysis, dispatch, settled } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { view } from "../state/view.js";
import { randomName, Wait } from "./job-bar.js";

/** @type {Scene | null} The scene whose report is showing, or on its way. */
let asked = null;
let shownId = "";
let arrival = Promise.resolve();

export function startExports() {
  command("export", save);
  pageShown.on(abandonFiles);
  addEventListener("pagehide", abandonFiles);
  command("print-report", async () => {
    await settled();
    await arrival;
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
  for (const signal of [tabsChanged, sceneChanged]) signal.on(update);
}

/** @type {Map<string, Wait>} The files that are being made, by kind. */
const making = new Map();

/**
 * @param {string} kind
 * @param {HTMLElement} control
 */
async function save(kind, control) {
  await settled();
  // A second click replaces the first, since the analysis may have changed in between.
  making.get(kind)?.end();
  const body = { analysis: currentAnalysis(), view: structuredClone(view) };
  const wait = new Wait({
    operation: `export/${kind}`,
    body: () => body,
    page: randomName(),
    title: "Preparing the file",
    purpose: control.textContent ?? "",
    quietFor: 500,
    retry: () => save(kind, control).catch(report),
    cancel() {
      wait.end();
      announce("The export is cancelled.");
    },
  });
  making.set(kind, wait);
  const response = await wait.result();
  if (!response) return;
  try {
    const header = response.headers.get("Content-Disposition") ?? "";
    const [, encoded] = header.match(/filename\*=UTF-8''([^;]+)/) ?? [];
    const name = encoded ? decodeURIComponent(encoded) : header.replace(/.*filename=|"/g, "");
    const content = await response.blob();
    if (wait.ended) return;
    download(content, name);
    announce(`Saved ${name}`);
  } finally {
    wait.end();
  }
}

function abandonFiles() {
  for (const wait of making.values()) wait.end();
  making.clear();
}

function update() {
  const scene = currentScene();
  if (!scene || scene === asked || !findAll('[data-pane="view/report"].current').length) return;
  asked = scene;
  arrival = load(scene);
}

/** @param {Scene} scene */
async function load(scene) {
  const page = find("#report");
  if (shownId !== session.id) show("");
  page.setAttribute("aria-busy", "true");
  try {
    const { html } = await askUntilAnswered(route("report"), { analysis: currentAnalysis() });
    if (scene === asked) show(html);
  } catch (error) {
    if (scene !== asked) return;
    show("");
    report(error);
  } finally {
    if (scene === asked) page.removeAttribute("aria-busy");
  }
}

/** @param {string} html corrlib's own markup, in which users' text is escaped. */
function show(html) {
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
