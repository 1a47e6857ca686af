// Has the browser ask before a tab closes with work that the server does not have yet.

/** @type {(() => boolean)[]} */
const checks = [];

/** @param {() => boolean} hasUnsavedWork */
export function warnOnLeaving(hasUnsavedWork) {
  checks.push(hasUnsavedWork);
}

addEventListener("beforeunload", (event) => {
  const unsaved = () => checks.some((check) => check());
  const before = unsaved();
  // Leaving a box sends what was typed in it, which is then an edit on its way.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  if (before || unsaved()) event.preventDefault();
});
