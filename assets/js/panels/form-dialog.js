// A small modal form whose answer is an action.
import { el } from "../base/dom.js";
import { closeMenus } from "../controls/menus.js";
import { dispatch } from "../state/queue.js";

/**
 * A labelled field for a name or a label.
 * @param {string} name
 * @param {string} value
 * @param {string} [placeholder] What holds while the field is empty.
 */
export function textField(name, value, placeholder = "") {
  const input = el("input", { value, placeholder, maxlength: 200, autocomplete: "off" });
  return { input, row: el("label", { class: "entry" }, el("span", {}, name), input) };
}

/**
 * @param {string} title
 * @param {HTMLElement[]} fields
 * @param {() => Action} save
 * @param {{name: string, action: Action}} [other] A further button.
 */
export function showForm(title, fields, save, other) {
  const buttons = el("div", { class: "buttons" });
  const form = el("form", { class: "content" }, ...fields, buttons);
  const header = el("header", {}, el("h2", {}, title));
  const dialog = el("dialog", { class: "form-dialog", "aria-label": title }, header, form);
  /** @type {(name: string, action?: Action) => HTMLElement} */
  const closing = (name, action) => {
    const button = el("button", { type: "button", class: "secondary" }, name);
    button.addEventListener("click", () => {
      dialog.close();
      if (action) dispatch(action);
    });
    return button;
  };
  if (other) buttons.append(closing(other.name, other.action));
  buttons.append(closing("Cancel"), el("button", { class: "primary" }, "Save"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    dispatch(save());
  });
  dialog.addEventListener("close", () => dialog.remove());
  closeMenus();
  document.body.append(dialog);
  dialog.showModal();
  form.querySelector("input")?.select();
}
