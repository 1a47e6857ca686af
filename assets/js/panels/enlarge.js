import { findAll } from "../base/dom.js";

/**
 * Let a panel fill the workspace; the same panel again, or null, puts it back.
 * @param {Element | null} chosen
 */
export function enlarge(chosen) {
  const next = chosen?.classList.contains("enlarged") ? null : chosen;
  for (const grid of findAll(".spreadplot")) grid.classList.toggle("covered", grid.contains(next));
  for (const panel of findAll(".panel")) {
    panel.classList.toggle("enlarged", panel === next);
    panel
      .querySelector("[data-command=enlarge]")
      ?.setAttribute("aria-pressed", `${panel === next}`);
  }
}
