// The Share dialog: the link, what its recipient will get, and when it ends.

import { el, find } from "../base/dom.js";
import { errorText } from "../base/format.js";
import { command } from "../controls/controls.js";
import { openDialog } from "../controls/menus.js";
import { ask, root } from "../server/requests.js";
import { route } from "../server/session.js";
import { currentAnalysis, settled } from "../state/queue.js";
import { view } from "../state/view.js";
import { dateAndTime } from "./library.js";
import { reach } from "./reach.js";

/**
 * @typedef {object} Link
 * @property {string} id
 * @property {string | null} created Null if it was made just now.
 * @property {string | null} expires
 * @property {boolean} own
 * @property {boolean} borrowed
 * @property {string[]} included
 * @property {string[]} left_out
 * @property {string | null} identifier
 * @property {boolean} needs_password
 * @property {boolean} listens_locally Whether other computers cannot reach the server at all.
 */

const FIRST_OFFER_DAYS = 30;

/** Whether the link in the dialog opens with the sender's selection. */
let withSelection = false;

export function startShare() {
  command("share", async () => {
    withSelection = false;
    await settled();
    show(await request({}), false);
    openDialog("share");
    field().select();
  });
}

const field = () => /** @type {HTMLInputElement} */ (find("#share-link"));

/**
 * @param {{with_ids?: boolean, with_selection?: boolean, separate?: boolean}} options
 * @returns {Promise<Link>}
 */
const request = (options) =>
  ask(route("share"), {
    analysis: currentAnalysis(),
    view,
    with_selection: withSelection,
    ...options,
  });

/**
 * @param {Link} link
 * @param {string | null} expires
 */
async function setExpiry(link, expires) {
  link.expires = (await ask(`_ui/library/${link.id}/expiry`, { expires })).expires;
}

/**
 * Change the link. It cannot be copied meanwhile, and a refusal puts the controls back.
 * @param {Link} link
 * @param {boolean} withIds
 * @param {() => Promise<[Link, boolean] | void>} work
 */
async function change(link, withIds, work) {
  const [focused, row] = [document.activeElement?.id, find("#share-dialog .row")];
  row.inert = true;
  try {
    show(...((await work()) ?? [link, withIds]));
  } catch (error) {
    show(link, withIds, errorText(error));
  }
  (document.getElementById(focused ?? "") ?? field()).focus();
}

/**
 * @param {Link} link
 * @param {boolean} withIds
 * @param {string} [problem]
 */
function show(link, withIds, problem = "") {
  const ids = `The respondents' IDs (“${link.identifier}”)`;
  const picture = "This picture, with your options, labels, groups, moves, zoom and rotation";
  const parts = [
    addressRow(link),
    reachWarning(link),
    problem && el("p", { class: "caution", role: "alert" }, problem),
    link.created && reuseNote(link, withIds),
    list(`Anyone with this link${link.needs_password ? " and the server's password" : ""} gets`, [
      picture,
      ...(withSelection ? ["Your selection, with the other points faded"] : []),
      ...link.included,
      ...(link.identifier && withIds ? [ids] : []),
    ]),
    list("They do not get", [
      ...link.left_out,
      ...(link.identifier && !withIds ? [ids] : []),
      "Your original file, or what you change from now on",
    ]),
    view.selection.length > 0 && selectionOption(link, withIds),
    link.identifier && idsOption(link, withIds),
    link.own && expiryOption(link, withIds),
    el("p", { class: "note" }, endingText(link)),
  ];
  find("#share-dialog .content").replaceChildren(...parts.map((part) => part || ""));
}

/** @param {Link} link */
function addressRow({ id }) {
  const value = new URL(`a/${id}`, root).href;
  const text = el("input", { id: "share-link", readonly: "", value, "aria-label": "Link" });
  const copy = el("button", { class: "primary", "aria-live": "polite" }, "Copy link");
  copy.addEventListener("click", async () => {
    text.select();
    // The clipboard is closed to pages that are served without HTTPS.
    const copied = await navigator.clipboard?.writeText(value).then(
      () => true,
      () => false,
    );
    copy.textContent = copied ? "Copied" : "Press Ctrl+C";
  });
  return el("div", { class: "row" }, text, copy);
}

/**
 * @param {string} heading
 * @param {string[]} items
 */
function list(heading, items) {
  const listed = el("ul", {}, ...items.map((text) => el("li", {}, text)));
  return el("div", {}, el("h3", {}, heading), listed);
}

/**
 * @param {Link} link
 * @param {boolean} withIds
 */
