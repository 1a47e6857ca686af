// What the backend adds about a selection once it stops changing: neighbours, rankings, clouds.

import { Signal } from "../base/signal.js";
import { backend } from "./backend.js";
import { tellError } from "./messages.js";
import { currentAnalysis } from "./queue.js";
import { currentScene } from "./scene.js";
import { selected, selection } from "./selection.js";
import { view } from "./view.js";

export const details = {
  /** @type {Details | null} */
  current: null,
};

/** @type {Signal} */
export const detailsChanged = new Signal();

/** Details are asked for once the selection has rested for this many milliseconds. */
const DELAY = 60;

let latest = 0;
let timer = 0;

selected.on(() => {
  const turn = ++latest;
  clearTimeout(timer);
  if (details.current) {
    details.current = null;
    detailsChanged.emit();
  }
  if (selection.previewing || !selection.points.size) return;
  timer = setTimeout(async () => {
    if (!currentScene()) return;
    try {
      const answer = await backend.details(view, currentAnalysis());
      if (!answer || turn !== latest) return;
      details.current = answer;
      detailsChanged.emit();
    } catch (error) {
      if (turn === latest) tellError(error);
    }
  }, DELAY);
});
