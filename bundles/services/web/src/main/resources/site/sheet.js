// A modal sheet, for a programme, a message or an alert.

import { button, h, icon, successorOf } from "./dom.js";
import { t } from "./words.js";

/**
 * Opens a sheet, which gives the focus back when it closes.
 * @param {Record<string, string>} attributes
 * @param {import("./dom.js").Child[]} children
 */
export function openDialog(attributes, ...children) {
  const opener = document.activeElement;
  const scope = opener?.closest("dialog, .view");
  const dialog = h("dialog", attributes, ...children);
  dialog.addEventListener("close", () => {
    dialog.remove();
    // Its list may have been drawn anew in the meantime.
    if (opener instanceof HTMLElement && !opener.isConnected && scope) successorOf(opener, scope)?.focus();
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Opens a sheet that scrolls, and that a tap beside it or the browser's Back closes.
 * @param {string} name
 * @param {HTMLElement} content
 * @param {HTMLElement[]} actions
 */
export function openSheet(name, content, ...actions) {
  const close = button(
    { class: "chip round", "aria-label": t("close"), autofocus: "" },
    () => dialog.close(),
    icon("close"),
  );
  const dialog = openDialog(
    { class: "sheet scrolls", "aria-label": name },
    h("div", { class: "actions" }, ...actions, close),
    content,
  );
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  pushSheetEntry();
  return dialog;
}

/** @type {string | undefined} the address of the history's current entry, if that was made for sheets */
let sheetEntry = history.state === "sheet" ? location.href : undefined;

/** Gives the browser's Back an entry to leave, so that it closes a sheet and not the page beneath. */
function pushSheetEntry() {
  if (history.state !== "sheet") history.pushState("sheet", "");
  sheetEntry = location.href;
}

addEventListener("popstate", () => {
  const sheets = [...document.querySelectorAll("dialog")].filter((one) => one.matches(".sheet[open]")).reverse();
  const isSamePage = sheetEntry === location.href;
  sheetEntry = history.state === "sheet" ? location.href : undefined;
  if (!isSamePage) {
    for (const sheet of sheets) sheet.close();
  } else if (sheets.length > 0) {
    sheets[0].close();
    if (sheets.length > 1) pushSheetEntry();
  } else if (history.state !== "sheet") {
    // The sheet was closed in another way, so this step back has changed nothing yet.
    history.back();
  }
});

/**
 * A signal for listeners that end with a sheet.
 * @param {HTMLDialogElement} dialog
 */
export function whileOpen(dialog) {
  const controller = new AbortController();
  dialog.addEventListener("close", () => controller.abort());
  return controller.signal;
}

/** @param {string} source */
export function picture(source) {
  const image = h("img", { class: "picture", alt: "", src: source });
  image.addEventListener("error", () => image.remove());
  return image;
}