function reuseNote(link, withIds) {
  const another = el("button", { class: "tool outlined" }, "Make a separate link");
  another.addEventListener("click", () =>
    change(link, withIds, async () => [
      await request({ with_ids: withIds, separate: true }),
      withIds,
    ]),
  );
  const text = `Nothing has changed, so this is the link made ${dateAndTime(link.created ?? "")}.`;
  return el("p", { class: "note option" }, text, another);
}

/**
 * @param {Link} link
 * @param {boolean} withIds
 */
function idsOption(link, withIds) {
  const box = el("input", { type: "checkbox", id: "share-ids" });
  box.checked = withIds;
  box.addEventListener("change", () =>
    change(link, withIds, async () => [
      await variant(link, { with_ids: box.checked }),
      box.checked,
    ]),
  );
  return el("label", { class: "option" }, box, "Include the IDs, in another link");
}

/**
 * @param {Link} link
 * @param {boolean} withIds
 */
function selectionOption(link, withIds) {
  const box = el("input", { type: "checkbox", id: "share-selection" });
  box.checked = withSelection;
  box.addEventListener("change", () =>
    change(link, withIds, async () => {
      const next = await variant(link, { with_ids: withIds, with_selection: box.checked });
      withSelection = box.checked;
      return [next, withIds];
    }),
  );
  return el("label", { class: "option" }, box, "Open with my selection, in another link");
}

/**
 * A link with other contents. If it is new, it ends when this one does.
 * @param {Link} link
 * @param {Parameters<typeof request>[0]} options
 */
async function variant(link, options) {
  const next = await request(options);
  if (!next.created && link.expires) await setExpiry(next, link.expires);
  return next;
}

/**
 * A date as a date field spells it, in the user's time zone.
 * @param {Date} date
 */
const day = (date) =>
  new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

/**
 * @param {Link} link
 * @param {boolean} withIds
 */
function expiryOption(link, withIds) {
  const box = el("input", { type: "checkbox", id: "share-expires" });
  const date = el("input", { type: "date", id: "share-date", "aria-label": "Last day" });
  const state = el("span", { class: "note", role: "status" });
  date.min = day(new Date());
  date.value = day(new Date(link.expires ?? Date.now() + FIRST_OFFER_DAYS * 86_400_000));
  box.checked = Boolean(link.expires);
  date.disabled = !box.checked;
  const chosen = () => new Date(`${date.value}T23:59:59`).toISOString();
  box.addEventListener("change", () =>
    change(link, withIds, () => setExpiry(link, box.checked ? chosen() : null)),
  );
  // The field stays in place, since a date is typed in parts. They are sent in order.
  let sent = Promise.resolve();
  date.addEventListener("change", () => {
    sent = sent.then(async () => {
      try {
        if (!date.value || !date.validity.valid) throw new Error("Choose today or a later day.");
        await setExpiry(link, chosen());
        state.textContent = `Saved: ${dateAndTime(link.expires ?? "")}`;
      } catch (error) {
        state.textContent = `Not saved. ${error instanceof Error ? error.message : ""}`;
      }
    });
  });
  const label = el("label", { class: "option" }, box, "Expires after");
  return el("div", { class: "option" }, label, date, state);
}

/** @param {Link} link */
function endingText({ own, borrowed, expires }) {
  const revoke = "You can revoke the link on the start page.";
  const copies = "When it ends, so do the copies that people have made by changing or sharing it.";
  const until = expires && !own ? ` It expires ${dateAndTime(expires)}.` : "";
  if (!own) return `This is the link that you were sent.${until} ${copies}`;
  return `${revoke} ${borrowed ? "It also ends with the link that you were sent. " : ""}${copies}`;
}

/** @param {Link} link */
function reachWarning({ listens_locally }) {
  const { href, hostname } = new URL(root);
  const audience = reach(href);
  if (audience === "anyone") return null;
  const host = el("code", {}, hostname);
  if (audience === "network") {
    return caution(
      "This link works only within your network. ",
      host,
      " is a private address, which people elsewhere cannot reach without a VPN.",
    );
  }
  const advice = listens_locally
    ? [
        "To share with others, run Spreadplot on a machine that they can reach, with ",
        el("code", {}, "spreadplot --host 0.0.0.0"),
        ", and share from there. Set ",
        el("code", {}, "SPREADPLOT_PASSWORD"),
        " too, or anyone who reaches that machine can upload to it.",
      ]
    : [
        "Before you send it, replace ",
        host,
        " with the address at which others reach this server.",
      ];
  return caution("This link works only on this computer. ", ...advice);
}

/**
 * @param {string} heading
 * @param {(string | HTMLElement)[]} parts
 */
const caution = (heading, ...parts) =>
  el("p", { class: "caution" }, el("strong", {}, heading), ...parts);
