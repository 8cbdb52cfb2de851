// A keyboard on the screen, for those who have only a remote control, in the scripts of the guide's titles.

import { get, paced } from "./api.js";
import { button, h, icon, put } from "./dom.js";
import { home, state, tell } from "./state.js";
import { t } from "./words.js";

/**
 * @param {number} first
 * @param {number} last
 */
const range = (first, last) => String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

/** @type {Record<string, string>} Whole alphabets. Any other script has the letters that the titles have. */
const ALPHABETS = {
  latin: range(0x61, 0x7a),
  greek: range(0x3b1, 0x3c9),
  cyrillic: range(0x430, 0x44f),
  hebrew: range(0x5d0, 0x5ea),
  arabic: range(0x627, 0x63a) + range(0x641, 0x64a),
  hiragana: `${range(0x3041, 0x3093)}ー`,
};

/** Asks which scripts and languages the guide has. */
export const refreshScripts = paced(async () => {
  state.scripts = await get("scripts", { from: new Date(home()).toISOString() });
  tell("scripts");
}, 2000);

/** The commonest first. Latin is always among them. */
function layouts() {
  const used = state.scripts.items;
  return [...used, ...(used.some((one) => one.script === "latin") ? [] : [{ script: "latin", letters: "" }])].map(
    ({ script, letters }) => ({ script, letters: [...new Set((ALPHABETS[script] ?? "") + letters)] }),
  );
}

export class Keyboard {
  #letters = h("div", { class: "keys scrolls" });
  #switch = button({ class: "script" }, () => {
    this.#script = this.#next().script;
    this.draw();
    this.#letters.scrollTop = 0;
  });
  #script = "";
  #drawn = "";
  #edit;
  #isForName;
  element;

  /**
   * @param {HTMLInputElement} input gets an input event for each key
   * @param {boolean} isForName whether each word starts with a capital
   */
  constructor(input, isForName = false) {
    this.#isForName = isForName;
    this.#edit = (/** @type {(value: string) => string} */ change) => () => {
      const value = change(input.value);
      if (value.length <= input.maxLength) input.value = value;
      input.dispatchEvent(new Event("input"));
    };
    const space = this.#edit((value) => `${value} `);
    const erase = this.#edit((value) => [...value].slice(0, -1).join(""));
    this.element = h(
      "div",
      { class: "keyboard", role: "group", "aria-label": t("keyboard") },
      this.#letters,
      h(
        "div",
        { class: "keys last" },
        this.#switch,
        button({ "aria-label": t("space") }, space, icon("space")),
        button({ "aria-label": t("erase") }, erase, icon("erase")),
      ),
    );
    this.draw();
  }

  #next(step = 1) {
    const all = layouts();
    const index = all.findIndex((one) => one.script === this.#script);
    return all[(Math.max(0, index) + step) % all.length];
  }

  draw() {
    const sample = this.#next().letters.slice(0, 3).join("");
    this.#switch.hidden = layouts().length < 2;
    this.#switch.textContent = sample;
    this.#switch.setAttribute("aria-label", t("otherLetters", sample));
    const letters = [...this.#next(0).letters, ..."1234567890"];
    if (letters.join() === this.#drawn) return;
    this.#drawn = letters.join();
    const key = (/** @type {string} */ letter) =>
      button(
        { "data-key": letter },
        this.#edit((value) => {
          this.#script = this.#next(0).script;
          return value + (this.#isForName && /(^| )$/.test(value) ? letter.toUpperCase() : letter);
        }),
        /\p{Mark}/u.test(letter) ? `◌${letter}` : letter,
      );
    put(this.#letters, ...letters.map(key));
  }
}
