// A programme as an entry of a list.

import { button, h, text } from "./dom.js";
import { day, times } from "./format.js";
import { logo, nameOf, progressOf, tags, tinted, titleOf } from "./parts.js";
import { state } from "./state.js";
import { t } from "./words.js";

/**
 * @param {import("./api.js").Programme} programme
 * @param {(programme: import("./api.js").Programme) => void} open
 */
export function programmeCard(programme, open) {
  const service = state.byRef.get(programme.service);
  const key = `${programme.service} ${programme.start} ${programme.content}`;
  return tinted(
    button(
      { class: "card result", "data-key": key, "data-alias": `${nameOf(service)} ${programme.start}` },
      () => open(programme),
      logo(service),
      h(
        "span",
        { class: "words" },
        h(
          "span",
          { class: "headline" },
          titleOf(programme),
          progressOf(programme) !== undefined && h("span", { class: "tag live" }, t("onNow")),
          ...tags(programme),
        ),
        h(
          "span",
          { class: "facts" },
          h("span", {}, `${day(programme.start)}, ${times(programme)}`),
          text("source", nameOf(service)),
        ),
        text("summary", programme.summary),
      ),
    ),
    programme.genres[0],
  );
}
