// The page on which a viewer makes the guide their own.

import { channelSettings, hiddenSettings } from "./channels.js";
import { h, put } from "./dom.js";
import { refreshScripts } from "./keyboard.js";
import { toggle } from "./parts.js";
import { languageSettings, lockSettings, profileSettings } from "./profiles.js";
import { on, state } from "./state.js";
import { t } from "./words.js";

const SECTIONS = /** @type {const} */ ([
  ["profiles", profileSettings],
  ["channels", channelSettings],
  ["hidden", hiddenSettings],
  ["languages", languageSettings],
  ["parentalLock", lockSettings],
]);

/** @returns {import("./parts.js").View} */
export function settingsView() {
  const tabs = h("div", { class: "chips" });
  const list = h("div", { class: "list scrolls" });
  const element = h("section", { class: "view settings" }, h("div", { class: "tools" }, tabs), list);
  /** @type {(typeof SECTIONS)[number]} */
  let section = SECTIONS[0];
  let drawn = "";
  const draw = () => {
    const { viewer, byRef, scripts } = state;
    if (element.hidden || !viewer) return;
    const signature = JSON.stringify([section[0], viewer, [...byRef.values()], scripts.languages]);
    if (signature === drawn) return;
    drawn = signature;
    const tab = (/** @type {typeof section} */ one) => {
      const pick = () => {
        section = one;
        draw();
        list.scrollTop = 0;
      };
      return toggle({ class: "chip", "data-key": one[0] }, one === section, pick, t(one[0]));
    };
    put(tabs, ...SECTIONS.map(tab));
    put(list, ...section[1](viewer));
    if (state.status) refreshScripts();
  };
  on(["guide", "scripts"], draw);
  const enter = () => /** @type {HTMLElement | null} */ (tabs.querySelector("[aria-pressed='true']"))?.focus();
  return { element, show: draw, enter };
}
