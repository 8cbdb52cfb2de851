// All that the guide says of one programme. Addresses are shown, and never made links.

import { get, getAll, paced, queryOf, url } from "./api.js";
import { indexOf } from "./bookmark.js";
import { programmeCard } from "./card.js";
import { button, h, icon, put, text } from "./dom.js";
import { creditLines, episodeLine, episodeTags } from "./episode.js";
import { day, language, length, price, rate, time, times, title } from "./format.js";
import { bar, progressOf, remaining, station, tags, tinted, toggle } from "./parts.js";
import { unlock } from "./pin.js";
import { openSheet, picture, whileOpen } from "./sheet.js";
import { audience, now, on, state } from "./state.js";
import { toggleFavourite, toggleReminder } from "./viewer.js";
import { t } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./api.js").Programme} Programme */
/** @typedef {import("./api.js").Details} Details */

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
 * What a viewer needs to know to watch it. Addresses and codecs are one step further.
 * @param {Details} details
 * @param {string | undefined} channel
 */
function tuningPart({ tunings }, channel) {
  const traits = [
    ...new Set(tunings.flatMap((tuning) => tuning.languages.map(language))),
    tunings.length > 0 && tunings.every((tuning) => tuning.scrambled) && t("scrambled"),
  ].filter(Boolean);
  const showTechnical = () =>
    openSheet(t("technical"), h("div", { class: "content" }, h("h2", {}, t("technical")), ...tunings.map(tuningItem)));
  return part(
    t("tune"),
    (channel !== undefined || traits.length > 0) &&
      item(channel === undefined ? "" : t("channel", channel), traits.join("  ·  ")),
    tunings.length > 0 && button({ class: "chip", "data-key": "technical" }, showTechnical, t("technical")),
    channel === undefined && tunings.length === 0 && h("p", {}, t("noTuning")),
  );
}

/**
 * What the viewer can do with a programme.
 * @param {import("./api.js").Service | undefined} service
 * @param {Details} details
 */
function actions(service, details) {
  const chip = (/** @type {string} */ key) => ({ class: "chip", "data-key": key });
  const { barred, reminder, seriesReminder } = details;
  const mayRemind = state.viewer && !barred;
  return h(
    "div",
    { class: "choices" },
    barred && button(chip("unlock"), unlock, icon("lock"), t("unlock")),
    mayRemind &&
      Date.parse(details.start) > (now() ?? -Infinity) &&
      toggle(
        chip("remind"),
        reminder !== undefined,
        () => toggleReminder(reminder, "programme", details),
        icon("reminders"),
        t("remindMe"),
      ),
    mayRemind &&
      toggle(
        chip("series"),
        seriesReminder !== undefined,
        () => toggleReminder(seriesReminder, "series", details),
        icon("series"),
        t("remindOfSeries"),
      ),
    state.viewer &&
      service &&
      toggle(
        chip("favourite"),
        service.favourite === true,
        () => toggleFavourite(service),
        icon("star", "fills-in"),
        t("favouriteChannel"),
      ),
  );
}

/**
 * @param {Programme} programme
 * @param {import("./api.js").Showings} showings
 */
function showingChips(programme, { items, nextEpisode: next }) {
  const chip = (/** @type {string} */ key, /** @type {string} */ words, /** @type {() => void} */ action) =>
    button({ class: "chip", "data-key": key }, action, words);
  return h(
    "div",
    { class: "choices" },
    items.length > 0 &&
      chip("showings", t("otherShowings", String(items.length)), () => showProgrammes(title(programme), items)),
    next && chip("next", t("nextEpisode", `${day(next.start)}, ${time(next.start)}`), () => showDetails(next)),
  );
}

/**
 * @param {import("./api.js").Service | undefined} service
 * @param {Programme} programme
 * @param {Details | undefined} details
 * @param {import("./api.js").Showings | undefined} showings
 * @param {boolean} isWithdrawn
 */
function body(service, programme, details, showings, isWithdrawn) {
  const progress = isWithdrawn ? undefined : progressOf(programme);
  return [
    station(service),
    details?.hasPicture && picture(url("picture", queryOf(programme))),
    h("h2", { dir: "auto" }, title(programme)),
    details && episodeLine(details),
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
      ...(details ? episodeTags(details) : []),
    ),
    isWithdrawn && h("p", { class: "banner", role: "status" }, t("withdrawn")),
    details && actions(service, details),
    h(
      "p",
      { class: "description", dir: "auto" },
      programme.barred ? t("lockedHint") : (details?.description ?? programme.summary),
    ),
    details && !details.barred && showings && showingChips(programme, showings),
    details?.barredBy.includes("area") && h("p", { class: "banner" }, t("notHere")),
    details &&
      h(
        "div",
        { class: "parts" },
        part(t("credits"), ...creditLines(details)),
        part(
          t("ratings"),
          details.ratings.length > 0 &&
            h("p", { class: "facts" }, ...details.ratings.map((rating) => text("tag large", rating))),
        ),
        part(t("terms"), ...details.terms.map((terms) => h("p", { dir: "auto" }, terms))),
        part(t("prices"), details.free && item(t("free"), ""), ...details.offers.map(offerItem)),
        !details.barred && tuningPart(details, service?.channel),
      ),
  ];
}

