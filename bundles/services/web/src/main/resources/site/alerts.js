// Shows unread messages as the receiver says, the gravest first: in place of the page, or over it.

import { button, h, put, text } from "./dom.js";
import { openMessage } from "./inbox.js";
import { isBack } from "./keys.js";
import { bodyOf, headingOf, iconOf, isRead, mark, resend, sourceOf, tagsOf } from "./message.js";
import { openDialog } from "./sheet.js";
import { on, state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Message} Message */

const NOTICE_MILLIS = 12_000;
/** A key or a tap that was meant for something else must not dismiss an alert that nobody has read. */
const DEAF_MILLIS = 700;
const TAP_PIXELS = 100;

/** @type {Set<string>} the notices that have had their time */
const timedOut = new Set();

/** @param {string} presentation */
function due(presentation) {
  return state.messages.find((one) => one.presentation === presentation && !isRead(one) && !timedOut.has(one.ref));
}

/** @type {Event | undefined} the last tap or key */
let lastInput;
/** @type {Event | undefined} the one that dismissed something */
let dismissal;

/**
 * Whether an event is the second half of a double tap or press, which must reach nothing.
 * @param {Event} event
 */
function isEcho(event) {
  if (!dismissal || event === dismissal) return false;
  const soon = event.timeStamp - dismissal.timeStamp < DEAF_MILLIS;
  if (event instanceof KeyboardEvent && dismissal instanceof KeyboardEvent)
    return event.key === dismissal.key && (soon || event.repeat);
  return (
    soon &&
    event instanceof MouseEvent &&
    dismissal instanceof MouseEvent &&
    Math.hypot(event.clientX - dismissal.clientX, event.clientY - dismissal.clientY) < TAP_PIXELS
  );
}

/** @param {Message} message */
function dismiss(message) {
  dismissal = lastInput;
  mark(message, "read");
  show();
}

/** @type {{message: Message, dialog: HTMLDialogElement, words: HTMLElement} | undefined} */
let interruption;

function interrupt() {
  const message = due("interrupt");
  if (message && message.ref === interruption?.message.ref) {
    if (JSON.stringify(message) !== JSON.stringify(interruption.message)) put(interruption.words, ...bodyOf(message));
    interruption.message = message;
    return;
  }
  const old = interruption;
  interruption = undefined;
  old?.dialog.close();
  if (!message) return;
  const since = performance.now();
  const isDeaf = () => performance.now() - since < DEAF_MILLIS;
  const words = h("div", { class: "message" }, ...bodyOf(message));
  const dialog = openDialog(
    { class: `interrupt scrolls ${message.kind}`, role: "alertdialog", "aria-label": headingOf(message) },
    h(
      "div",
      { class: "content" },
      iconOf(message),
      words,
      button({ class: "chip", autofocus: "" }, () => isDeaf() || dismiss(message), t("dismiss")),
    ),
  );
  dialog.scrollTop = 0;
  dialog.addEventListener("keydown", (event) => isDeaf() && event.preventDefault());
  dialog.addEventListener("close", () => interruption?.dialog === dialog && dismiss(message));
  interruption = { message, dialog, words };
}

const strip = h("div", { class: "overlay", role: "alert", popover: "manual" });
/** @type {Message | undefined} */
let overlaid;
let overlaidAt = 0;
let overlayTimer = 0;
/** @type {Element | null} what had the focus before the banner */
let beneath = null;

/** A notice goes by itself, and stays unread. An emergency stays until it is dismissed. */
function overlay() {
  // Beneath an interruption it would run out unseen.
  const message = interruption ? undefined : due("overlay");
  if (JSON.stringify(message) === JSON.stringify(overlaid)) return;
  const isNew = message?.ref !== overlaid?.ref;
  overlaid = message;
  if (message) {
    strip.className = `overlay ${message.kind}`;
    const words = [
      text("title", headingOf(message)),
      tagsOf(message),
      text("summary", message.text),
      sourceOf(message),
    ];
    put(
      strip,
      button(
        { class: "opens", "data-key": "open" },
        () => onBanner(open),
        iconOf(message),
        h("span", { class: "words" }, ...words),
      ),
      button({ class: "chip", "data-key": "dismiss" }, () => onBanner(dismiss), t("dismiss")),
    );
  } else if (strip.contains(document.activeElement)) {
    leaveBanner();
  }
  placeBanner();
  if (!isNew) return;
  overlaidAt = performance.now();
  clearTimeout(overlayTimer);
  if (message?.kind === "emergency") {
    // A remote control is then one key from it. Whoever is typing is left to finish.
    if (!(document.activeElement instanceof HTMLInputElement)) strip.querySelector("button")?.focus();
  } else if (message) {
    overlayTimer = setTimeout(() => {
      timedOut.add(message.ref);
      overlay();
    }, NOTICE_MILLIS);
  }
}

/** Only what is inside the topmost modal sheet can be reached, so the banner moves there. */
function placeBanner() {
  const parent = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body;
  if (strip.parentElement !== parent) parent.append(strip);
  strip.togglePopover(overlaid !== undefined);
}

function leaveBanner() {
  if (beneath instanceof HTMLElement) beneath.focus({ preventScroll: true });
  return !strip.contains(document.activeElement);
}

/** @param {(message: Message) => void} action */
function onBanner(action) {
  const isDeaf = overlaid?.kind === "emergency" && performance.now() - overlaidAt < DEAF_MILLIS;
  if (overlaid && !isDeaf) action(overlaid);
}

/** @param {Message} message */
function open(message) {
  dismissal = lastInput;
  leaveBanner();
  openMessage(message);
  show();
}

function show() {
  interrupt();
  overlay();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isInside = strip.contains(document.activeElement);
  if (overlaid && isBack(event) && (isInside || !document.querySelector("dialog"))) onBanner(dismiss);
  else if (isInside && event.key === "ArrowDown") strip.querySelectorAll("button")[1].focus();
  else if (!(isInside && event.key === "ArrowUp" && leaveBanner())) return;
  event.preventDefault();
  event.stopPropagation();
}

export function watchAlerts() {
  document.body.append(strip);
  new MutationObserver(placeBanner).observe(document.body, { childList: true });
  strip.addEventListener("focusin", ({ relatedTarget }) => {
    if (relatedTarget instanceof Element && !strip.contains(relatedTarget)) beneath = relatedTarget;
  });
  on(["inbox"], () => {
    resend();
    show();
  });
  for (const name of ["keydown", "pointerdown", "mousedown", "click"]) {
    addEventListener(
      name,
      (event) => {
        if (isEcho(event)) {
          event.preventDefault();
          event.stopImmediatePropagation();
        } else if (name === "keydown" || name === "pointerdown") {
          [lastInput, dismissal] = [event, name === "keydown" ? undefined : dismissal];
        }
      },
      { capture: true },
    );
  }
  document.addEventListener("keydown", onKey, { capture: true });
}
