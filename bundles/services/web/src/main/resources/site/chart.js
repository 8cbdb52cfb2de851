// A small area chart of the last minutes.

import { h, svg } from "./dom.js";
import { amount } from "./format.js";

const MOST_POINTS = 120;

/**
 * Adds up runs of seconds, so that a long history still has few points.
 * @param {number[]} seconds
 */
export function buckets(seconds) {
  const size = Math.max(1, Math.ceil(seconds.length / MOST_POINTS));
  const sums = [];
  for (let end = seconds.length; end >= size; end -= size)
    sums.unshift(seconds.slice(end - size, end).reduce((sum, one) => sum + one, 0) / size);
  return sums;
}

/**
 * The next round number: 1, 2 or 5 times a power of ten.
 * @param {number} value
 */
function ceiling(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}

/**
 * @param {string} name
 * @param {number[]} values evenly spaced, oldest first
 * @param {number} seconds the time that they cover
 * @param {number} least the top of the scale while the values stay below it
 * @param {(value: number) => string} format
 */
export function chart(name, values, seconds, least, format) {
  const top = ceiling(Math.max(least, ...values));
  const points = values.length === 1 ? [values[0], values[0]] : values;
  const line = points
    .map(
      (value, i) =>
        `${i ? "L" : "M"}${((100 * i) / (points.length - 1)).toFixed(2)} ${(100 - (100 * value) / top).toFixed(2)}`,
    )
    .join("");
  const past = seconds >= 120 ? amount(-Math.round(seconds / 60), "minute") : amount(-seconds, "second");
  return h(
    "div",
    {
      class: "chart",
      role: "img",
      "aria-label": `${name}: ${format(Math.min(top, ...values))} – ${format(Math.max(0, ...values))}`,
    },
    h("span", { class: "axis" }, format(top)),
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
      svg("path", { class: "rules", d: "M0 0H100M0 50H100M0 100H100" }),
      line !== "" && svg("path", { class: "area", d: `${line}V100H0z` }),
      line !== "" && svg("path", { class: "curve", d: line }),
    ),
    h("span", { class: "axis ends" }, h("span", {}, seconds > 0 ? past : ""), h("span", {}, "0")),
  );
}
