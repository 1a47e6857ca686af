// How the user looks at the analysis. The view is saved and shared, but Undo ignores it.
import { Signal } from "../base/signal.js";

/** @returns {ViewState} */
function blank() {
  return {
    selection: [],
    regions: [],
    zooms: [],
    rotation: null,
    hidden: [],
    frame: "",
    tabs: {},
  };
}

export const view = blank();

/** @type {Signal<Partial<ViewState>>} */
export const viewChanged = new Signal();

/** @param {Partial<ViewState>} change */
export function setView(change) {
  Object.assign(view, change);
  viewChanged.emit(change);
}

/** @param {Partial<ViewState>} stored */
export function restoreView(stored) {
  Object.assign(view, blank(), stored);
}

/**
 * Note which axes are shown. Zooms and outlines that were made on other axes are dropped.
 * @param {string} frame
 */
export function enterFrame(frame) {
  if (view.frame && view.frame !== frame) Object.assign(view, { zooms: [], regions: [] });
  view.frame = frame;
}
