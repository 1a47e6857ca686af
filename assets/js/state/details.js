// What the server adds about a selection once it has settled: neighbours, rankings, clouds.

import { Signal } from "../base/signal.js";
import { report } from "../base/toast.js";
import { ask, Unreachable } from "../server/requests.js";
import { route, session } from "../server/session.js";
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
    if (!session.id) return;
    try {
      const answer = await ask(route("details"), { analysis: session.analysis, view });
      if (turn !== latest) return;
      details.current = answer;
      detailed.emit();
    } catch (error) {
      if (turn === latest && !(error instanceof Unreachable)) report(error);
    }
  }, 60);
});
