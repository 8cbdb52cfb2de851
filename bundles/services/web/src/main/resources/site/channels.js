// The settings of the channels: favourites, their order, and those that are hidden.

import { button, h, icon } from "./dom.js";
import { nameOf, station, toggle } from "./parts.js";
import { state } from "./state.js";
import { keep, toggleFavourite } from "./viewer.js";
import { t } from "./words.js";

/** @param {import("./api.js").Service} service */
function row(service) {
  const { ref, hidden = false, favourite = false } = service;
  const attributes = (/** @type {import("./words.js").Word} */ word) => ({
    class: "chip round",
    "aria-label": `${t(word)}: ${nameOf(service)}`,
    "data-key": `${word} ${ref}`,
    "data-alias": `${word} ${nameOf(service)}`,
  });
  const move = (/** @type {"toTop" | "up" | "down"} */ way, /** @type {number} */ steps) => {
    const query = () => {
      const position = state.shown.findIndex((one) => one.ref === ref) + steps;
      return { service: ref, position: Math.max(0, Math.min(position, state.shown.length - 1)) };
    };
    const action = async () => {
      await keep("POST", "order", query);
      document.activeElement?.scrollIntoView({ block: "nearest" });
    };
    return !hidden && button(attributes(way), action, icon(way));
  };
  const hide = () => keep(hidden ? "DELETE" : "POST", "hidden", { service: ref });
  return h(
    "div",
    { class: "entry-row ruled" },
    station(service),
    !hidden && toggle(attributes("favourite"), favourite, () => toggleFavourite(service), icon("star", "fills-in")),
    move("toTop", -Infinity),
    move("up", -1),
    move("down", 1),
    hidden
      ? button({ ...attributes("show"), class: "chip" }, hide, t("show"))
      : button(attributes("hide"), hide, icon("hidden")),
  );
}

/** @type {Map<string, HTMLElement>} Of 500 rows, a change touches one. */
let rows = new Map();

export function channelSettings() {
  rows = new Map(
    state.shown.map((service) => {
      const key = JSON.stringify(service);
      return [key, rows.get(key) ?? row(service)];
    }),
  );
  const reset = button({ class: "chip", "data-key": "reset" }, () => keep("DELETE", "order"), t("resetOrder"));
  return [...rows.values(), state.shown.length > 0 && h("div", { class: "choices end" }, reset)];
}

export function hiddenSettings() {
  const hidden = [...state.byRef.values()].filter((one) => one.hidden);
  return hidden.length > 0 ? hidden.map(row) : [h("p", { class: "note" }, t("noneHidden"))];
}
