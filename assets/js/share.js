import { command } from "./controls.js";
import { el, find } from "./dom.js";
import { openDialog } from "./menus.js";
import { ask, root } from "./server.js";
import { route, session, settled } from "./session.js";
import { view } from "./view.js";

export function startShare() {
  command("share", async () => {
    await settled();
    const { id, local } = await ask(route("share"), { analysis: session.analysis, view });
    const address = new URL(`a/${id}`, root).href;
    const link = el("input", {
      id: "share-link",
      readonly: "",
      value: address,
      "aria-label": "Link",
    });
    const copy = el("button", { class: "primary", "aria-live": "polite" }, "Copy link");
    copy.addEventListener("click", async () => {
      link.select();
      // The clipboard is closed to pages that are served without HTTPS.
      const copied = await navigator.clipboard?.writeText(address).then(
        () => true,
        () => false,
      );
      copy.textContent = copied ? "Copied" : "Press Ctrl+C";
    });
    find("#share-dialog .content").replaceChildren(
      el("div", { class: "row" }, link, copy),
      el(
        "p",
        {},
        "Anyone with this link gets the data and this picture as it is now, with your options, " +
          "moves, selection, zoom and rotation. What they change does not change yours.",
      ),
      ...(local ? [localWarning()] : []),
    );
    openDialog("share");
    link.select();
  });
}

function localWarning() {
  return el(
    "p",
    { class: "caution" },
    el("strong", {}, "This link works only on this computer. "),
    "To share with others, run Spreadplot on a machine that they can reach, with ",
    el("code", {}, "spreadplot --host 0.0.0.0"),
    ", and share from there.",
  );
}
