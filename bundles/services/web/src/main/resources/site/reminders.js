// The viewer's reminders, and what has become of each.

import { showDetails } from "./details.js";
import { blank, button, h, icon, put, text } from "./dom.js";
import { day, times, title } from "./format.js";
import { on, refreshReminders, state } from "./state.js";
import { keep } from "./viewer.js";
import { t } from "./words.js";

const KINDS = /** @type {const} */ ({
  programme: ["reminders", "oneProgramme"],
  series: ["series", "wholeSeries"],
  search: ["search", "search"],
});

const STATES = /** @type {const} */ ({
  set: ["isSet", "tag"],
  waiting: ["isWaiting", "tag"],
  withdrawn: ["isWithdrawn", "tag error"],
  "out-of-reach": ["isOutOfReach", "tag warning"],
});

/** @param {import("./api.js").Reminder} reminder */
function row({ id, kind, title: name, state: condition, serviceName, next }) {
  const [[symbol, word], [verdict, look]] = [KINDS[kind], STATES[condition]];
  const heading = name || title(next ?? { title: "" });
  const children = [
    h("span", { class: "logo" }, icon(symbol)),
    h(
      "span",
      { class: "words" },
      h("span", { class: "headline" }, text("title", heading), h("span", { class: look }, t(verdict))),
      h(
        "span",
        { class: "facts" },
        h("span", {}, t(word)),
        next && h("span", {}, `${day(next.start)}, ${times(next)}`),
        text("source", [next && title(next) !== heading && title(next), serviceName].filter(Boolean).join("  ·  ")),
      ),
    ),
  ];
  return h(
    "div",
    { class: "entry-row" },
    next
      ? button({ class: "card result", "data-key": id }, () => showDetails(next), ...children)
      : h("div", { class: "card result" }, ...children),
    button(
      { class: "chip round", "data-key": `cancel ${id}`, "aria-label": `${t("remove")}: ${heading}` },
      () => keep("DELETE", "reminders", { id }),
      icon("bin"),
    ),
  );
}

/** @returns {import("./parts.js").View} */
export function remindersView() {
  const list = h("div", { class: "list scrolls" });
  const draw = () => {
    const none = state.reminders?.length === 0 && blank("reminders", t("noReminders"), t("noRemindersHint"));
    put(list, ...(state.reminders ?? []).map(row), none);
  };
  const show = () => {
    if (!state.reminders) draw();
    if (list.offsetParent && state.status) refreshReminders();
  };
  on(["guide"], show);
  on(["reminders"], draw);
  return {
    element: h("section", { class: "view reminders" }, list),
    show,
    enter: () => list.querySelector("button")?.focus(),
  };
}
