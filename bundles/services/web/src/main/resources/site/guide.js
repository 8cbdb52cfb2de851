// The guide page: the grid, and above it what the cursor is on.

import { button, h, icon, put, text } from "./dom.js";
import { date, day, times, title } from "./format.js";
import { Grid } from "./grid.js";
import {
  bar,
  favouritesChip,
  genreChips,
  logo,
  nameOf,
  noChannels,
  progressOf,
  remaining,
  tags,
  tinted,
} from "./parts.js";
import { now, on, state } from "./state.js";
import { t } from "./words.js";

/**
 * @param {import("./api.js").Service | undefined} service
 * @param {import("./tiles.js").Slot | import("./row.js").Span} at a programme, or a gap
 */
function spotlight(service, at) {
  const programme = "key" in at ? at : undefined;
  const span = times({ start: at.from, stop: at.to });
  const progress = programme && progressOf(programme);
  const facts = h(
    "p",
    { class: "facts" },
    progress !== undefined && h("span", { class: "tag live" }, t("onNow")),
    h("span", {}, progress === undefined ? `${day(at.from)}, ${span}` : span),
    progress !== undefined && bar(progress),
    programme && progress !== undefined && h("span", {}, remaining(programme)),
    ...(programme ? tags(programme) : []),
  );
  return tinted(
    h(
      "div",
      { class: "spot" },
      logo(service),
      h(
        "div",
        { class: "words" },
        text("overline", [service?.channel, nameOf(service)].filter(Boolean).join("  ·  ")),
        h("h2", { dir: "auto" }, programme ? title(programme) : t("nothingOn")),
        facts,
        text("summary", programme?.summary ?? ""),
      ),
    ),
    programme?.genres[0],
  );
}

/** Says so if the guide is not about the present. */
export function outOfDate() {
  const note = h("p", { class: "banner", hidden: "" });
  on(["status"], () => {
    const [time, { from = "", to = "" } = {}] = [now() ?? NaN, state.status];
    note.textContent =
      time >= Date.parse(to) ? t("over", date(to)) : time < Date.parse(from) ? t("early", date(from)) : "";
    note.hidden = note.textContent === "";
  });
  return note;
}

/** @returns {import("./parts.js").View} */
export function guideView() {
  const hero = h("div", { class: "hero" });
  let shown = "";
  const grid = new Grid((service, slot) => {
    const signature = JSON.stringify([
      service,
      slot,
      "key" in slot && progressOf(slot) !== undefined && remaining(slot),
    ]);
    if (signature !== shown) put(hero, spotlight(service, slot));
    shown = signature;
  });
  on(["audience"], () => {
    put(hero);
    shown = "";
  });
  const tools = h(
    "div",
    { class: "tools" },
    h(
      "div",
      { class: "days" },
      button({ class: "chip round", "aria-label": t("earlier") }, () => grid.jump(-1), icon("left")),
      button({ class: "chip" }, () => grid.goHome(), t("now")),
      button({ class: "chip round", "aria-label": t("later") }, () => grid.jump(1), icon("right")),
      favouritesChip(),
    ),
    genreChips(),
  );
  const content = h("div", { class: "fills", hidden: "" }, hero, tools, outOfDate(), grid.element);
  const empty = h("div", { class: "fills", hidden: "" });
  const element = h("section", { class: "view guide" }, content, empty);
  on(["guide"], () => {
    const wasEmpty = content.hidden || grid.element.hidden;
    content.hidden = state.byRef.size === 0;
    grid.element.hidden = state.services.length === 0;
    empty.hidden = !grid.element.hidden;
    content.classList.toggle("fills", empty.hidden);
    if (!empty.hidden) {
      put(empty, noChannels());
      put(hero);
      shown = "";
    } else if (wasEmpty && document.activeElement === document.body) {
      grid.element.focus();
    }
  });
  return { element, show: () => grid.layOut(), enter: () => grid.element.focus() };
}
