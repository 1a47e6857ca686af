// The Report view, and the files of the Export menu. The server makes both.
import { command } from "./controls.js";
import { download, el, find, findAll } from "./dom.js";
import { insist, send } from "./server.js";
import { dispatch, route, sceneChanged, session, settled } from "./session.js";
import { tabsChanged } from "./tabs.js";
import { announce, dismiss, report, toast } from "./toast.js";
import { view } from "./view.js";

/** @type {Scene | null} The scene whose report is showing, or on its way. */
let asked = null;
let shownId = "";
let arrival = Promise.resolve();

export function startExports() {
  command("export", save);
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

/** @param {string} kind */
async function save(kind) {
  await settled();
  let slow = false;
  const timer = setTimeout(() => {
    slow = true;
    toast("Preparing the file…");
  }, 700);
  try {
    const response = await send(route(`export/${kind}`), { analysis: session.analysis, view });
    const header = response.headers.get("Content-Disposition") ?? "";
    const [, encoded] = header.match(/filename\*=UTF-8''([^;]+)/) ?? [];
    const name = encoded ? decodeURIComponent(encoded) : header.replace(/.*filename=|"/g, "");
    download(await response.blob(), name);
    announce(`Saved ${name}`);
  } finally {
    clearTimeout(timer);
    if (slow) dismiss();
  }
}

function update() {
  const { scene } = session;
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
    const { html } = await insist(route("report"), { analysis: session.analysis });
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
