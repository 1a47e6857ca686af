import assert from "node:assert/strict";
import { test } from "node:test";
import { parseCount } from "../../../assets/js/data/counts.js";

test("a count may have decimals, an exponent and commas between thousands", () => {
  const typed = ["0", "12.5", ".5", "+3", "1e3", "1,234,567.5"];
  assert.deepEqual(typed.map(parseCount), [0, 12.5, 0.5, 3, 1000, 1234567.5]);
});

test("a decimal comma is refused, and never read as thousands", () => {
  for (const text of ["1,5", "0,125", "1,2345"]) assert.match(parseCount(text), /not a number/);
});

test("each other refusal names its cause", () => {
  const causes = { "": /blank/, "−2": /negative/, "1e16": /too large/, "0x10": /not a number/ };
  for (const [text, cause] of Object.entries(causes)) assert.match(parseCount(text), cause);
});
