import assert from "node:assert/strict";
import { test } from "node:test";
import { brief, fixed, percent, shorten } from "../../../assets/js/base/format.js";

test("a negative number has a real minus sign, unless it rounds to zero", () => {
  assert.equal(fixed(-1.26, 1), "−1.3");
  assert.equal(fixed(-0.004, 2), "0.00");
  assert.equal(percent(-1 / 8), "−12.5%");
});

test("a missing number is a dash", () => {
  assert.deepEqual([fixed(null, 2), percent(null), brief(null)], ["–", "–", "–"]);
});

test("a brief number has four digits, but keeps all of a large whole", () => {
  assert.deepEqual([2 / 3, -1 / 300, 1234567.8].map(brief), ["0.6667", "−0.003333", "1,234,568"]);
});

test("a long label loses its middle, and no letter is cut in two", () => {
  assert.equal(shorten("abcdefg", 7), "abcdefg");
  assert.equal(shorten("abcdefgh", 7), "abcd…gh");
  assert.equal(shorten("😀".repeat(9), 5), "😀😀😀…😀");
});
