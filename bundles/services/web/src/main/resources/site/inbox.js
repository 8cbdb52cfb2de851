// The broadcaster's messages.

import { blank, button, h, icon, put, text } from "./dom.js";
import { bodyOf, headingOf, iconOf, mark, sourceOf, tagsOf, timesOf } from "./message.js";
import { openSheet } from "./sheet.js";
import { on, state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Message} Message */

/** @type {(() => void) | undefined} */
let redrawSheet;

/**
 * Opens a message, and keeps it up to date while it is open.
 * @param {Message} opened
 */
export function openMessage(opened) {
  let shown = opened;
  let drawn = "";
  const content = h("div", { class: "content", "aria-live": "polite" });
  const remove = button(
    { class: "chip" },
    () => {
      mark(shown, "delete");
      sheet.close();
    },
    icon("bin"),
    t("remove"),
  );
  const draw = () => {
    const current = state.messages.find((one) => one.id === opened.id);
    const signature = JSON.stringify(current && { ...current, read: true }) ?? "ended";
    if (signature === drawn) return;
    drawn = signature;
    shown = current ?? shown;
    remove.hidden = !current;
    const note = (/** @type {"updated" | "ended"} */ word) => h("p", { class: "banner" }, t(word));
    if (current) {
      const [overline, ...rest] = bodyOf(current);
      put(content, overline, ...rest.slice(0, 2), current.ref !== opened.ref && note("updated"), ...rest.slice(2));
    } else put(content, h("h2", { dir: "auto" }, headingOf(shown)), note("ended"));
  };
  draw();
  const sheet = openSheet(headingOf(opened), content, remove);
  redrawSheet = draw;
  sheet.addEventListener("close", () => (redrawSheet = redrawSheet === draw ? undefined : redrawSheet));
  mark(opened, "read");
}

/** @param {Message} message */
function row(message) {
  const urgent = message.kind === "emergency" && message.heldBack.length === 0;
  return button(
    {
      class: `card result${urgent ? ` urgent gravity-${message.gravity}` : ""}${message.read ? " read" : ""}`,
      "data-key": message.id,
    },
    () => openMessage(message),
    h("span", { class: "logo" }, iconOf(message)),
    h(
      "span",
      { class: "words" },
      h(
        "span",
        { class: "headline" },
        text("title", headingOf(message)),
        !message.read && h("span", { class: "tag live" }, t("unread")),
      ),
      tagsOf(message),
      sourceOf(message),
      timesOf(message),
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
    redrawSheet?.();
  };
  on(["inbox"], draw);
  return {
    element: h("section", { class: "view inbox" }, list),
    show: draw,
    enter: () => list.querySelector("button")?.focus(),
  };
}
