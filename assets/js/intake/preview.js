// The preview: a file's cells, what is wrong or unsure about them, and the ways to settle it.

import { el, find, findAll, setText } from "../base/dom.js";
import { errorText } from "../base/format.js";
import { toast } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { openDialog } from "../controls/menus.js";
import { navigate } from "../server/navigation.js";
import { ask } from "../server/requests.js";
import { letters } from "./cells.js";
import { gridTable, wholeFile } from "./grid.js";
import { overrideFields } from "./overrides.js";
import { RolePicker } from "./roles.js";

/**
 * @typedef {object} Review
 * @property {FileSource} source
 * @property {Overrides} options All that the user has changed since the preview opened.
 * @property {Preview} preview
 * @property {Set<string>} accepted The questions answered with "That is right".
 * @property {number} page Of a wide file's columns.
 * @property {string} marks The marked cells that were last scrolled to.
 * @property {boolean} waiting
 */

/** @type {Review | null} */
let review = null;
/** @type {(preview: Preview, typed: boolean) => void} */
let showOverrides;
/** @type {RolePicker} */
let picker;

const dialog = () => /** @type {HTMLDialogElement} */ (find("#preview-dialog"));
/** @param {string} selector */
const part = (selector) => find(selector, dialog());
const pages = () => /** @type {HTMLSelectElement} */ (part(".about select"));

export function startPreview() {
  showOverrides = overrideFields(part(".overrides"), change);
  picker = new RolePicker(dialog(), change);
  pages().addEventListener("change", () => {
    if (!review) return;
    review.page = pages().selectedIndex;
    request("preview");
  });
  command("confirm-reading", confirm);
  // The event comes late, so the dialog may already be open again for another file.
  dialog().addEventListener("close", () => !dialog().open && abandon());
  addEventListener("popstate", () => dialog().close());
}

function abandon() {
  review?.source.abandon?.();
  review = null;
}

/**
 * Show what came of reading a file: its analysis, or the preview.
 * @param {FileSource} source
 * @param {Overrides} options
 * @param {{id: string, lost?: string} | {preview: Preview}} answer
 */
export async function present(source, options, answer) {
  if (review?.source === source) review = null;
  abandon();
  if ("id" in answer) {
    for (const each of findAll("dialog[open]")) /** @type {HTMLDialogElement} */ (each).close();
    await navigate(answer.id);
    if (answer.lost) toast(answer.lost);
    return;
  }
  const { preview } = answer;
  review = { source, options, preview, accepted: new Set(), page: 0, marks: "", waiting: false };
  picker.reset();
  openDialog("preview");
  draw(review);
  focusNextStep();
}

function confirm() {
  if (!review) return;
  const { options, preview } = review;
  const same = Object.keys(options).length === 0;
  const sure = !preview.notices.some((notice) => notice.needs_confirmation);
  if (preview.is_open && same && sure) dialog().close();
  else request("read");
}

/** @param {Overrides} changes */
function change(changes) {
  if (!review) return;
  review.options = { ...review.options, ...changes };
  // Another sheet or separator gives other columns.
  if ("sheet" in changes || "separator" in changes) {
    review.page = 0;
    picker.reset();
  }
  request("preview");
}

/**
 * One request runs at a time, and the newest settings follow it.
 * @param {"preview" | "read"} operation
 */
async function request(operation) {
  const own = review;
  if (!own || own.waiting) return;
  const { options, page } = own;
  setWaiting(own, true);
  try {
    const answer = await ask(`${own.source.path}/${operation}`, { options, page, confirmed: true });
    if (review !== own) return;
    setWaiting(own, false);
    if (answer.id) return await present(own.source, options, answer);
    if (own.options !== options || own.page !== page) return void request("preview");
    const turned = own.preview.page !== page;
    own.preview = answer.preview;
    draw(own);
    const first = dialog().querySelector(`[data-column="${page * own.preview.page_columns}"]`);
    if (turned) first?.scrollIntoView({ block: "nearest", inline: "start" });
  } catch (error) {
    if (review !== own) return;
    setWaiting(own, false);
    setText(part(".status"), errorText(error));
  }
}

/**
 * @param {Review} own
 * @param {boolean} waiting
 */
function setWaiting(own, waiting) {
  own.waiting = waiting;
  dialog().setAttribute("aria-busy", `${waiting}`);
  const blocked = waiting || own.preview.problem !== null;
  part("[data-command=confirm-reading]").setAttribute("aria-disabled", `${blocked}`);
  if (waiting) setText(part(".status"), "Reading…");
}

/** @param {Review} own */
const openQuestions = ({ preview, accepted }) =>
  preview.notices.filter((notice) => notice.needs_confirmation && !accepted.has(notice.text));

