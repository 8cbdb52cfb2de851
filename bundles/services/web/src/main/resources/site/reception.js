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

/** The seconds that count as now, and those without a packet that count as silence. */
const RECENT = 10;
const SILENT = 5;
const WEAK = 0.02;

/**
 * What reception is like now. A recording has no now, so all that is kept of it counts.
 * @param {Reception} data
 */
function signalOf({ history, secondsSincePacket: silence }) {
  const recorded = state.status?.clock === "recording";
  const recent = (/** @type {number[]} */ values) => (recorded ? values : values.slice(-RECENT));
  const silent = !recorded && (silence === undefined || silence >= SILENT);
  const [bits, judged] = [recent(history.bits), sum(recent(history.judged))];
  const loss = silent || judged === 0 ? undefined : sum(recent(history.lost)) / judged;
  const weak = !recorded && loss !== undefined && loss >= WEAK;
  return {
    recorded,
    silent,
    loss,
    bitsPerSecond: silent || bits.length === 0 ? undefined : sum(bits) / bits.length,
    repaired: silent ? undefined : sum(recent(history.repaired)),
    fault: silent ? t("noSignal") : weak ? t("weak", percent(Math.round(100 * loss) / 100)) : "",
  };
}

/** @typedef {ReturnType<typeof signalOf>} Signal */

const known = (/** @type {number | undefined} */ value, /** @type {(value: number) => string} */ format) =>
  value === undefined ? "–" : format(value);

/**
 * @param {Reception} data
 * @param {Signal} signal
 */
function summary({ complete, declared, missing, release, secondsSincePacket: silence, sessions }, signal) {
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
  const packets = sum(sessions.map((one) => one.packets));
  const heard = !signal.silent
    ? `${t("sessions")}: ${number(sessions.length)}  ·  ${t("packets")}: ${number(packets)}`
    : silence === undefined
      ? t("noSessions")
      : t("silent", silence < 120 ? amount(silence, "second") : length(1000 * silence));
  return [
    panel(
      "guide",
      "",
      figure(complete ? t("complete") : percent(Math.floor(1000 * share) / 1000)),
      bar(share),
      text("note", t("fragments", `${number(declared - missing)} / ${number(declared)}`)),
    ),
    panel("reception", "", figure(signal.recorded ? t("recording") : signal.fault || t("onAir")), text("note", heard)),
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

/**
 * @param {Reception["history"]} history
 * @param {Signal} signal
 */
function charts({ bits, lost, judged, repaired }, signal) {
  const seconds = bits.length;
  const tried = buckets(judged);
  const perSecond = (/** @type {number} */ value) => `${number(value)}/s`;
  return [
    panel(
      "bitRate",
      "rate",
      figure(known(signal.bitsPerSecond, rate)),
      chart(t("bitRate"), buckets(bits), seconds, 10_000, rate),
    ),
    panel(
      "loss",
      "loss",
      figure(known(signal.loss, percent)),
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
      figure(known(signal.repaired, (count) => t("symbols", number(count)))),
      chart(t("repair"), buckets(repaired), seconds, 5, perSecond),
    ),
  ];
}

/**
 * @param {import("./api.js").Session[]} sessions
 * @param {Signal} signal
 */
function table(sessions, signal) {
  if (sessions.length === 0) return text("note", t("noSessions"));
  const heads = [
    t("address"),
    "TSI",
    t("meanRate"),
    t("meanLoss"),
    t("repair"),
    t("objects"),
    t("incomplete"),
    t("period"),
  ];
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
            known(signal.silent ? undefined : one.bitsPerSecond, rate),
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
function findingItem({ severity, code, count, place, detail, holds, clause, advice }) {
  const ended = !holds && (severity === "error" || code === "receiver.no-packets" || code === "guide.not-announced");
  return h(
    "div",
    { class: "item" },
    h(
      "p",
      { class: "headline" },
      h("span", { class: `tag ${ended ? "note" : severity}` }, t(ended ? "cleared" : severity)),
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
    const signal = signalOf(data);
    put(
      panels,
      ...summary(data, signal),
      ...charts(data.history, signal),
      panel("sessions", "across", table(data.sessions, signal)),
      panel(
        "findings",
        "across",
        ...data.findings.map(findingItem),
        data.findings.length === 0 && text("note", signal.fault || t("noFindings")),
      ),
    );
    refresh();
  }, 1000);
  const enter = () => {
    if (panels.firstElementChild instanceof HTMLElement) panels.firstElementChild.focus();
  };
  return { element: h("section", { class: "view" }, panels), show: refresh, enter };
}
