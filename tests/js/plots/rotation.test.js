import { test } from "node:test";
import { FLAT, OBLIQUE, turn } from "../../../assets/js/plots/rotation.js";
import { close } from "../support.js";

test("a turned rotation stays orthonormal, and turning back restores it", () => {
  for (const axis of ["pitch", "yaw", "roll"]) {
    const turned = turn(OBLIQUE, axis, 0.7);
    const rows = [0, 3, 6].map((at) => turned.slice(at, at + 3));
    const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    close(
      rows.flatMap((a) => rows.map((b) => dot(a, b))),
      FLAT,
    );
    close(turn(turned, axis, -0.7), OBLIQUE);
  }
});

test("a quarter turn of yaw shows the third dimension across the screen", () => {
  close(turn(FLAT, "yaw", Math.PI / 2), [0, 0, 1, 0, 1, 0, -1, 0, 0]);
});
