// The AG Grid that shows a sheet. Rows and columns go by position, so labels are only ever text.
import { el, find } from "../base/dom.js";
import { root } from "../server/requests.js";
import { deepestValue, FORMATS, print, ROLES, shade } from "./formats.js";

const [ROW, HEADER, SCROLLBAR] = [28, 44, 12];

/**
 * @param {number | string | null} row
 * @param {string | null} column The grid's id of it.
 * @returns {Place}
 */
export function placeOf(row, column) {
  const position = (/** @type {unknown} */ id) => (/^\d+$/.test(`${id}`) ? Number(id) : undefined);
  return { rows: position(row), columns: position(column?.slice(1)) };
}

/** @param {FromGrid} cell What the grid passes to its callbacks. */
export const placeIn = (cell) => placeOf(cell.node.id, cell.column.getColId());

/**
 * Round off floating-point noise, so that a sum of weights is not edited as 17.874000000000002.
 * @param {SheetValue} value
 */
const withoutNoise = (value) =>
  typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(14)) : value;

export class Grid {
  #layout = "";
  #deepestValue = 0;

  /**
   * Fetch the grid's scripts, and have Dash render it.
   * @param {Sheet} sheet
   */
  static async load(sheet) {
    await new Promise((onload, reject) => {
      const onerror = () => reject(new Error("The table could not be loaded. Try again."));
      const src = new URL(find("#data-holder").dataset.script ?? "", root).href;
      const script = el("script", { src });
      document.head.append(Object.assign(script, { onload, onerror }));
    });
    const props = {
      id: "data-grid",
      style: { height: "100%" },
      getRowId: "params.data.id",
      dashGridOptions: {
        rowHeight: ROW,
        headerHeight: HEADER,
        animateRows: false,
        readOnlyEdit: true,
        enableBrowserTooltips: true,
        ensureDomOrder: true,
        enterNavigatesVerticallyAfterEdit: true,
        stopEditingWhenCellsLoseFocus: true,
        suppressMovableColumns: true,
        suppressScrollOnNewData: true,
      },
    };
    window.dash_clientside.set_props("data-holder", {
      children: { namespace: "dash_ag_grid", type: "AgGrid", props },
    });
    return new Grid(await window.dash_ag_grid.getApiAsync("data-grid"), sheet);
  }

