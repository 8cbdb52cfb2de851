// What every screen says of a message, and how one is marked or deleted.

import { request, url } from "./api.js";
import { h, icon, text } from "./dom.js";
import { day, time } from "./format.js";
import { picture } from "./sheet.js";
import { state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Message} Message */

/** By gravity. */
const LEVELS = /** @type {const} */ (["minor", "low", "moderate", "high", "highest"]);

/** @param {Message} message */
const isTest = (message) => message.heldBack.includes("test");

/** @param {Message} message */
const kindOf = (message) =>
  t(
    message.kind !== "emergency"
      ? message.reminder
        ? "reminder"
        : "notice"
      : !isTest(message)
        ? "emergency"
        : message.status === "exercise"
          ? "exercise"
          : "test",
  );

/** @param {Message} message */
export const headingOf = (message) => message.title || kindOf(message);

/** @param {Message} message */
export const iconOf = (message) =>
  icon(
    message.reminder
      ? "reminders"
      : message.kind !== "emergency"
        ? "inbox"
        : isTest(message)
          ? "test"
          : LEVELS[message.gravity],
  );

/** @param {string} when */
const moment = (when) => `${day(when)}, ${time(when)}`;

/**
 * Whether it is real, from whom it says, and for here and now.
 * @param {Message} message
 */
export function tagsOf(message) {
  const tag = (/** @type {string} */ words, kind = "") => h("span", { class: `tag ${kind}` }, words);
  const { heldBack, doubts, from } = message;
  return h(
    "span",
    { class: "tags" },
    isTest(message) ? tag(kindOf(message), "warning") : message.kind === "emergency" && tag(t(LEVELS[message.gravity])),
    message.verified ? tag(t("verified")) : doubts.includes("sender") && tag(t("unverified")),
    heldBack.includes("elsewhere") && tag(t("elsewhere"), "warning"),
    heldBack.includes("later") && from !== undefined && tag(t("starts", moment(from)), "warning"),
    doubts.includes("place") && tag(t("placeUnknown")),
    doubts.includes("time") && tag(t("timeUnknown")),
  );
}

/**
 * Who issued it, and where it applies.
 * @param {Message} message
 */
export function sourceOf({ issuer, area }) {
  const where = area === undefined ? "" : t("area", area || t("onMap"));
  return text("source", [issuer, where].filter(Boolean).join("  ·  "));
}

/** @param {Message} message */
export function timesOf({ received, from, until }) {
  const times = [from ? t("from", moment(from)) : received && moment(received), until && t("until", moment(until))];
  return text("source", times.filter(Boolean).join("  ·  "));
}

/**
 * A whole message. Its links are shown as text: anyone can transmit one.
 * @param {Message} message
 */
export function bodyOf(message) {
  return [
    h("p", { class: "overline" }, kindOf(message)),
    message.hasPicture && picture(url("inbox/picture", { message: message.ref })),
    h("h2", { dir: "auto" }, headingOf(message)),
    tagsOf(message),
    h("p", { class: "description", dir: "auto" }, message.text),
    ...message.links.map((link) => text("note", link)),
    sourceOf(message),
    timesOf(message),
  ];
}

const MOST_UNSENT = 100;

/** @type {Map<string, "read" | "delete">} what the viewer has done, by ref, until the receiver has taken it */
const unsent = new Map();

/** @type {Set<string>} */
const seen = new Set();

/** A host may deny storage, and then only a reload loses them. */
function keep() {
  try {
    sessionStorage.setItem("unsent", JSON.stringify([...unsent].slice(-MOST_UNSENT)));
  } catch {
    // They are still in memory.
  }
}

try {
  for (const [ref, action] of JSON.parse(sessionStorage.getItem("unsent") ?? "[]")) unsent.set(ref, action);
} catch {
  // None were kept.
}

let sending = Promise.resolve();

/**
 * One at a time, so that what is on its way is not sent twice.
 * @param {string} ref
 */
function send(ref) {
  sending = sending.then(async () => {
    const action = unsent.get(ref);
    if (!action) return;
    const query = { message: ref };
    const { ok } = await (action === "delete"
      ? request("DELETE", "inbox", query)
      : request("POST", "inbox/read", query));
    if (ok && unsent.get(ref) === action) unsent.delete(ref);
    keep();
  });
}

/**
 * @param {Message} message
 * @param {"read" | "delete"} action
 */
export function mark(message, action) {
  seen.add(message.ref);
  unsent.set(message.ref, action);
  keep();
  send(message.ref);
}

/** @param {Message} message */
export const isRead = (message) => message.read || seen.has(message.ref) || unsent.has(message.ref);

/** Tells a receiver that was away, or that lost it in a restart, what was done on this screen. */
export function resend() {
  for (const { ref, read } of state.messages) {
    if (!read && seen.has(ref) && !unsent.has(ref)) unsent.set(ref, "read");
    if (unsent.has(ref)) send(ref);
  }
}
