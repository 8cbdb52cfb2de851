// What each service has on, and what follows.

import { showDetails } from "./details.js";
import { blank, button, h } from "./dom.js";
import { day, time, times } from "./format.js";
import { outOfDate } from "./guide.js";
import { List } from "./list.js";
import {
  bar,
  favouritesChip,
  genreChips,
  nameOf,
  noChannels,
  progressOf,
  remaining,
  station,
  tags,
  tinted,
  titleOf,
} from "./parts.js";
import { home, listName, on, state } from "./state.js";
import { t } from "./words.js";

/** @param {string} when */
const isToday = (when) => day(when) === day(home());

/** @param {import("./api.js").Showing} showing */
function row({ service, now, next }) {
  const name = nameOf(state.byRef.get(service));
  const progress = now && progressOf(now);
  const current = now
    ? tinted(
        button(
          { class: "card current", "data-key": `now ${service}`, "data-alias": `now ${name}` },
          () => showDetails(now),
          h("span", { class: "headline" }, titleOf(now), ...tags(now)),
          h(
            "span",
            { class: "facts" },
            h("span", {}, times(now)),
            progress !== undefined && bar(progress),
            progress !== undefined && h("span", {}, remaining(now)),
          ),
        ),
        now.genres[0],
      )
    : h("span", { class: "card none" }, t("nothingOn"));
  const coming = next
    ? button(
        { class: "card", "data-key": `next ${service}`, "data-alias": `next ${name}` },
        () => showDetails(next),
        titleOf(next),
        h(
          "span",
          { class: "facts" },
          h("span", {}, `${t("next")}  ·`),
          h("span", {}, isToday(next.start) ? time(next.start) : `${day(next.start)}, ${time(next.start)}`),
        ),
      )
    : h("span");
  return h("div", { class: "showing" }, station(state.byRef.get(service)), current, coming);
}

/** @returns {import("./parts.js").View} */
export function nowView() {
  const list = new List(
    "now",
    () =>
      state.services.length > 0
        ? { at: new Date(home()).toISOString(), genre: state.genre, list: listName() }
        : undefined,
    row,
    () => (state.services.length > 0 ? blank("now", t("noMatch")) : noChannels()),
  );
  on(["guide", "filter", "tick"], () => list.refresh());
  const element = h(
    "section",
    { class: "view" },
    h("div", { class: "tools" }, favouritesChip(), genreChips()),
    outOfDate(),
    list.element,
  );
  return { element, show: () => list.refresh(), enter: () => list.enter() };
}
