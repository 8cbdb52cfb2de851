// Search, with a keyboard on the screen for those who have only a remote control.

import { programmeCard } from "./card.js";
import { showDetails } from "./details.js";
import { blank, button, h, icon } from "./dom.js";
import { genreName } from "./genres.js";
import { Keyboard, refreshScripts } from "./keyboard.js";
import { List } from "./list.js";
import { genreChips } from "./parts.js";
import { home, now, on, refreshReminders, state } from "./state.js";
import { keep } from "./viewer.js";
import { t } from "./words.js";

/** @returns {import("./parts.js").View} */
export function searchView() {
  const input = h("input", {
    type: "search",
    maxlength: "200",
    autocomplete: "off",
    dir: "auto",
    placeholder: t("searchFor"),
    "aria-label": t("search"),
  });
  let field = "";
  const titlesOnly = button(
    { class: "chip", "aria-pressed": "false" },
    () => {
      field = field ? "" : "titles";
      titlesOnly.setAttribute("aria-pressed", String(field !== ""));
      list.refresh();
    },
    t("titlesOnly"),
  );
  const isAsked = () => input.value.trim() !== "" || state.genre !== "";
  // A guide that is not about now is searched from its start.
  const from = () =>
    Math.abs(home() - (now() ?? 0)) < 1000 ? new Date(home()).toISOString() : (state.status?.from ?? "");
  const list = new List(
    "search",
    () => (isAsked() ? { q: input.value.trim(), in: field, genre: state.genre, from: from() } : undefined),
    (/** @type {import("./api.js").Programme} */ programme) => programmeCard(programme, showDetails),
    () =>
      isAsked()
        ? blank("search", t("noMatch"), state.genre && t("onlyGenre", genreName(state.genre)))
        : blank("search", t("search"), t("searchHint")),
  );
  const keyboard = new Keyboard(input);
  const reminder = () =>
    state.reminders?.find(
      (one) => one.kind === "search" && one.title.toLowerCase() === input.value.trim().toLowerCase(),
    );
  const remind = button(
    { class: "chip round", "aria-label": t("remindOfSearch") },
    () => {
      const [id, q] = [reminder()?.id, input.value.trim()];
      if (id !== undefined) keep("DELETE", "reminders", { id });
      else if (q !== "") keep("POST", "reminders", { kind: "search", q });
    },
    icon("reminders"),
  );
  const drawBell = () => {
    remind.hidden = !state.viewer || input.value.trim() === "";
    remind.setAttribute("aria-pressed", String(reminder() !== undefined));
  };
  const refresh = () => {
    drawBell();
    list.refresh();
  };
  input.addEventListener("input", refresh);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      event.preventDefault();
      list.enter();
    }
  });
  const show = () => {
    refresh();
    if (element.hidden || !state.status) return;
    refreshScripts();
    refreshReminders();
  };
  on(["guide"], show);
  on(["filter"], () => list.refresh());
  on(["reminders"], drawBell);
  on(["scripts"], () => keyboard.draw());
  const element = h(
    "section",
    { class: "view search" },
    h(
      "div",
      { class: "entry" },
      h("div", { class: "entry-row" }, h("label", { class: "field" }, icon("search"), input), remind),
      keyboard.element,
    ),
    h("div", { class: "fills" }, h("div", { class: "tools" }, titlesOnly, genreChips()), list.element),
  );
  return { element, show, enter: () => input.focus() };
}
