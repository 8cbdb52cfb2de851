// The broadcaster's messages.

import { change, url } from "./api.js";
import { blank, button, h, icon, put, text } from "./dom.js";
import { day, time } from "./format.js";
import { openSheet, picture } from "./sheet.js";
import { on, state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Message} Message */

/** @param {Message} message */
export const kindOf = (message) => t(message.kind === "emergency" ? "emergency" : "notice");

/** @param {Message} message */
export const headingOf = (message) => message.title || kindOf(message);

/** @param {Message} message */
function factsOf({ issuer, received, until }) {
  const facts = [
    issuer,
    received && `${day(received)}, ${time(received)}`,
    until && t("until", `${day(until)}, ${time(until)}`),
  ];
  return text("facts", facts.filter(Boolean).join("  ·  "));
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
    h("p", { class: "description", dir: "auto" }, message.text),
    ...message.links.map((link) => text("note", link)),
    factsOf(message),
  ];
}

/** @param {Message} message */
function open(message) {
  const remove = () => {
    change("DELETE", "inbox", message);
    sheet.close();
  };
  const sheet = openSheet(
    headingOf(message),
    h("div", { class: "content" }, ...bodyOf(message)),
    button({ class: "chip" }, remove, icon("bin"), t("remove")),
  );
  change("POST", "inbox/read", message);
}

/** @param {Message} message */
function row(message) {
  const urgent = message.kind === "emergency";
  return button(
    { class: `card result${urgent ? " urgent" : ""}${message.read ? " read" : ""}`, "data-key": message.ref },
    () => open(message),
    h("span", { class: "logo" }, icon(urgent ? "alert" : "inbox")),
    h(
      "span",
      { class: "words" },
      h(
        "span",
        { class: "headline" },
        text("title", headingOf(message)),
        !message.read && h("span", { class: "tag live" }, t("unread")),
      ),
      factsOf(message),
      text("summary", message.text),
    ),
  );
}

/** @returns {import("./parts.js").View} */
export function inboxView() {
  const list = h("div", { class: "list scrolls" });
  const draw = () => {
    const hint = t(state.status?.hasInbox === false ? "noInbox" : "noMessagesHint");
    put(list, ...(state.messages.length > 0 ? state.messages.map(row) : [blank("inbox", t("noMessages"), hint)]));
  };
  on(["inbox"], draw);
  return {
    element: h("section", { class: "view inbox" }, list),
    show: draw,
    enter: () => list.querySelector("button")?.focus(),
  };
}
