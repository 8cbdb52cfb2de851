// Search, with a keyboard on the screen for those who have only a remote control.

import { showDetails } from "./details.js";
import { blank, button, h, icon, text } from "./dom.js";
import { day, times, title } from "./format.js";
import { List } from "./list.js";
import { genreChips, logo, nameOf, progressOf, tags, tinted } from "./parts.js";
import { home, now, on, state } from "./state.js";
import { t } from "./words.js";

/** @param {import("./api.js").Programme} programme */
function row(programme) {
  const service = state.byRef.get(programme.service);
  const key = `${programme.service} ${programme.start} ${programme.content}`;
  return tinted(
    button(
      { class: "card result", "data-key": key },
      () => showDetails(programme),
      logo(service),
      h(
        "span",
        { class: "words" },
        h(
          "span",
          { class: "headline" },
          text("title", title(programme)),
          progressOf(programme) !== undefined && h("span", { class: "tag live" }, t("onNow")),
          ...tags(programme),
        ),
        text("facts", `${day(programme.start)}, ${times(programme)}  ·  ${nameOf(service)}`),
        text("summary", programme.summary),
      ),
    ),
    programme.genres[0],
  );
}

/** @returns {import("./parts.js").View} */
export function searchView() {
  const input = h("input", {
    type: "search",
    maxlength: "200",
    autocomplete: "off",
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
    row,
    () => (isAsked() ? blank("search", t("noMatch")) : blank("search", t("search"), t("searchHint"))),
  );
  const edit = (/** @type {(value: string) => string} */ change) => () => {
    input.value = change(input.value).slice(0, input.maxLength);
    list.refresh();
  };
  const keys = h(
    "div",
    { class: "keys", role: "group", "aria-label": t("keyboard") },
    ...[..."abcdefghijklmnopqrstuvwxyz1234567890"].map((letter) =>
      button(
        {},
        edit((value) => value + letter),
        letter,
      ),
    ),
    button(
      { class: "wide", "aria-label": t("space") },
      edit((value) => `${value} `),
      icon("space"),
    ),
    button(
      { class: "wide", "aria-label": t("erase") },
      edit((value) => [...value].slice(0, -1).join("")),
      icon("erase"),
    ),
  );
  input.addEventListener("input", () => list.refresh());
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      event.preventDefault();
      list.enter();
    }
  });
  on(["guide", "filter"], () => list.refresh());
  const element = h(
    "section",
    { class: "view search" },
    h("div", { class: "entry" }, h("label", { class: "field" }, icon("search"), input), keys),
    h("div", { class: "fills" }, h("div", { class: "tools" }, titlesOnly, genreChips()), list.element),
  );
  return { element, show: () => list.refresh(), enter: () => input.focus() };
}
