// Times, numbers and prices, in the viewer's language and time zone.

import { languages, locale, t } from "./words.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const HALF_HOUR = 30 * MINUTE;
export const DAY = 24 * HOUR;

function askedZone() {
  try {
    const asked = new URLSearchParams(location.search).get("tz") ?? undefined;
    return new Intl.DateTimeFormat("en", { timeZone: asked }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

const timeZone = askedZone();
const clock = new Intl.DateTimeFormat(languages, { timeZone, timeStyle: "short" });
const shortDay = new Intl.DateTimeFormat(languages, { timeZone, weekday: "short", day: "numeric", month: "short" });
const longDay = new Intl.DateTimeFormat(languages, { timeZone, dateStyle: "long" });
const minuteOfHour = new Intl.DateTimeFormat("en", { timeZone, minute: "numeric" });

const wallClock = new Intl.DateTimeFormat("en", { timeZone, hour: "numeric", minute: "numeric", hourCycle: "h23" });

/** @param {number | string} when */
export const time = (when) => clock.format(new Date(when));

/** @param {number | string} when */
export const day = (when) => shortDay.format(new Date(when));

/** @param {number | string} when */
export const date = (when) => longDay.format(new Date(when));

/** @param {{start: string | number, stop: string | number}} programme */
export const times = (programme) => `${time(programme.start)} – ${time(programme.stop)}`;

/** @param {{title: string, barred?: boolean}} programme */
export const title = (programme) => (programme.barred ? t("locked") : programme.title || t("untitled"));

/**
 * The local half hour at or before a time. Some zones are a quarter of an hour off UTC's.
 * @param {number} when
 */
export function halfHour(when) {
  return Math.floor(when / MINUTE) * MINUTE - (Number(minuteOfHour.format(when)) % 30) * MINUTE;
}

/**
 * The same time on the clock, so many days later. One that the clocks skip is an hour off.
 * @param {number} when
 * @param {number} days
 */
export function daysLater(when, days) {
  const sinceMidnight = (/** @type {number} */ instant) => {
    const [hours, minutes] = wallClock.format(instant).split(":").map(Number);
    return hours * HOUR + minutes * MINUTE;
  };
  const guess = when + days * DAY;
  return guess - (((sinceMidnight(guess) - sinceMidnight(when) + 1.5 * DAY) % DAY) - DAY / 2);
}

/**
 * @param {number} value
 * @param {Intl.NumberFormatOptions} options
 */
export function number(value, options = {}) {
  return value.toLocaleString(languages, { maximumFractionDigits: 1, ...options });
}

/**
 * @param {number} value
 * @param {string} unit
 */
export const amount = (value, unit) => number(value, { style: "unit", unit });

/** @param {number} share */
export const percent = (share) => number(share, { style: "percent" });

/** @param {number} bits in a second */
export const rate = (bits) =>
  bits >= 1e6
    ? `${number(bits / 1e6)} Mbit/s`
    : `${number(bits / 1e3, { maximumFractionDigits: bits < 1e4 ? 1 : 0 })} kbit/s`;

/** @param {number} millis */
export function length(millis) {
  const minutes = Math.ceil(millis / MINUTE);
  const hours = Math.floor(minutes / 60);
  return [hours > 0 && amount(hours, "hour"), (hours === 0 || minutes % 60 > 0) && amount(minutes % 60, "minute")]
    .filter(Boolean)
    .join(" ");
}

/** @param {import("./api.js").Price} price */
export function price({ amount: sum, currency, period }) {
  const money = /^[A-Za-z]{3}$/.test(currency)
    ? sum.toLocaleString(languages, { style: "currency", currency })
    : `${sum} ${currency}`;
  const [, count, letter] = /^P(\d+)([YMWD])$/.exec(period ?? "") ?? [];
  const unit = { Y: "year", M: "month", W: "week", D: "day" }[letter];
  const span = unit
    ? Number(count).toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" }).replace(/^1\s/, "")
    : period;
  return span ? `${money} / ${span}` : money;
}

/** @param {string} tag */
export function language(tag) {
  try {
    return new Intl.DisplayNames(languages, { type: "language" }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}
