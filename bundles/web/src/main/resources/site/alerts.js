// Shows unread messages as their sender asked: in place of the page, or over it.

import { change } from "./api.js";
import { button, h, icon, put, text } from "./dom.js";
import { bodyOf, headingOf } from "./inbox.js";
import { isBack } from "./keys.js";
import { openDialog } from "./sheet.js";
import { now, on, state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Message} Message */

const NOTICE_MILLIS = 12_000;
/** A key that was meant for the page must not dismiss an alert that nobody has read. */
const DEAF_MILLIS = 700;

/** @type {Set<string>} */
const done = new Set();

/** @param {string} presentation */
function due(presentation) {
  return state.messages.find(
    (message) =>
      !message.read &&
      !done.has(message.ref) &&
      message.presentation === presentation &&
      !(Date.parse(message.from ?? "") > (now() ?? NaN)),
  );
}

/** @param {Message} message */
function dismiss(message) {
  done.add(message.ref);
  change("POST", "inbox/read", message);
}

/** @type {{signature: string, dialog: HTMLDialogElement} | undefined} */
let interruption;

function interrupt() {
  const message = due("interrupt");
  const signature = JSON.stringify(message);
  if (signature === interruption?.signature) return;
  const old = interruption;
  interruption = undefined;
  old?.dialog.close();
  if (!message) return;
  const since = performance.now();
  const isDeaf = () => performance.now() - since < DEAF_MILLIS;
  const dialog = openDialog(
    { class: `interrupt scrolls ${message.kind}`, role: "alertdialog", "aria-label": headingOf(message) },
    h(
      "div",
      { class: "content" },
      icon(message.kind === "emergency" ? "alert" : "inbox"),
      ...bodyOf(message),
      button({ class: "chip", autofocus: "" }, () => isDeaf() || dialog.close(), t("dismiss")),
    ),
  );
  dialog.scrollTop = 0;
  dialog.addEventListener("keydown", (event) => isDeaf() && event.preventDefault());
  dialog.addEventListener("close", () => {
    if (interruption?.dialog === dialog) {
      dismiss(message);
      interrupt();
      overlay();
    }
  });
  interruption = { signature, dialog };
}

const strip = h("div", { class: "overlay", role: "alert", popover: "manual" });
/** @type {Message | undefined} */
let overlaid;
let overlayTimer = 0;

/** A notice goes by itself, and stays unread. An emergency stays until it is dismissed. */
function overlay() {
  // Beneath an interruption it would run out unseen.
  const message = interruption ? undefined : due("overlay");
  // Anything over a modal sheet would be out of reach, so an emergency closes the sheet.
  if (message?.kind === "emergency")
    document.querySelectorAll("dialog").forEach((one) => one.matches(".sheet") && one.close());
  if (message?.ref === overlaid?.ref) return;
  overlaid = message;
  clearTimeout(overlayTimer);
  strip.togglePopover(message !== undefined);
  if (!message) return;
  strip.className = `overlay ${message.kind}`;
  put(
    strip,
    icon(message.kind === "emergency" ? "alert" : "inbox"),
    h("span", { class: "words" }, text("title", headingOf(message)), text("summary", message.text)),
    button({ class: "chip" }, closeOverlay, t("dismiss")),
  );
  if (message.kind !== "emergency") {
    overlayTimer = setTimeout(() => {
      done.add(message.ref);
      overlay();
    }, NOTICE_MILLIS);
  }
}

function closeOverlay() {
  if (overlaid) dismiss(overlaid);
  overlay();
}

export function watchAlerts() {
  document.body.append(strip);
  on(["inbox", "tick"], () => {
    interrupt();
    overlay();
  });
  document.addEventListener(
    "keydown",
    (event) => {
      if (overlaid && isBack(event) && !document.querySelector("dialog")) {
        event.preventDefault();
        closeOverlay();
      }
    },
    { capture: true },
  );
}
