import { el } from "../base/dom.js";
import { clamp } from "../drawing/geometry.js";

const tooltip = el("div", { class: "tooltip", hidden: "", "aria-hidden": true });
let showing = "";

/**
 * @param {HTMLElement} plot
 * @param {XY} at Within the plot.
 * @param {string[]} lines The first is the title.
 */
export function showTooltip(plot, [x, y], [title, ...lines]) {
  const content = JSON.stringify([x, y, title, lines]);
  if (content === showing) return;
  showing = content;
  tooltip.replaceChildren(el("strong", {}, title), ...lines.map((line) => el("div", {}, line)));
  tooltip.hidden = false;
  if (!tooltip.isConnected) document.body.append(tooltip);
  const { left, top } = plot.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const above = top + y - height - 16;
  const across = clamp(left + x - width / 2, 4, innerWidth - width - 4);
  tooltip.style.translate = `${Math.round(across)}px ${Math.round(above < 4 ? top + y + 16 : above)}px`;
}

export function hideTooltip() {
  showing = "";
  tooltip.hidden = true;
}