/** @param {Review} own */
function draw(own) {
  const { preview } = own;
  const { problem, grid } = preview;
  const questions = openQuestions(own);
  const others = preview.notices.filter((notice) => !questions.includes(notice));
  const asking = questions.length
    ? "Is this how the file should be read?"
    : "How the file was read";
  const title = problem ? "This cannot be analysed as it is" : asking;
  setText(part("h2"), title);
  dialog().setAttribute("aria-label", title);
  dialog().classList.toggle("bare", !grid && !Object.keys(preview.overrides).length);
  setWaiting(own, false);
  setText(part(".status"), problem ? "" : preview.summary);
  setText(part(".file"), grid ? `${preview.name} · ${size(grid)}` : preview.name);
  part(".messages").replaceChildren(
    ...(problem ? [message("error", problem.text, remedies(own, problem))] : []),
    ...questions.map((question) => message("question", question.text, answers(own, question))),
  );
  part(".guesses").replaceChildren(
    ...(preview.lost ? [el("p", { class: "lost" }, preview.lost)] : []),
    ...others.map((notice) => el("p", {}, notice.text, " ", ...alternatives(notice, "link"))),
  );
  drawCells(own, questions);
  drawPages(preview);
  dialog().scrollTop = 0;
  showOverrides(preview, Boolean(own.source.typed));
  if (!dialog().contains(document.activeElement)) focusNextStep();
}

/**
 * @param {Review} own
 * @param {PreviewNotice[]} questions
 */
function drawCells(own, questions) {
  const { preview } = own;
  const wasPicking = document.activeElement?.matches("[data-column], .roles button");
  const { grid } = preview;
  part(".cells").replaceChildren(grid ? gridTable(preview, grid, questions, picker) : "");
  picker.show(preview);
  if (wasPicking) picker.focus();
  // The same marks must not pull the user away from the columns that they are working on.
  const marks = JSON.stringify([preview.problem, ...questions].map((notice) => notice?.cells));
  if (marks === own.marks) return;
  own.marks = marks;
  dialog().querySelector("[data-mark]")?.scrollIntoView({ block: "center", inline: "center" });
}

/** @param {Preview} preview */
function drawPages({ grid, page, page_columns: step }) {
  const width = grid?.shape[1] ?? 0;
  const options = Array.from({ length: Math.ceil(width / step) }, (_, at) => {
    const last = Math.min((at + 1) * step, width) - 1;
    return el("option", {}, `${letters(at * step)} to ${letters(last)}`);
  });
  pages().replaceChildren(...options);
  pages().selectedIndex = page;
  part(".about .field").hidden = options.length < 2;
}

function focusNextStep() {
  const steps = ".messages button, footer .primary:not([aria-disabled=true])";
  (findAll(steps, dialog())[0] ?? part("footer .secondary")).focus();
}

/** @param {PreviewGrid} grid */
function size({ shape, lines, columns }) {
  /** @type {(shown: number, all: number, noun: string) => string} */
  const some = (shown, all, noun) =>
    `${shown < all ? `${shown} of ` : ""}${all.toLocaleString("en")} ${noun}${all === 1 ? "" : "s"}`;
  return `${some(lines.length, shape[0], "line")}, ${some(columns.length, shape[1], "column")}`;
}

/**
 * @param {"error" | "question"} tone
 * @param {string} text
 * @param {HTMLElement[]} buttons
 */
function message(tone, text, buttons) {
  const sign = el("b", { "aria-hidden": true }, tone === "error" ? "!" : "?");
  const row = buttons.length ? el("div", { class: "row" }, ...buttons) : "";
  return el("div", { "data-tone": tone }, sign, el("div", {}, el("p", {}, text), row));
}

/**
 * @param {Review} own
 * @param {PreviewNotice} question
 */
function answers(own, question) {
  const accept = button("That is right", "secondary", () => {
    if (own.waiting) return;
    own.accepted.add(question.text);
    draw(own);
    if (!openQuestions(own).length && !own.preview.problem) request("read");
  });
  return [accept, ...alternatives(question, "secondary")];
}

/**
 * @param {Review} own
 * @param {PreviewNotice} problem
 */
function remedies({ source, preview: { grid } }, problem) {
  const buttons = alternatives(problem, "secondary");
  const cells = grid && wholeFile(grid);
  if (!source.correct || !(source.typed || cells)) return buttons;
  const correct = button("Correct the cells", "secondary", () => {
    dialog().close();
    source.correct?.(cells, problem.cells[0] ?? [0, 0]);
  });
  return [correct, ...buttons];
}

/** @type {(notice: SceneNotice, look: string) => HTMLElement[]} */
const alternatives = (notice, look) =>
  notice.alternatives.map(({ label, options }) => button(label, look, () => change(options)));

/**
 * @param {string} label
 * @param {string} look
 * @param {() => void} run
 */
export function button(label, look, run) {
  const element = el("button", { type: "button", class: look }, label);
  element.addEventListener("click", run);
  return element;
}
