// Each column's role, above it in the preview, and the buttons that give columns another.
import { el, find, findAll, setText } from "../base/dom.js";
import { letters } from "./cells.js";

/** @type {Record<string, [name: string, meaning: string]>} */
const ROLES = {
  count: ["Counts", "Numbers that are analysed"],
  row_variable: ["Describes the rows", "Such as a year or a region: kept, but not analysed"],
  label: ["Labels", "The names of the points"],
  question: ["Question", "Answers that are analysed"],
  supplementary: ["Supplementary", "On the map, without shaping its axes"],
  total: ["Total", "A sum of other columns, which is left out"],
  weight: ["Weight", "How much each respondent counts"],
  id: ["ID", "The name or number of each respondent"],
  ignored: ["Ignored", "Not used"],
};
/** @type {Record<string, string[]>} The roles that are offered first, by the file's shape. */
const USUAL = {
  table: ["count", "row_variable", "label", "supplementary", "total", "ignored"],
  long: ["label", "count", "ignored"],
  cases: ["question", "supplementary", "weight", "id", "ignored"],
};
const OF_ONE_COLUMN = ["weight", "id"];

/** @param {Preview} preview */
const givenRoles = ({ overrides }) =>
  Object.entries(/** @type {Record<string, (string | number)[]>} */ (overrides.roles ?? {}));

/**
 * The ways in which the `roles` override may refer to a column.
 * @param {Preview} preview
 * @param {number} column
 * @returns {(string | number | undefined)[]}
 */
function namesOf({ roles, grid }, column) {
  if (roles[column]) return [column, roles[column].name];
  // A file that was refused has no known header.
  const at = grid?.columns.indexOf(column) ?? -1;
  return [column, ...(grid?.cells.map((line) => line[at]?.trim()) ?? [])];
}

/**
 * A column's role as it was read or, if the file was refused, as the user gave it.
 * @param {Preview} preview
 * @param {number} column
 */
export function roleOf(preview, column) {
  if (preview.roles[column]) return preview.roles[column];
  const names = namesOf(preview, column);
  const [role] = givenRoles(preview).find(([, all]) => all.some((c) => names.includes(c))) ?? [];
  if (role) return { name: "", role, reason: "You chose this role." };
  const reason = preview.problem
    ? "It has no role until the file can be read."
    : "Outside the data.";
  return { name: "", role: "", reason };
}

export class RolePicker {
  /** @type {Set<number>} Positions in the file, which may be on other pages of the preview. */
  #selected = new Set();
  /** Where a range starts, and the column that Tab stops at. */
  #anchor = 0;
  #current = 0;
  #showsAll = false;
  /** The last shape that was known, since a refused reading has none. */
  #shape = "";
  /** @type {Preview | null} */
  #preview = null;
  /** The override as last sent, which the preview may not show yet. */
  #given = /** @type {ReturnType<typeof givenRoles>} */ ([]);
  #dialog;
  #change;

  /**
   * @param {HTMLElement} dialog
   * @param {(changes: Overrides) => void} change
   */
  constructor(dialog, change) {
    this.#dialog = dialog;
    this.#change = change;
  }

