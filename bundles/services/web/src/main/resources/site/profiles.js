// The settings of the profiles: their names, their languages, and the parental lock.

import { button, h, icon, text } from "./dom.js";
import { language } from "./format.js";
import { Keyboard } from "./keyboard.js";
import { profileName, toggle } from "./parts.js";
import { chooseNewPin, unlock } from "./pin.js";
import { openSheet } from "./sheet.js";
import { state } from "./state.js";
import { keep } from "./viewer.js";
import { isTag, PAGE_LANGUAGES, t } from "./words.js";

/** @typedef {import("./api.js").Viewer} Viewer */
/** @typedef {import("./api.js").Profile} Profile */

const AGES = [0, 6, 10, 12, 14, 16, 18];
const MOST_LANGUAGES = 8;

/**
 * @param {import("./words.js").Word} word
 * @param {() => void} action
 */
const chip = (word, action) => button({ class: "chip", "data-key": word }, action, t(word));

/** @param {import("./dom.js").Child[]} children */
const choices = (...children) => h("div", { class: "choices" }, ...children);

/**
 * @param {string} heading
 * @param {string} path takes the name
 */
function askForName(heading, path, name = "") {
  const input = h("input", { maxlength: "40", autocomplete: "off", dir: "auto", "aria-label": t("name") });
  input.value = name;
  let isBusy = false;
  const save = async () => {
    if (isBusy || input.value.trim() === "") return;
    isBusy = true;
    if (await keep("POST", path, { name: input.value.trim() })) sheet.close();
    isBusy = false;
  };
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    save();
  });
  const keyboard = new Keyboard(input, true);
  const sheet = openSheet(
    heading,
    h(
      "div",
      { class: "content naming" },
      keyboard.element,
      h("div", { class: "words" }, h("h2", {}, heading), h("label", { class: "field" }, input), chip("save", save)),
    ),
  );
  input.focus();
}

/** @param {Viewer} viewer */
export function profileSettings({ profile: current, profiles }) {
  const remove = (/** @type {Profile} */ profile) => {
    const confirm = () => {
      sheet.close();
      keep("DELETE", "profiles", { id: profile.id });
    };
    const heading = `${t("remove")}: ${profileName(profile)}`;
    const warning = h("p", { class: "description" }, t("removeProfileHint"));
    const sheet = openSheet(
      heading,
      h("div", { class: "content" }, h("h2", {}, heading), warning, chip("remove", confirm)),
    );
  };
  const row = (/** @type {Profile} */ profile) => {
    const { id, ageLimit } = profile;
    const isCurrent = id === current.id;
    return h(
      "div",
      { class: "entry-row" },
      button(
        { class: "card result", "data-key": id, "aria-current": String(isCurrent) },
        () => isCurrent || keep("POST", "viewer/profile", { id }),
        icon("settings"),
        text("title", profileName(profile)),
        isCurrent && h("span", { class: "tag live" }, t("inUse")),
        ageLimit !== undefined && h("span", { class: "tag" }, t("upToAge", String(ageLimit))),
      ),
      isCurrent
        ? chip("rename", () => askForName(t("rename"), "viewer/name", profile.name))
        : button(
            {
              class: "chip round",
              "data-key": `remove ${id}`,
              "aria-label": `${t("remove")}: ${profileName(profile)}`,
            },
            () => remove(profile),
            icon("bin"),
          ),
    );
  };
  return [
    h("p", { class: "note" }, t("profilesHint")),
    ...profiles.map(row),
    choices(chip("newProfile", () => askForName(t("newProfile"), "profiles"))),
  ];
}

/** @param {Viewer} viewer */
export function languageSettings({ profile: { languages: chosen = [] } }) {
  const offered = [...state.scripts.languages, ...PAGE_LANGUAGES]
    .filter(isTag)
    .map((tag) => new Intl.Locale(tag).language)
    .filter(Boolean);
  const change = (/** @type {string} */ tag) => () => {
    const before = state.viewer?.profile.languages ?? [];
    const after = before.includes(tag) ? before.filter((one) => one !== tag) : [...before, tag];
    return { languages: after.slice(0, MOST_LANGUAGES).join() };
  };
  const one = (/** @type {string} */ tag) =>
    toggle(
      { class: "chip", "data-key": tag },
      chosen.includes(tag),
      () => keep("POST", "viewer/languages", change(tag)),
      chosen.includes(tag) ? `${chosen.indexOf(tag) + 1}. ${language(tag)}` : language(tag),
    );
  return [h("p", { class: "note" }, t("languagesHint")), choices(...[...new Set([...offered, ...chosen])].map(one))];
}

/** @param {Viewer} viewer */
export function lockSettings({ profiles, hasPin, unlocked }) {
  const setPin = async () => {
    const pin = (!hasPin || unlocked || (await unlock())) && (await chooseNewPin());
    if (pin) keep("POST", "lock/pin", {}, { pin });
  };
  if (!hasPin) return [h("p", { class: "note" }, t("lockHint")), choices(chip("setPin", setPin))];
  const limits = (/** @type {Profile} */ profile) => {
    const { id, ageLimit } = profile;
    const ages = [...new Set([...AGES, ageLimit ?? 0])].sort((one, other) => one - other);
    const one = (/** @type {number | undefined} */ age) =>
      toggle(
        { class: age === undefined ? "chip" : "chip round", "data-key": `${id} ${age}` },
        age === ageLimit,
        () => keep("POST", "lock/limit", { profile: id, age: age ?? "" }),
        age === undefined ? t("noLimit") : String(age),
      );
    const heading = t("limitOf", profileName(profile));
    return h(
      "div",
      { class: "part", role: "group", "aria-label": heading },
      h("h2", {}, heading),
      choices(...[undefined, ...ages].map(one)),
    );
  };
  return [
    choices(
      button(
        { class: "chip", "data-key": "lock" },
        unlocked ? () => keep("DELETE", "lock/unlock") : unlock,
        icon("lock"),
        t(unlocked ? "lockNow" : "unlock"),
      ),
      chip("changePin", setPin),
      chip("removePin", () => keep("POST", "lock/pin", {}, { pin: "" })),
    ),
    h("p", { class: "note" }, t(unlocked ? "unlockedHint" : "lockHint")),
    ...profiles.map(limits),
  ];
}
