// Menus and dialogs. A menu opens within the window, and closes when the focus leaves it.

import { closest, find, findAll } from "../base/dom.js";
import { clamp } from "../drawing/geometry.js";
import { command } from "./controls.js";

const opened = () => findAll("details.menu[open]");

/** @returns {boolean} Whether one was open. */
export function closeMenus() {
  const menus = opened();
  for (const menu of menus) {
    if (menu.contains(document.activeElement)) find("summary", menu).focus();
    menu.removeAttribute("open");
  }
  return menus.length > 0;
}

/** @param {string} name */
export function openDialog(name) {
  const dialog = /** @type {HTMLDialogElement} */ (find(`#${name}-dialog`));
  closeMenus();
  if (!dialog.open) dialog.showModal();
  return dialog;
}

export function startMenus() {
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, (event) => {
      const own = closest(event, "details.menu");
      for (const menu of opened()) if (menu !== own) menu.removeAttribute("open");
    });
  }
  document.addEventListener("click", (event) => {
    if (closest(event, ".sheet button:not(.switch)")) closeMenus();
  });
  document.addEventListener(
    "toggle",
    (event) => {
      const menu = closest(event, "details.menu[open]");
      if (menu) position(find(".sheet", menu), menu.getBoundingClientRect());
    },
    true,
  );
  command("dialog", openDialog);
  command("close-dialog", (_value, control) => control.closest("dialog")?.close());
}

/**
 * @param {HTMLElement} sheet
 * @param {DOMRect} button
 */
function position(sheet, button) {
  const [below, above] = [innerHeight - button.bottom - 12, button.top - 12];
  const down = sheet.scrollHeight <= below || below >= above;
  sheet.style.maxHeight = `${down ? below : above}px`;
  const { offsetWidth: width, offsetHeight: height } = sheet;
  const left = clamp(button.right - width, 8, document.documentElement.clientWidth - width - 8);
  sheet.style.left = `${left - button.left}px`;
  sheet.style.top = `${down ? button.height + 4 : -height - 4}px`;
}
