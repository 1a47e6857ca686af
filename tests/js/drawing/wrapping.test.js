import assert from "node:assert/strict";
import { test } from "node:test";
import { wrap } from "../../../assets/js/drawing/wrapping.js";

test("lines break between words only, and no word is lost", () => {
  const text = "Is a brand for Donaudampfschifffahrtsgesellschaften and for people like me";
  assert.equal(wrap(text).join(" "), text);
  assert.ok(wrap(text).length > 2);
});

test("a script without spaces is wrapped too", () => {
  const text = "対応分析".repeat(12);
  assert.deepEqual(wrap(text), [text.slice(0, 24), text.slice(24)]);
});
