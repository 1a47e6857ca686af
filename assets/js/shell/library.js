// The start page's list of this browser's own analyses and links.

import { el, find } from "../base/dom.js";
import { announce, showError } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { openDialog } from "../controls/menus.js";
import { navigate, pageShown } from "../server/navigation.js";
import { ask, root, send } from "../server/requests.js";

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {"analysis" | "link"} kind
 * @property {string | null} parent_id
 * @property {string} title
 * @property {string} updated
 * @property {string | null} expires
 * @property {boolean} borrowed Whether it came from a link, and so ends with it.
 */

/** Only a few analyses show at first, so that the examples stay in sight. */
const SHOWN_AT_FIRST = 3;
const ORIGINAL_STAYS =
  "This is your copy of an upload from a program or the command line, which stays until it is " +
  "removed with “spreadplot delete”.";
const PRINTED_ADDRESS_ENDS =
  "Its address from a program or the command line will stop working, along with the links and " +
  "other people’s copies that were made there.";

/** @type {Entry[]} */
let entries = [];
/** @type {string[]} The ids of those for which the command printed a further address. */
let withPrintedAddress = [];
/** Which hint on missing analyses applies: "key", "recover" or "hosted". */
let wayBack = "";
let showsAll = false;
/** @type {Entry | null} */
let entryToRemove = null;

/** @param {string} moment */
export const dateAndTime = (moment) =>
  new Date(moment).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {Entry} entry */
const nameOf = (entry) => entry.title || "Untitled";

/** @param {Entry} entry */
const linksOf = ({ id }) => entries.filter((each) => each.kind === "link" && each.parent_id === id);

export function startLibrary() {
  pageShown.on((page) => {
    if (page !== "start") return;
    // A guest may open nothing but links. The server answers with the page for the password.
    if (document.body.classList.contains("guest") && location.href === root.href) location.reload();
    // If the list cannot be fetched, another error is on the screen already.
    else load().catch(() => {});
  });
  command("show-library", () => {
    showsAll = !showsAll;
    draw();
  });
  command("confirm-removal", async (_value, control) => {
    control.closest("dialog")?.close();
    if (!entryToRemove) return;
    const { id, kind } = entryToRemove;
    await ask(`_ui/library/${id}/delete`, {}).finally(load);
    sessionStorage.removeItem(id);
    announce(kind === "link" ? "The link is revoked." : "The analysis is deleted.");
    find(entries.length ? "#library-title" : ".dropzone button").focus();
  });
  command("sign-out", async () => {
    await send("_ui/logout", {});
    location.reload();
  });
}

async function load() {
  const answer = await ask("_ui/library");
  entries = answer.entries;
  withPrintedAddress = answer.with_printed_address;
  wayBack = answer.way_back;
  find("#disk-warning").textContent = answer.disk_warning;
  find("#disk-warning").hidden = !answer.disk_warning;
  find("#sign-out").hidden = !answer.signed_in;
  draw();
}

function draw() {
  const nested = new Set(entries.flatMap(linksOf));
  const topLevel = entries.filter((entry) => !nested.has(entry));
  find("#library").hidden = !topLevel.length;
  find("#library > ul").replaceChildren(
    ...(showsAll ? topLevel : topLevel.slice(0, SHOWN_AT_FIRST)).map(item),
  );
  // Without the key, a browser's own entries may not be all that its user has.
  const mayMissSome = !topLevel.length || wayBack === "key";
  for (const hint of find("#lost").querySelectorAll("p")) {
    hint.hidden = !mayMissSome || hint.dataset.way !== wayBack;
  }
  const more = find("[data-command=show-library]");
  more.hidden = topLevel.length <= SHOWN_AT_FIRST;
  find("span", more).textContent = showsAll ? "Show fewer" : `Show all ${topLevel.length}`;
}

/**
 * @param {Entry} entry
 * @returns {HTMLElement}
 */
function item(entry) {
  const isLink = entry.kind === "link";
  const href = new URL(`a/${entry.id}`, root).href;
  const name = el(
    "a",
    { href, class: isLink ? "icon icon-link" : "" },
    el("span", {}, nameOf(entry)),
  );
  name.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    navigate(entry.id);
  });
  const facts = [
    `${isLink ? "Link made" : "Changed"} ${dateAndTime(entry.updated)}`,
    entry.borrowed ? "from a shared link, and ends with it" : "",
    entry.expires ? `expires ${dateAndTime(entry.expires)}` : "",
  ];
  /** @type {(verb: string, run: () => void) => HTMLElement} */
  const tool = (verb, run) => {
    const label = `${verb} ${isLink ? "the link " : ""}${nameOf(entry)}`;
    const button = el("button", { type: "button", class: "tool", "aria-label": label }, verb);
    button.addEventListener("click", run);
    return button;
  };
  const renamer = tool("Rename", () => rename(entry, name, renamer));
  const line = el(
    "div",
    { class: "entry" },
    name,
    el("span", { class: "note" }, facts.filter(Boolean).join(" · ")),
    renamer,
    tool(isLink ? "Revoke" : "Delete", () => confirmRemoval(entry)),
  );
  const links = linksOf(entry).map(item);
  return el("li", { "data-id": entry.id }, line, links.length ? el("ul", {}, ...links) : "");
}

/**
 * @param {Entry} entry
 * @param {HTMLElement} name
 * @param {HTMLElement} opener
 */
function rename(entry, name, opener) {
  const field = el("input", { value: entry.title, maxlength: 200, "aria-label": "New name" });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    if (event.key === "Escape") field.value = entry.title;
    opener.focus();
  });
  field.addEventListener("blur", async () => {
    const title = field.value.trim();
    field.replaceWith(name);
    if (!title || title === entry.title) return;
    try {
      await ask(`_ui/library/${entry.id}/rename`, { title });
      entry.title = title;
      const [old, fresh] = [name.closest("li"), item(entry)];
      const focused = document.activeElement === opener;
      old?.replaceWith(fresh);
      if (focused) find("button", fresh).focus();
    } catch (error) {
      showError(error);
    }
  });
  name.replaceWith(field);
  field.focus();
  field.select();
}

/** @param {Entry} entry */
function confirmRemoval(entry) {
  entryToRemove = entry;
  const [isLink, links] = [entry.kind === "link", linksOf(entry).length];
  const verb = isLink ? "Revoke" : "Delete";
  const copies = "along with every copy that people have made by changing or sharing";
  const texts = isLink
    ? [
        `The link will stop working for everybody, ${copies} it.`,
        "Files that they have exported stay with them.",
      ]
    : [
        "The analysis will be removed from the server, and so will its data, unless another " +
          "analysis still uses them.",
        entry.parent_id && !entry.borrowed ? ORIGINAL_STAYS : "",
        withPrintedAddress.includes(entry.id) ? PRINTED_ADDRESS_ENDS : "",
        links === 1 ? `Its link will stop working, ${copies} it.` : "",
        links > 1 ? `Its ${links} links will stop working, ${copies} them.` : "",
      ];
  const dialog = find("#removal-dialog");
  dialog.ariaLabel = `${verb} ${isLink ? "the link " : ""}“${nameOf(entry)}”?`;
  find("h2", dialog).textContent = dialog.ariaLabel;
  find(".danger span", dialog).textContent = verb;
  find(".content", dialog).replaceChildren(
    el("p", {}, texts.filter(Boolean).join(" ")),
    el("p", {}, "This cannot be undone."),
  );
  openDialog("removal");
  find(".secondary", dialog).focus();
}