  /**
   * @param {FromGrid} api
   * @param {Sheet} sheet
   */
  constructor(api, sheet) {
    this.api = api;
    this.sheet = sheet;
    api.updateGridOptions({
      defaultColDef: {
        sortable: false,
        cellDataType: false,
        // Space selects; the grid would start an edit with it.
        suppressKeyboardEvent: (/** @type {FromGrid} */ { event, editing }) =>
          !editing && event.key === " ",
      },
      // Arrows move within the grid, so that Tab can leave it.
      tabToNextCell: (/** @type {FromGrid} */ tab) =>
        (tab.editing && tab.nextCellPosition) || false,
      tabToNextHeader: () => false,
    });
    const room = find(".data-room");
    new ResizeObserver(() => room.clientWidth && this.#fit()).observe(room);
  }

  get editing() {
    return this.api.getEditingCells().length > 0;
  }

  /** @param {Sheet} sheet */
  show(sheet) {
    const { api, sheet: before } = this;
    const focused = find("#data-holder").contains(document.activeElement) && api.getFocusedCell();
    this.sheet = sheet;
    this.#deepestValue = deepestValue(sheet);
    this.#fit({
      rowData: sheet.rows.labels.map((_, row) => ({ id: `${row}` })),
      pinnedBottomRowData: FORMATS[sheet.shown].bottom ? [{ id: "margin" }] : [],
    });
    this.repaint();
    if (sheet.rows.page !== before.rows.page) api.ensureIndexVisible(0);
    if (sheet.columns.page !== before.columns.page) api.ensureColumnVisible("c0");
    if (focused && !focused.rowPinned && sheet.order) this.#keepFocus(focused, before);
  }

  /**
   * Size the columns and the frame for the sheet and the available space.
   * @param {object} [rows] Options that must change together with the columns.
   */
  #fit(rows = {}) {
    const { api, sheet } = this;
    const columnDefs = this.#columns();
    const layout = JSON.stringify(columnDefs);
    api.updateGridOptions({ ...(layout === this.#layout ? {} : { columnDefs }), ...rows });
    this.#layout = layout;
    // The margins stay beside a small table, not at the far edges of the screen.
    const width = columnDefs.reduce((sum, column) => sum + column.width, 0);
    const lines = sheet.rows.labels.length + (FORMATS[sheet.shown].bottom ? 1 : 0);
    const height = HEADER + ROW * lines + 4;
    const room = find(".data-room");
    Object.assign(find("#data-holder").style, {
      maxWidth: `${width + 2 + (height > room.clientHeight ? SCROLLBAR : 0)}px`,
      maxHeight: `${height + (width + 2 > room.clientWidth ? SCROLLBAR : 0)}px`,
    });
  }

  repaint() {
    this.api.refreshCells({ force: true });
  }

  /**
   * An edit can change the order along a dimension. The focus stays with its cell.
   * @param {FromGrid} focused
   * @param {Sheet} before
   */
  #keepFocus(focused, before) {
    const was = placeOf(focused.rowIndex, focused.column.getColId());
    const now = (/** @type {Side} */ side) =>
      this.sheet[side].labels.indexOf(before[side].labels[was[side] ?? -1]);
    const [row, column] = [now("rows"), now("columns")];
    if (row < 0 || column < 0 || (row === was.rows && column === was.columns)) return;
    this.scrollTo({ rows: row, columns: column });
    this.api.setFocusedCell(row, `c${column}`);
  }

  /**
   * @param {Place} place
   * @param {"middle"} [where] Without it, the grid scrolls as little as possible.
   */
  scrollTo({ rows, columns }, where) {
    if (rows !== undefined) this.api.ensureIndexVisible(rows, where);
    if (columns !== undefined) this.api.ensureColumnVisible(`c${columns}`, where);
  }

  /** @param {Place} place */
  #value({ rows, columns }) {
    const { values, margins } = this.sheet;
    if (rows === undefined)
      return columns === undefined ? margins.corner : margins.bottom?.[columns];
    return columns === undefined ? margins.right?.[rows] : values[rows]?.[columns];
  }

  /** @param {Place} place */
  #role({ rows = -1, columns = -1 }) {
    return this.sheet.rows.roles[rows] || this.sheet.columns.roles[columns];
  }

  #columns() {
    const { sheet } = this;
    const [look, answers] = [FORMATS[sheet.shown], sheet.shown === "respondents"];
    const room = find(".data-room").clientWidth;
    const longest = (/** @type {string[]} */ texts) => Math.max(0, ...texts.map((t) => t.length));
    /** @type {(letters: number, least: number, most: number) => number} */
    const fit = (letters, least, most) =>
      Math.round(Math.min(Math.max(7.5 * letters + 24, least), most));
    /** @type {(row: number) => string} */
    const label = (row) => {
      const { labels, roles } = this.sheet.rows;
      return roles[row] ? `${labels[row]} (${ROLES[roles[row]]})` : labels[row];
    };
    /** @param {FromGrid} cell */
    const labelOf = ({ node }) =>
      node.rowPinned ? FORMATS[this.sheet.shown].bottom : label(Number(node.id));
    const corner = [sheet.rows.name, sheet.columns.name].filter(Boolean).join(" by ");
    const labels = {
      colId: "label",
      headerName: answers ? "No." : corner || "Row",
      headerTooltip: corner,
      pinned: "left",
      width: fit(
        longest(sheet.rows.labels.map((_, row) => label(row))),
        answers ? 60 : 110,
        room < 600 ? 130 : 300,
      ),
      valueGetter: labelOf,
      tooltipValueGetter: labelOf,
      cellClass: (/** @type {FromGrid} */ cell) => (this.#role(placeIn(cell)) ? "aside" : ""),
    };
    const numbers = {
      valueGetter: (/** @type {FromGrid} */ cell) =>
        withoutNoise(this.#value(placeIn(cell)) ?? null),
      valueFormatter: (/** @type {FromGrid} */ cell) => print(this.sheet, cell.value),
    };
    const cells = sheet.columns.labels.map((name, column) => {
      const role = ROLES[sheet.columns.roles[column]];
      const heading = role ? `${name} (${role})` : name;
      const own = [...sheet.values.map((line) => line[column]), sheet.margins.bottom?.[column]];
      const digits = longest(own.map((value) => print(sheet, value ?? null)));
      return {
        ...numbers,
        colId: `c${column}`,
        headerName: heading,
        headerTooltip: heading,
        headerClass: [answers ? "words" : "number", role ? "aside" : "analysed"],
        width: Math.max(
          fit(longest(heading.split(" ")), 84, 150),
          fit(heading.length / 2 + 2, 0, 150),
          fit(digits, 0, 260),
        ),
        editable: (/** @type {FromGrid} */ { node }) =>
          this.sheet.shown === "counts" && !node.rowPinned,
        cellClass: (/** @type {FromGrid} */ cell) => [
          this.sheet.shown === "respondents" ? "words" : "number",
          this.#role(placeIn(cell)) ? "hatched" : "analysed",
        ],
        cellStyle: (/** @type {FromGrid} */ cell) => {
          const plain = cell.node.rowPinned || this.#role(placeIn(cell)) || !this.#deepestValue;
          return { backgroundColor: shade(plain ? 0 : cell.value / this.#deepestValue) };
        },
      };
    });
    const variables = sheet.row_variables.map(([name, values], at) => ({
      colId: `variable-${at}`,
      headerName: `${name} (not\u00a0analysed)`,
      headerTooltip: `${name} describes the rows, and is not analysed`,
      headerClass: ["words", "aside"],
      cellClass: ["words", "hatched"],
      width: fit(longest([name, ...values.map((value) => value ?? "")]), 116, 200),
      valueGetter: (/** @type {FromGrid} */ { node }) =>
        node.rowPinned ? "" : (this.sheet.row_variables[at]?.[1][Number(node.id)] ?? "–"),
    }));
    const margin = {
      ...numbers,
      colId: "margin",
      headerName: look.right,
      headerClass: ["number", "margin"],
      cellClass: ["number", "margin"],
      pinned: room < 600 ? null : "right",
      width: fit(print(sheet, sheet.margins.corner ?? null).length + 1, 84, 200),
    };
    return [labels, ...variables, ...cells, ...(look.right ? [margin] : [])];
  }
}
