import { el, find } from "../base/dom.js";
import { percent } from "../base/format.js";
import { dispatch } from "../state/queue.js";
import { sceneChanged } from "../state/scene.js";

export function startDimensions() {
  const content = find("[data-panel=dimensions] .content");
  const [list, total] = [el("div", { class: "dimensions" }), el("p", { class: "total" })];
  content.append(list, total);
  sceneChanged.on(({ dimensions, explained_unmoved }) => {
    // Rows are reused, so that the keyboard's focus and the scroll position survive.
    while (list.children.length > dimensions.length) list.lastElementChild?.remove();
    const largest = dimensions[0]?.share;
    dimensions.forEach(({ dim, share, chosen }, i) => {
      const row = list.children[i] ?? list.appendChild(newRow(dim));
      /** @type {HTMLInputElement} */ (find("input", row)).checked = chosen;
      find(".meter", row).style.setProperty("--share", percent(share / largest));
      find(".share", row).textContent = percent(share);
    });
    total.textContent = dimensions.length
      ? `Chosen together: ${percent(explained_unmoved)}`
      : "None";
  });
}

/** @param {number} dim */
function newRow(dim) {
  const box = el("input", { type: "checkbox", value: dim });
  box.addEventListener("change", () =>
    dispatch({ type: "toggle_dimension", dim, chosen: box.checked }),
  );
  const name = el("span", {}, `Dim ${dim}`);
  return el("label", {}, box, name, el("span", { class: "meter" }), el("span", { class: "share" }));
}
