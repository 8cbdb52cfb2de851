// The engineer's page: what arrives, how well, and what is wrong.

import { get, paced } from "./api.js";
import { buckets, chart } from "./chart.js";
import { h, put, text } from "./dom.js";
import { amount, length, number, percent, rate } from "./format.js";
import { bar } from "./parts.js";
import { state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Reception} Reception */
/** @typedef {import("./dom.js").Child} Child */

const sum = (/** @type {number[]} */ values) => values.reduce((all, one) => all + one, 0);

/**
 * @param {import("./words.js").Word} word
 * @param {string} className
 * @param {Child[]} children
 */
function panel(word, className, ...children) {
  return h(
    "div",
    { class: `panel ${className}`, role: "group", tabindex: "0", "data-key": word, "aria-label": t(word) },
    h("h2", {}, t(word)),
    ...children,
  );
}

const figure = (/** @type {string} */ value) => h("p", { class: "figure" }, value);

/** @param {Reception} data */
function summary({ complete, declared, missing, release, secondsSincePacket: silence, sessions }) {
  const candidate = String(release.candidate ?? "");
  const steps = {
    off: t("off"),
    idle: t("idle"),
    downloading: t("downloading", candidate),
    staged: t("staged", candidate),
    "on-trial": t("trial"),
  };
  const step = Object.entries(steps).find(([name]) => name === (release.state ?? "off"))?.[1];
  const share = declared > 0 ? (declared - missing) / declared : 0;
  const heard =
    state.status?.clock === "recording"
      ? t("recording")
      : silence === undefined
        ? "–"
        : silence < 5
          ? t("onAir")
          : t("silent", silence < 120 ? amount(silence, "second") : length(1000 * silence));
  return [
    panel(
      "guide",
      "",
      figure(complete ? t("complete") : percent(Math.floor(1000 * share) / 1000)),
      bar(share),
      text("note", t("fragments", `${number(declared - missing)} / ${number(declared)}`)),
    ),
    panel(
      "reception",
      "",
      figure(heard),
      text(
        "note",
        `${t("sessions")}: ${number(sessions.length)}  ·  ${t("packets")}: ${number(sum(sessions.map((one) => one.packets)))}`,
      ),
    ),
    panel(
      "release",
      "",
      figure(release.number ? String(release.number) : release.version),
      text(
        "note",
        [release.number ? release.version : "", step, release.state !== "off" && release.detail]
          .filter(Boolean)
          .join("  ·  "),
      ),
    ),
  ];
}

/** @param {Reception["history"]} history */
function charts({ bits, lost, judged, repaired }) {
  const seconds = bits.length;
  const tried = buckets(judged);
  const perSecond = (/** @type {number} */ value) => `${number(value)}/s`;
  return [
    panel(
      "bitRate",
      "rate",
      figure(seconds > 0 ? rate(sum(bits) / seconds) : "–"),
      chart(t("bitRate"), buckets(bits), seconds, 10_000, rate),
    ),
    panel(
      "loss",
      "loss",
      figure(sum(judged) > 0 ? percent(sum(lost) / sum(judged)) : "–"),
      chart(
        t("loss"),
        buckets(lost).map((some, i) => (tried[i] > 0 ? some / tried[i] : 0)),
        seconds,
        0.05,
        percent,
      ),
    ),
    panel(
      "repair",
      "repair",
      figure(t("symbols", number(sum(repaired)))),
      chart(t("repair"), buckets(repaired), seconds, 5, perSecond),
    ),
  ];
}

/** @param {import("./api.js").Session[]} sessions */
function table(sessions) {
  if (sessions.length === 0) return text("note", t("noSessions"));
  const known = (/** @type {number | undefined} */ value, /** @type {(value: number) => string} */ format) =>
    value === undefined ? "–" : format(value);
  const heads = [t("address"), "TSI", t("bitRate"), t("loss"), t("repair"), t("objects"), t("incomplete"), t("period")];
  return h(
    "table",
    {},
    h("thead", {}, h("tr", {}, ...heads.map((head) => h("th", { scope: "col" }, head)))),
    h(
      "tbody",
      {},
      ...sessions.map((one) =>
        h(
          "tr",
          {},
          ...[
            `${one.address.replace("udp://", "")} · ${one.protocol}`,
            String(one.tsi),
            known(one.bitsPerSecond, rate),
            known(one.loss, percent),
            number(one.repairedSymbols),
            number(one.objects),
            number(one.incomplete),
            known(one.periodSeconds, (seconds) => amount(seconds, "second")),
          ].map((value) => h("td", {}, value)),
        ),
      ),
    ),
  );
}

/** @param {import("./api.js").Finding} finding */
function findingItem({ severity, code, count, place, detail, clause, advice }) {
  return h(
    "div",
    { class: "item" },
    h(
      "p",
      { class: "headline" },
      h("span", { class: `tag ${severity}` }, t(severity)),
      text("title", code),
      text("note", [`${number(count)}×`, clause].filter(Boolean).join("  ·  ")),
    ),
    h("p", { lang: "en" }, text("note", `${place}: ${detail}`), advice),
  );
}

/** @returns {import("./parts.js").View} */
export function receptionView() {
  const panels = h("div", { class: "panels scrolls" });
  const refresh = paced(async () => {
    if (!panels.offsetParent) return;
    /** @type {Reception} */
    const data = await get("reception");
    put(
      panels,
      ...summary(data),
      ...charts(data.history),
      panel("sessions", "across", table(data.sessions)),
      panel(
        "findings",
        "across",
        ...data.findings.map(findingItem),
        data.findings.length === 0 && text("note", t("noFindings")),
      ),
    );
    refresh();
  }, 1000);
  const enter = () => {
    if (panels.firstElementChild instanceof HTMLElement) panels.firstElementChild.focus();
  };
  return { element: h("section", { class: "view" }, panels), show: refresh, enter };
}
