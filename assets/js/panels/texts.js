// Panels of text. A click on a phrase selects the points that it is about.

import { el, findAll } from "../base/dom.js";
import { dispatch } from "../state/queue.js";
import { sceneChanged } from "../state/scene.js";
import { extendsSelection, hover, pointsOf, select } from "../state/selection.js";

export function startTexts() {
  sceneChanged.on((scene) => {
    for (const content of findAll("[data-text]")) {
      // A panel of text scrolls, so the keyboard must be able to reach it.
      if (content.closest(".panel")) content.tabIndex = 0;
      content.classList.add("prose");
      content.replaceChildren(...prose(scene.texts[content.dataset.text ?? ""] ?? []));
    }
  });
}

/** @param {Paragraph[]} paragraphs */
export function prose(paragraphs) {
  return paragraphs.map(({ phrases, warning }) =>
    el("p", warning ? { class: "warning icon icon-warning" } : {}, ...phrases.map(phrase)),
  );
}

/** @param {Phrase} part */
function phrase({ text, keys, action }) {
  if (!keys.length && !action) return text;
  // Not a button element, which could not wrap with its sentence.
  const link = el(
    "a",
    { class: action ? "phrase does" : "phrase", role: "button", tabindex: 0 },
    text,
  );
  /** @param {MouseEvent | KeyboardEvent} event */
  const follow = (event) => {
    event.preventDefault();
    if (action) dispatch(action);
    else select(pointsOf(keys), "text", { how: extendsSelection(event) ? "toggle" : "replace" });
  };
  link.addEventListener("click", follow);
  link.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && follow(event));
  link.addEventListener("pointerenter", () => hover(pointsOf(keys), "text"));
  link.addEventListener("pointerleave", () => hover([], "text"));
  return link;
}
