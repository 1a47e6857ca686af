// What the backend adds about a selection once it has settled: neighbours, rankings, clouds.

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
export const detailed = new Signal();

let latest = 0;
let timer = 0;

selected.on(() => {
  const turn = ++latest;
  clearTimeout(timer);
  if (details.current) {
    details.current = null;
    detailed.emit();
  }
  if (selection.passing || !selection.points.size) return;
  timer = setTimeout(async () => {
    if (!currentScene()) return;
    try {
      const answer = await backend.details(view, currentAnalysis());
      if (!answer || turn !== latest) return;
      details.current = answer;
      detailed.emit();
    } catch (error) {
      if (turn === latest) tellError(error);
    }
  }, 60);
});
