import { el, setText } from "../base/dom.js";
import { brief } from "../base/format.js";

/** Says which rows, or which columns, are shown, and turns to others. */
export class Pager {
  #page = 0;
  #last = 0;

  /**
   * @param {Side} side
   * @param {(page: number) => void} turn
   */
  constructor(side, turn) {
    this.side = side;
    const turnTo = (/** @type {number} */ page) => turn(Math.max(0, Math.min(page, this.#last)));
    const button = (/** @type {string} */ name, /** @type {number} */ step) => {
      const [icon, label] = [step < 0 ? "left" : "right", `${name} ${side}`];
      const control = el("button", {
        class: `tool icon icon-${icon}`,
        "aria-label": label,
        title: label,
      });
      control.addEventListener("click", () => turnTo(this.#page + step));
      return control;
    };
    this.text = el("span", { role: "status" });
    this.previous = button("Previous", -1);
    this.next = button("Next", 1);
    this.number = el("input", { type: "number", min: 1, "aria-label": `Page of ${side}` });
    this.number.addEventListener("change", () =>
      turnTo((Math.round(this.number.valueAsNumber) || 1) - 1),
    );
    this.turning = el("span", { class: "turning" }, this.previous, this.number, this.next);
    this.element = el("div", { class: "row" }, this.text, this.turning);
  }

  /** @param {Sheet} sheet */
  show(sheet) {
    const { page, per_page, count, labels } = sheet[this.side];
    const listed = this.side === "rows" ? "respondents" : "variables";
    const noun = sheet.shown === "respondents" ? listed : this.side;
    [this.#page, this.#last] = [page, Math.ceil(count / per_page) - 1];
    const part = `${brief(page * per_page + 1)}–${brief(page * per_page + labels.length)} of `;
    setText(this.text, `${this.#last ? part : ""}${brief(count)} ${noun}`);
    this.turning.hidden = !this.#last;
    Object.assign(this.number, { value: page + 1, max: this.#last + 1 });
    this.previous.ariaDisabled = `${page === 0}`;
    this.next.ariaDisabled = `${page === this.#last}`;
  }
}
