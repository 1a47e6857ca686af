// Tells the view that is showing which analysis to draw. Hidden views cost nothing.
import { findAll } from "./dom.js";
import { sceneChanged, session } from "./session.js";
import { tabsChanged } from "./tabs.js";

export function startViews() {
  /** @type {Map<string, Scene>} */
  const drawn = new Map();
  let turn = 0;
  const update = () => {
    for (const pane of findAll(".view.current")) {
      const name = pane.dataset.pane?.split("/")[1] ?? "";
      if (!session.scene || drawn.get(name) === session.scene) continue;
      drawn.set(name, session.scene);
      const data = { id: session.id, analysis: session.analysis, turn: ++turn };
      window.dash_clientside.set_props(`${name}-context`, { data });
    }
  };
  for (const signal of [tabsChanged, sceneChanged]) signal.on(update);
}
