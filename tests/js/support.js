import assert from "node:assert/strict";
import pets from "./scene.json" with { type: "json" };

/** A scene with the rows Cat, Dog and Fish, and the columns Town and Farm. */
export const scene = (changes = {}) => ({ ...structuredClone(pets), ...changes });

/** Assert that two numbers, or two lists of numbers, agree to rounding. */
export function close(actual, expected) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  const near = got.length === wanted.length && got.every((x, i) => Math.abs(x - wanted[i]) < 1e-9);
  assert.ok(near, `${got} is not ${wanted}`);
}

/** Resolves when all promises that can go on have done so. */
export const idle = () => new Promise(setImmediate);

/** A backend method that answers only when the test does: `calls[0].resolve(answer)`. */
export function manual() {
  const calls = [];
  const method = (...args) =>
    new Promise((resolve, reject) => calls.push({ args, resolve, reject }));
  return { calls, method };
}
