// All that the guide says of one programme. Addresses are shown, and never made links.

import { get, queryOf, url } from "./api.js";
import { h, put, text } from "./dom.js";
import { day, language, length, price, rate, times, title } from "./format.js";
import { bar, progressOf, remaining, station, tags, tinted } from "./parts.js";
import { openSheet, picture } from "./sheet.js";
import { state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */

/**
 * @param {string} heading
 * @param {Child[]} children
 */
function part(heading, ...children) {
  return children.some(Boolean) && h("div", { class: "part" }, h("h3", {}, heading), ...children);
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string[]} notes
 */
function item(name, value, ...notes) {
  return h(
    "div",
    { class: "item" },
    h("p", { class: "pair" }, text("name", name), text("value", value)),
    ...notes.filter(Boolean).map((note) => text("note", note)),
  );
}

/** @param {import("./api.js").Offer} offer */
function offerItem(offer) {
  const [first = t("onRequest"), ...others] = offer.prices.map(price);
  return item(
    offer.name,
    first,
    [...offer.promotions, ...others, ...offer.sellers].join("  ·  "),
    offer.status === "available" ? "" : t("unavailable"),
  );
}

/** @param {import("./api.js").Tuning} tuning */
function tuningItem(tuning) {
  const networks = tuning.networks.map((name) =>
    name === "unicast" ? "Internet" : name.endsWith("broadcast") ? t("broadcast") : name.toUpperCase(),
  );
  const traits = [
    tuning.bsids ? `BSID ${tuning.bsids.join("+")} / ${tuning.serviceId}` : "",
    tuning.transportStreamId === undefined
      ? ""
      : [tuning.originalNetworkId, tuning.transportStreamId, tuning.serviceId].filter(Number.isFinite).join(" / "),
    tuning.frequency ? `${tuning.frequency / 1e6} MHz` : "",
    ...tuning.languages.map(language),
    tuning.kbps ? rate(1000 * tuning.kbps) : "",
    tuning.scrambled ? t("scrambled") : "",
  ];
  const streams = tuning.streams.map((stream) =>
    [stream.codecs.join(", ") || (tuning.bsids ? stream.protocol : stream.media), stream.address]
      .filter(Boolean)
      .join("  "),
  );
  return item(
    networks.join(", ") || t("broadcast"),
    traits.filter(Boolean).join("  ·  "),
    ...streams,
    ...tuning.urls,
    tuning.keySystems.join(", "),
  );
}

/**
 * @param {import("./api.js").Programme} programme
 * @param {import("./api.js").Details} [details]
 */
function body(programme, details) {
  const service = state.byRef.get(programme.service);
  const progress = progressOf(programme);
  const episode = [details?.episode, details?.episodeTitle].filter(Boolean).join("  ·  ");
  const channel = service?.channel;
  return [
    station(service),
    details?.hasPicture && picture(url("picture", queryOf(programme))),
    h("h2", { dir: "auto" }, title(programme)),
    episode !== "" && text("episode", episode),
    h(
      "p",
      { class: "facts" },
      progress !== undefined && h("span", { class: "tag live" }, t("onNow")),
      h("span", {}, `${day(programme.start)}, ${times(programme)}`),
      progress !== undefined && bar(progress),
      h(
        "span",
        {},
        progress === undefined
          ? length(Date.parse(programme.stop) - Date.parse(programme.start))
          : remaining(programme),
      ),
      ...tags({ ...programme, rating: undefined }),
    ),
    h("p", { class: "description", dir: "auto" }, details?.description ?? programme.summary),
    details?.barredBy.includes("area") && h("p", { class: "banner" }, t("notHere")),
    details &&
      h(
        "div",
        { class: "parts" },
        part(
          t("ratings"),
          details.ratings.length > 0 &&
            h("p", { class: "facts" }, ...details.ratings.map((rating) => text("tag large", rating))),
        ),
        part(t("terms"), ...details.terms.map((terms) => h("p", { dir: "auto" }, terms))),
        part(t("prices"), details.free && item(t("free"), ""), ...details.offers.map(offerItem)),
        part(
          t("tune"),
          channel !== undefined && item(t("channel", channel), ""),
          ...details.tunings.map(tuningItem),
          channel === undefined && details.tunings.length === 0 && h("p", {}, t("noTuning")),
        ),
      ),
  ];
}

/**
 * Opens at once with what the list knew, and adds the rest when it comes.
 * @param {import("./api.js").Programme} programme
 */
export async function showDetails(programme) {
  const content = tinted(h("div", { class: "content" }, ...body(programme)), programme.genres[0]);
  openSheet(title(programme), content);
  /** @type {import("./api.js").Details | undefined} */
  const details = await get("programme", queryOf(programme)).catch(() => undefined);
  if (details) put(content, ...body(details, details));
}
