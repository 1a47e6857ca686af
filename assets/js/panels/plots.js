// Makes the plot of each panel that has one, and handles the plots' buttons.

import { find, findAll } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { Chart } from "../plots/chart.js";
import { MapPlot } from "../plots/map.js";
import { plots } from "../plots/plot.js";
import { savePicture } from "../plots/save-picture.js";
import { SpinPlot } from "../plots/spin.js";
import { zoomBack, zoomOut } from "../plots/zoom.js";
import { setView } from "../state/view.js";
import { enlarge } from "./enlarge.js";

/** @type {Record<string, typeof import("../plots/plot.js").Plot | undefined>} */
const KINDS = { map: MapPlot, spin: SpinPlot };

/**
 * The plot of the panel that a control belongs to.
 * @param {HTMLElement} control
 */
export function plotOf(control) {
  return plots.get(control.closest(".panel")?.getAttribute("data-panel") ?? "");
}

export function startPlots() {
  for (const element of findAll("[data-plot]")) {
    const Kind = KINDS[element.dataset.plot ?? ""] ?? Chart;
    new Kind(element);
  }
  command("mode", (mode, control) => {
    plotOf(control)?.setMode(mode);
    showModes();
    // The arrow keys should now act on the plot.
    plotOf(control)?.element.focus({ preventScroll: true });
  });
  command("save-picture", (format, control) => {
    const plot = plotOf(control);
    return plot && savePicture(plot, format);
  });
  command("zoom-back", zoomBack);
  command("zoom-out", zoomOut);
  command("reset-spin", () => setView({ rotation: null }));
  command("enlarge", (_value, control) => enlarge(control.closest(".panel")));
}

/** Give every panel its usual size and its first mode. */
export function resetPlots() {
  enlarge(null);
  for (const group of findAll(".modes")) {
    plotOf(group)?.setMode(find("[data-value]", group).dataset.value ?? "");
  }
  showModes();
}

function showModes() {
  for (const button of findAll("[data-command=mode]")) {
    button.setAttribute("aria-pressed", `${plotOf(button)?.mode === button.dataset.value}`);
  }
}