/**
 * The programme as the guide has it now, if it does. Its id and its service's may have changed, or have passed to others.
 * @param {import("./api.js").Service | undefined} service
 * @param {Programme} programme
 * @param {boolean} hasOtherTexts whether the languages or the age limit have changed since
 */
async function findAgain(service, programme, hasOtherTexts) {
  const services = [...state.byRef.values()];
  /** @type {import("./api.js").Service | undefined} */
  const listed = service && services[indexOf(service, services)];
  if (!listed) return undefined;
  const to = new Date(Date.parse(programme.start) + 1000).toISOString();
  /** @type {import("./api.js").Page<Programme>} */
  const { items } = await getAll("programmes", { service: listed.ref, from: programme.start, to });
  const onTime = items.filter((one) => one.start === programme.start);
  const hasId = (/** @type {Programme} */ one) => one.content === programme.content;
  const namesakes = onTime.filter((one) => one.title === programme.title);
  const mayBeRetitled = hasOtherTexts || listed.name === service?.name;
  return namesakes.find(hasId) ?? namesakes[0] ?? (mayBeRetitled ? onTime.find(hasId) : undefined);
}

/**
 * Opens at once with what the list knew, adds the rest when it comes, and follows the guide while it is open.
 * @param {Programme} opened
 */
export function showDetails(opened) {
  let [programme, service] = [opened, state.byRef.get(opened.service)];
  /** @type {Details | undefined} */
  let details;
  /** @type {import("./api.js").Showings | undefined} */
  let showings;
  let [drawn, showingsOf, isWithdrawn] = ["", "", false];
  const content = tinted(h("div", { class: "content" }), opened.genres[0]);
  const draw = () => {
    const left = progressOf(programme) !== undefined && remaining(programme);
    const signature = JSON.stringify([service, programme, details, showings, isWithdrawn, left]);
    if (signature !== drawn) put(content, ...body(service, programme, details, showings, isWithdrawn));
    drawn = signature;
  };
  draw();
  const sheet = openSheet(title(opened), content);
  // That question looks through the whole guide, so it is not asked again with each change.
  const refreshShowings = paced(async () => {
    const question = JSON.stringify([queryOf(programme), audience()]);
    if (!sheet.open || !details || details.barred || question === showingsOf) return;
    showings = await get("showings", { ...queryOf(programme), limit: 50 });
    showingsOf = question;
    draw();
  });
  const ask = (/** @type {Programme} */ one) => /** @type {Promise<Details>} */ (get("programme", queryOf(one)));
  // What was opened is looked for each time, since a guide that is half updated can show another in its place.
  let sought = { service, programme, audience: audience() };
  let isFirst = true;
  const refresh = paced(async () => {
    if (!sheet.open) return;
    const asked = audience();
    const hasOtherTexts = asked !== sought.audience;
    const known = isFirst ? await ask(programme).catch(() => undefined) : undefined;
    isFirst = false;
    const found = known ?? (await findAgain(sought.service, sought.programme, hasOtherTexts));
    details = known ?? (found && (await ask(found)));
    isWithdrawn = !details;
    // The receiver can no longer say whether a withdrawn one is barred.
    if (!details && hasOtherTexts) return sheet.close();
    [programme, service] = details ? [details, state.byRef.get(details.service)] : [sought.programme, sought.service];
    if (hasOtherTexts || !sought.service) sought = { service, programme, audience: asked };
    sheet.setAttribute("aria-label", title(programme));
    draw();
    refreshShowings();
  }, 100);
  on(["guide", "tick"], refresh, whileOpen(sheet));
  refresh();
}

/**
 * Lets the viewer choose one of several programmes.
 * @param {string} heading
 * @param {Programme[]} programmes
 */
export function showProgrammes(heading, programmes) {
  const cards = programmes.map((one) => programmeCard(one, showDetails));
  const sheet = openSheet(heading, h("div", { class: "content cards" }, h("h2", { dir: "auto" }, heading), ...cards));
  on(["audience"], () => sheet.close(), whileOpen(sheet));
  cards[0]?.focus();
}
