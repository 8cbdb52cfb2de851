// What several pages show alike.

import { url } from "./api.js";
import { blank, button, h, icon, put, successorOf, text } from "./dom.js";
import { length, percent, title } from "./format.js";
import { genreName } from "./genres.js";
import { now, on, state, tell, toggleFavouritesOnly } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Programme} Programme */
/** @typedef {{element: HTMLElement, show: () => void, enter: () => void}} View */

/** @type {[RegExp, number][]} */
const HUES = [
  [/news|nachr|notic|info/, 212],
  [/sport|ball|deport/, 145],
  [/movie|film|cin/, 350],
  [/child|kid|kinder|infant/, 38],
  [/drama|serie/, 280],
  [/music|musik/, 315],
  [/docu|doku|hist/, 184],
  [/scien|wissen/, 248],
  [/comed|sitcom/, 58],
  [/natur|travel/, 95],
  [/food|cook/, 18],
];

/**
 * Gives an element the colour that goes with a name.
 * @template {HTMLElement} E
 * @param {E} element
 * @param {string | undefined} name
 */
export function tinted(element, name) {
  if (name) {
    const hue = HUES.find(([words]) => words.test(name.toLowerCase()))?.[1];
    element.style.setProperty(
      "--hue",
      String(hue ?? [...name].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) % 360, 7)),
    );
    element.classList.add("tinted");
  }
  return element;
}

/** @param {import("./api.js").Service | undefined} service */
export function nameOf(service) {
  return service?.name || service?.id || "";
}

/**
 * A service's logo, or its initials.
 * @param {import("./api.js").Service | undefined} service
 */
export function logo(service) {
  const words = nameOf(service).split(/\s+/);
  const initials = words.length > 1 ? words.slice(0, 2).map((word) => [...word][0]) : [...words[0]].slice(0, 2);
  const letters = tinted(
    h("span", { class: "logo letters", "aria-hidden": "true" }, initials.join("").toUpperCase()),
    nameOf(service),
  );
  if (!service?.hasLogo) return letters;
  const image = h("img", { class: "logo", alt: "", loading: "lazy", src: url("logo", { service: service.ref }) });
  image.addEventListener("error", () => image.replaceWith(letters));
  return image;
}

/**
 * A small icon in a line of text.
 * @param {"star" | "reminders" | "lock"} name
 * @param {import("./words.js").Word} [meaning] unless the text says it
 */
function mark(name, meaning) {
  return h("span", meaning ? { role: "img", "aria-label": t(meaning) } : {}, icon(name, "mark"));
}

/**
 * A programme's title, which shows whether it is locked or has a reminder.
 * @param {Programme} programme
 */
export function titleOf(programme) {
  const element = text(programme.title ? "title" : "title unknown", title(programme));
  if (programme.barred) element.prepend(mark("lock"));
  else if (programme.reminder !== undefined) element.prepend(mark("reminders", "reminder"));
  return element;
}

/** @param {import("./api.js").Profile} profile */
export const profileName = (profile) => profile.name || t("firstProfile");

/**
 * A button that is on or off.
 * @param {Record<string, string>} attributes
 * @param {boolean} isOn
 * @param {() => void} action
 * @param {import("./dom.js").Child[]} children
 */
export function toggle(attributes, isOn, action, ...children) {
  return button({ ...attributes, "aria-pressed": String(isOn) }, action, ...children);
}

/** The switch between all channels and the favourites, which the grid and the list of what is on share. */
export function favouritesChip() {
  const attributes = { class: "chip round", "aria-label": t("favouritesOnly"), hidden: "" };
  const chip = button(attributes, toggleFavouritesOnly, icon("star", "fills-in"));
  on(["guide"], () => {
    chip.hidden = !state.viewer;
    chip.setAttribute("aria-pressed", String(state.favouritesOnly));
  });
  return chip;
}

/** Says why no channel is listed. */
export function noChannels() {
  if (state.byRef.size === 0) return blank("reception", t("waiting"), t("waitingHint"));
  return state.shown.length === 0
    ? blank("hidden", t("allHidden"))
    : blank("star", t("noFavourites"), t("noFavouritesHint"));
}

/** About so many letters of a name fit in the usual type, and in the smaller. */
const SHORT_NAME = 18;
const LONG_NAME = 32;

/**
 * A name that is too long loses most of the words that it shares with another, so that the two differ in view.
 * @param {string} name
 */
function distinctive(name) {
  if (name.length <= LONG_NAME) return name;
  const words = name.split(" ");
  const shared = [...state.byRef.values()]
    .filter((other) => other.name !== name)
    .map((other) => other.name.split(" "))
    .map((others) => words.findIndex((word, index) => word !== others[index]));
  const common = Math.max(...shared);
  return common > 1 ? `${words[0]} … ${words.slice(common).join(" ")}` : name;
}

/** @param {import("./api.js").Service | undefined} service */
export function station(service) {
  const name = distinctive(nameOf(service));
  return h(
    "span",
    { class: "station" },
    logo(service),
    h(
      "span",
      { class: name.length > SHORT_NAME ? "names long" : "names" },
      text("name", name),
      h("span", { class: "number" }, service?.channel, service?.favourite && mark("star", "favourite")),
    ),
  );
}

/**
 * How far a programme has run, if it is on.
 * @param {Programme} programme
 */
export function progressOf(programme) {
  const [start, stop, time] = [Date.parse(programme.start), Date.parse(programme.stop), now()];
  return time !== undefined && start <= time && time < stop ? (time - start) / (stop - start) : undefined;
}

/** @param {number} share */
export function bar(share) {
  const filled = h("span");
  filled.style.width = `${100 * share}%`;
  return h("span", { class: "bar", role: "img", "aria-label": percent(share) }, filled);
}

/** @param {Programme} programme */
export function remaining(programme) {
  return t("left", length(Date.parse(programme.stop) - (now() ?? 0)));
}

/** @param {Programme} programme */
export function tags(programme) {
  return [
    ...programme.genres.slice(0, 3).map((genre) => tinted(text("tag genre", genreName(genre)), genre)),
    programme.rating !== undefined && text("tag", programme.rating),
  ];
}

/** The genre filter, which all pages share. The chosen genre stands before those that scroll, and so stays in view. */
export function genreChips() {
  const others = h("div", { class: "chips" });
  const element = h("div", { class: "filter", role: "group", "aria-label": t("genres") });
  const chip = (/** @type {string} */ genre) => {
    const isChosen = state.genre === genre;
    const pick = () => {
      state.genre = isChosen ? "" : genre;
      tell("filter");
      document.activeElement?.scrollIntoView({ block: "nearest", inline: "nearest" });
    };
    const attributes = { class: genre ? "chip genre" : "chip", "data-key": genre, "aria-pressed": String(isChosen) };
    const name = text("name", genre ? genreName(genre) : t("all"));
    return tinted(button(attributes, pick, name, isChosen && genre !== "" && icon("close")), genre);
  };
  const draw = () => {
    const genres = state.genres.length > 0 ? ["", ...state.genres] : [];
    const [active, left] = [document.activeElement, others.scrollLeft];
    const hadFocus = active instanceof HTMLElement && element.contains(active);
    others.replaceChildren(...genres.filter((genre) => genre === "" || genre !== state.genre).map(chip));
    put(element, state.genre !== "" && chip(state.genre), others);
    others.scrollLeft = left;
    if (hadFocus) successorOf(active, element)?.focus({ preventScroll: true });
  };
  on(["genres", "filter"], draw);
  draw();
  return element;
}
