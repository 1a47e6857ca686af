// Rotations as 3 x 3 matrices, row by row. Rows give a point's place across, up and towards us.

/**
 * Turn a rotation further about one of the screen's axes.
 * @param {number[]} rotation
 * @param {"pitch" | "yaw" | "roll"} axis
 * @param {number} angle In radians.
 */
export function turn(rotation, axis, angle) {
  const [a, b] = { pitch: [3, 6], yaw: [6, 0], roll: [0, 3] }[axis];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = rotation.slice();
  for (let i = 0; i < 3; i++) {
    turned[a + i] = cos * rotation[a + i] - sin * rotation[b + i];
    turned[b + i] = sin * rotation[a + i] + cos * rotation[b + i];
  }
  return turned;
}

/** Facing the map. */
export const FLAT = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** Turned just enough to show all three axes. */
export const OBLIQUE = turn(turn(FLAT, "yaw", -0.55), "pitch", 0.35);