  /** Start on another file. */
  reset() {
    this.#selected.clear();
    [this.#anchor, this.#current, this.#showsAll] = [0, 0, false];
    this.#shape = "";
  }

  /**
   * The button above a column.
   * @param {Preview} preview
   * @param {number} column
   */
  head(preview, column) {
    const { role, reason } = roleOf(preview, column);
    const name = ROLES[role]?.[0] ?? (preview.problem ? "Auto" : "Not read");
    const head = el(
      "button",
      { type: "button", "data-column": column, "data-role": role, title: reason },
      el("small", {}, letters(column)),
      " ",
      el("span", {}, name),
    );
    head.setAttribute("aria-description", reason);
    head.addEventListener("click", (event) => this.#click(column, event));
    head.addEventListener("keydown", (event) => this.#press(column, event));
    return head;
  }

  /**
   * Call this once the heads are in the page.
   * @param {Preview} preview
   */
  show(preview) {
    this.#preview = preview;
    this.#given = givenRoles(preview);
    this.#shape = `${preview.in_effect.kind ?? preview.overrides.kind ?? this.#shape}`;
    const usual = USUAL[this.#shape];
    const others = Object.keys(ROLES).filter((role) => !usual?.includes(role));
    const offered = [...(usual ?? []), ...(this.#showsAll || !usual ? others : [])];
    const buttons = offered.map((role) => this.#offer(role, ...ROLES[role]));
    if (offered.length < Object.keys(ROLES).length) buttons.push(this.#more(preview, others[0]));
    if (this.#given.length) buttons.push(this.#offer("", "Auto", "Let Spreadplot guess again"));
    find(".roles .row", this.#dialog).replaceChildren(...buttons);
    find(".roles", this.#dialog).hidden = !preview.grid;
    this.#mark();
  }

  /** Put the keyboard's focus on the column that last had it. */
  focus() {
    this.#heads()
      .find((head) => head.tabIndex === 0)
      ?.focus();
  }

  #heads() {
    return findAll("[data-column]", this.#dialog);
  }

  /** @type {(role: string, name: string, meaning: string) => HTMLElement} */
  #offer(role, name, meaning) {
    const attributes = { type: "button", class: "secondary", title: meaning, "data-gives": role };
    const button = el("button", attributes, name);
    button.addEventListener("click", () => this.#give(role));
    return button;
  }

  /** @type {(preview: Preview, first: string) => HTMLElement} */
  #more(preview, first) {
    const button = el("button", { type: "button", class: "link" }, "Other roles");
    button.addEventListener("click", () => {
      this.#showsAll = true;
      this.show(preview);
      find(`[data-gives=${first}]`, this.#dialog).focus();
    });
    return button;
  }

  /** @param {string} role Empty to withdraw the one that was given. */
  #give(role) {
    const preview = this.#preview;
    if (!preview || !this.#selected.size) return;
    const columns = [...this.#selected].sort((a, b) => a - b);
    const names = new Set(columns.flatMap((column) => namesOf(preview, column)));
    const roles = new Map(this.#given.map(([r, all]) => [r, all.filter((c) => !names.has(c))]));
    const kept = OF_ONE_COLUMN.includes(role) ? [] : (roles.get(role) ?? []);
    if (role) roles.set(role, [...kept, ...columns]);
    this.#given = [...roles].filter(([, all]) => all.length);
    this.#selected.clear();
    this.#mark();
    this.focus();
    this.#change({ roles: this.#given.length ? Object.fromEntries(this.#given) : null });
  }

  /** @type {(column: number, event: MouseEvent) => void} */
  #click(column, event) {
    // A finger has no Ctrl key, so each tap adds or removes a column.
    const isTap = event instanceof PointerEvent && event.pointerType === "touch";
    if (event.shiftKey && this.#selected.size) this.#extendTo(column);
    else {
      if (!(event.ctrlKey || event.metaKey || isTap)) this.#selected.clear();
      if (!this.#selected.delete(column)) this.#selected.add(column);
      this.#anchor = column;
    }
    this.#current = column;
    this.#mark();
  }

  /** @type {(column: number, event: KeyboardEvent) => void} */
  #press(column, event) {
    if (event.key === " ") {
      event.preventDefault();
      if (!this.#selected.delete(column)) this.#selected.add(column);
      this.#anchor = column;
      return this.#mark();
    }
    const columns = this.#preview?.grid?.columns ?? [];
    const at = columns.indexOf(column);
    /** @type {Record<string, number>} */
    const places = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: columns.length - 1 };
    const next = columns[places[event.key]];
    if (next === undefined) return;
    event.preventDefault();
    if (event.shiftKey && !this.#selected.size) this.#anchor = column;
    if (event.shiftKey) this.#extendTo(next);
    this.#current = next;
    this.#mark();
    this.focus();
  }

  /** @param {number} column */
  #extendTo(column) {
    const first = Math.min(this.#anchor, column);
    const length = Math.abs(this.#anchor - column) + 1;
    this.#selected = new Set(Array.from({ length }, (_, step) => first + step));
  }

  #mark() {
    const heads = this.#heads();
    const stop = heads.find((head) => Number(head.dataset.column) === this.#current) ?? heads[0];
    for (const head of heads) {
      head.ariaPressed = `${this.#selected.has(Number(head.dataset.column))}`;
      head.tabIndex = head === stop ? 0 : -1;
    }
    for (const button of findAll("[data-gives]", this.#dialog)) {
      button.ariaDisabled = `${!this.#selected.size}`;
    }
    setText(find(".roles p", this.#dialog), this.#prompt());
  }

  #prompt() {
    const [column] = this.#selected;
    if (!this.#preview || column === undefined) {
      return "To change a role, click it above its column. Shift or Ctrl selects several.";
    }
    if (this.#selected.size > 1) return `Choose a role for ${this.#selected.size} columns.`;
    const reason = this.#preview.grid?.columns.includes(column)
      ? roleOf(this.#preview, column).reason
      : "";
    return `Choose a role for column ${letters(column)}. ${reason}`;
  }
}
