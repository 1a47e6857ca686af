import assert from "node:assert/strict";
import { test } from "node:test";
import * as cells from "../../../assets/js/intake/cells.js";

const { extent, formatBlock, isBlock, letters, parseBlock } = cells;

test("columns are named as in a spreadsheet, whose last is XFD", () => {
  assert.deepEqual([0, 25, 26, 701, 702, 16383].map(letters), ["A", "Z", "AA", "ZZ", "AAA", "XFD"]);
});

test("parsing undoes formatting, with quotes, tabs and empty cells", () => {
  const rows = [
    ["", 'say "no"', "a\tb"],
    ['"', "1", ""],
  ];
  assert.deepEqual(parseBlock(formatBlock(rows)), rows);
});

test("every line end parts rows, except inside quotes", () => {
  assert.deepEqual(parseBlock('a\r\nb\rc\n"d\ne"\n'), [["a"], ["b"], ["c"], ["d e"]]);
});

test("one copied cell is no block", () => {
  assert.deepEqual(["word\r\n", "a\tb", "a\nb"].map(isBlock), [false, true, true]);
});

test("the extent ends at the last cell that is not blank", () => {
  assert.deepEqual(extent([["", "", "x", " "], [], ["y"], ["", ""]]), [3, 3]);
});
