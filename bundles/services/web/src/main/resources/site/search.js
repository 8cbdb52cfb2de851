// Search, with a keyboard on the screen for those who have only a remote control.

import { programmeCard } from "./card.js";
import { showDetails } from "./details.js";
import { blank, button, h, icon } from "./dom.js";
import { genreName } from "./genres.js";
import { Keyboard, refreshScripts } from "./keyboard.js";
import { List } from "./list.js";
import { genreChips } from "./parts.js";
import { home, now, on, state } from "./state.js";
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
  input.addEventListener("input", () => list.refresh());
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      event.preventDefault();
      list.enter();
    }
  });
  const show = () => {
    list.refresh();
    if (!element.hidden && state.status) refreshScripts();
  };
  on(["guide"], show);
  on(["filter"], () => list.refresh());
  on(["scripts"], () => keyboard.draw());
  const element = h(
    "section",
    { class: "view search" },
    h("div", { class: "entry" }, h("label", { class: "field" }, icon("search"), input), keyboard.element),
    h("div", { class: "fills" }, h("div", { class: "tools" }, titlesOnly, genreChips()), list.element),
  );
  return { element, show, enter: () => input.focus() };
}
