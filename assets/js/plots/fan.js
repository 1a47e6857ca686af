// Points on one spot fan out when clicked, so that each can be seen and picked.
import { clamp } from "../drawing/geometry.js";
import { MUTED } from "../drawing/theme.js";

/** Marks whose centres are closer than this, in pixels, hide one another. */
const COINCIDENT = 3;
const MOST_FANNED = 60;
const SPACING = 20;

export class Fan {
  /** @type {number[]} */
  points = [];

  get open() {
    return this.points.length > 0;
  }

  close() {
    this.points = [];
  }

  /**
   * @param {Target} target
   * @param {Target[]} all
   */
  stackAt({ x, y }, all) {
    return all.filter((other) => Math.hypot(other.x - x, other.y - y) < COINCIDENT);
  }

  /**
   * Open on a stack, stay for one of the fanned points, and close otherwise.
   * @param {Target | undefined} target
   * @param {Target[]} all
   * @returns {boolean} Whether anything changed.
   */
  click(target, all) {
    if (this.points.includes(target?.points?.[0] ?? -1)) return false;
    const [stack, wasOpen] = [target ? this.stackAt(target, all) : [], this.open];
    const points = stack.flatMap((mark) => mark.points ?? []).slice(-MOST_FANNED);
    this.points = points.length > 1 ? points : [];
    return wasOpen || this.open;
  }

  /**
   * Move the fanned marks onto rings, and return the spokes back to where they belong.
   * @param {Mark[]} marks
   * @param {Box} area
   * @returns {Shape[]}
   */
  spread(marks, area) {
    if (!this.open) return [];
    const fanned = marks.filter((mark) => this.points.includes(mark.points?.[0] ?? -1));
    /** @type {number[]} */
    const xy = [];
    for (let radius = 24; fanned.length; radius += SPACING) {
      const ring = fanned.splice(0, Math.floor((2 * Math.PI * radius) / SPACING));
      ring.forEach((mark, i) => {
        const angle = (2 * Math.PI * i) / ring.length - Math.PI / 3;
        xy.push(mark.x, mark.y);
        mark.x = clamp(mark.x + radius * Math.cos(angle), area.x + 5, area.x + area.w - 5);
        mark.y = clamp(mark.y + radius * Math.sin(angle), area.y + 5, area.y + area.h - 5);
        xy.push(mark.x, mark.y, NaN, NaN);
      });
    }
    return [{ kind: "line", xy, color: MUTED }];
  }
}
