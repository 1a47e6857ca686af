// One quiet line for what was guessed or set aside, with a way to reverse each guess.

import { el, find } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { button } from "../intake/preview.js";
import { reopenFile } from "../intake/transfer.js";
import { pageShown } from "../server/navigation.js";
import { session } from "../server/session.js";
import { currentScene, sceneChanged } from "../state/scene.js";

const REVIEW = "How the file was read";
// A longer notice may not fit on the line.
const LONGEST_ON_LINE = 110;

/** @type {Set<string>} */
const dismissed = new Set();
let drawn = "";

const path = () => `_ui/a/${session.id}`;
const review = () => reopenFile(path, "preview");

export function startNotices() {
  const names = { "aria-label": REVIEW, title: REVIEW, "data-command": "review-file" };
  const opener = el("button", { type: "button", class: "tool icon icon-file", ...names });
  find(".bar .actions").prepend(opener);
  command("review-file", review);
  sceneChanged.on(draw);
  pageShown.on(() => {
    dismissed.clear();
    opener.hidden = !session.rereadable;
    const scene = currentScene();
    if (!scene) return;
    draw(scene);
    askOnce(scene);
  });
}

/**
 * Open the preview if the file has open questions, as one sent by a program may.
 * @param {Scene} scene
 */
function askOnce({ notices }) {
  if (!session.rereadable || !notices.some((notice) => notice.needs_confirmation)) return;
  // Do not ask again when the user returns with Back.
  if (history.state?.asked) return;
  history.replaceState({ asked: true }, "");
  review();
}

/** @param {Scene} scene */
function draw(scene) {
  const distinct = new Map(scene.notices.map((notice) => [notice.text, notice]));
  const notices = [...distinct.values()].filter(({ text }) => !dismissed.has(text));
  const content = JSON.stringify([notices, session.rereadable]);
  if (content === drawn) return;
  drawn = content;
  const [first] = notices;
  if (!first) return find("#notices").replaceChildren();

  const close = button("", "tool icon icon-close", () => {
    for (const { text } of notices) dismissed.add(text);
    draw(scene);
    find(".bar [role=tab][aria-selected=true]").focus();
  });
  close.ariaLabel = close.title = "Dismiss the notices";
  const look = first.needs_confirmation ? "unsure icon icon-warning" : "";
  const text = el("span", { title: first.text }, first.text);
  // More than two alternatives show only in the list.
  const quick = first.alternatives.length > 2 ? [] : alternativeButtons(first);
  find("#notices").replaceChildren(el("p", { class: look }, text), ...quick, list(notices), close);
}

/** @param {SceneNotice[]} notices */
function list(notices) {
  const [{ text, alternatives }, ...rest] = notices;
  const needless = !rest.length && text.length <= LONGEST_ON_LINE && alternatives.length <= 2;
  const items = notices.map((notice) =>
    el("p", {}, notice.text, " ", ...alternativeButtons(notice)),
  );
  return el(
    "details",
    { class: needless ? "menu needless" : "menu" },
    el("summary", { class: "tool" }, rest.length ? `${rest.length} more` : "More"),
    el(
      "div",
      { class: "sheet" },
      ...items,
      session.rereadable ? button(REVIEW, "tool", review) : "",
    ),
  );
}

/** @param {SceneNotice} notice */
function alternativeButtons(notice) {
  if (!session.rereadable) return [];
  if (notice.needs_confirmation) return [button("Answer", "link", review)];
  return notice.alternatives.map(({ label, options }) =>
    button(label, "link", () => reopenFile(path, "read", options)),
  );
}
