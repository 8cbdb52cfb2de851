// Builds elements. Text only ever becomes a text node, so nothing from the air is markup.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  put(element, ...children);
  return element;
}

/**
 * Replaces an element's content. If that held the focus, its successor gets it, or else what is in its place.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function put(parent, ...children) {
  const active = document.activeElement;
  const held = active instanceof HTMLElement && active !== parent && parent.contains(active);
  const place = held ? keyedIn(parent).indexOf(active) : 0;
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  if (!held) return;
  const keyed = keyedIn(parent);
  const neighbour = keyed[Math.max(0, Math.min(place, keyed.length - 1))];
  (successorOf(active, parent) ?? neighbour)?.focus({ preventScroll: true });
}

/** @param {Element} parent */
const keyedIn = (parent) => [...parent.querySelectorAll("[data-key]")].filter((one) => one instanceof HTMLElement);

/**
 * What was drawn in an element's place: that of the same data-key, or of the same data-alias once the ids have changed.
 * @param {HTMLElement} element
 * @param {Element} parent
 */
export function successorOf({ dataset: { key, alias } }, parent) {
  const keyed = keyedIn(parent);
  const namesakes = keyed.filter((one) => alias !== undefined && one.dataset.alias === alias);
  return [...namesakes, ...(namesakes.length > 0 ? [] : keyed)].find((one) => one.dataset.key === key) ?? namesakes[0];
}

/**
 * Text from the air, which may run in either direction.
 * @param {string} className
 * @param {string} words
 */
export function text(className, words) {
  return h("span", { class: className, dir: "auto" }, words);
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} action
 * @param {Child[]} children
 */
export function button(attributes, action, ...children) {
  const element = h("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

const ICONS = {
  guide: "M3 5h7v5H3zM13 5h8v5h-8zM3 14h11v5H3zM17 14h4v5h-4z",
  now: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM10 8.5v7l5.5-3.5z",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5 20.5 20.5",
  inbox: "M3 6h18v12H3zM3.5 7l8.5 6.5L20.5 7",
  reception: "M5 20v-4M10 20v-8M15 20V8M20 20V4",
  day: "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM12 2.5v2M12 19.5v2M2.5 12h2M19.5 12h2M5.3 5.3l1.4 1.4M17.3 17.3l1.4 1.4M5.3 18.7l1.4-1.4M17.3 6.7l1.4-1.4",
  night: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z",
  left: "M14.5 6l-6 6 6 6",
  right: "M9.5 6l6 6-6 6",
  close: "M6 6l12 12M18 6 6 18",
  highest: "M8.3 3h7.4L21 8.3v7.4L15.7 21H8.3L3 15.7V8.3zM9.7 7.5v5.5M14.3 7.5v5.5M9.7 16.3v.1M14.3 16.3v.1",
  high: "M12 3.5 2.5 20h19zM12 10v4.5M12 17.2v.1",
  moderate: "M12 2.5l9.5 9.5-9.5 9.5L2.5 12zM12 8v5M12 16v.1",
  low: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 11v5.5M12 7.7v.1",
  minor: "M4 5h16v11H10l-4 4v-4H4zM8.5 10.5h7",
  test: "M9 3h6M10 3v6l-5.5 11h15L14 9V3M7.5 15h9",
  erase: "M9 5h12v14H9l-6-7zM12 9.5l5 5M17 9.5l-5 5",
  space: "M4 11v4h16v-4",
  reminders: "M6 16.5V11a6 6 0 0 1 12 0v5.5l1.5 2h-15zM10 21h4",
  series: "M4 9h13v11H4zM7 6h13v11",
  settings: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 20.5a7.5 5.5 0 0 1 15 0",
  star: "M12 3.5l2.6 5.5 6 .8-4.4 4.1 1.1 6-5.3-2.9-5.3 2.9 1.1-6L3.4 9.8l6-.8z",
  lock: "M5.5 11h13v9h-13zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11",
  hidden: "M3 12s3.5-6 9-6 9 6 9 6-3.5 6-9 6-9-6-9-6zM4.5 4.5l15 15",
  toTop: "M6 5h12M6 16l6-6 6 6",
  up: "M6 14.5l6-6 6 6",
  down: "M6 9.5l6 6 6-6",
  bin: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
};

/** @param {keyof typeof ICONS} name */
export function icon(name, className = "") {
  return svg(
    "svg",
    { class: `icon ${className}`, viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

/**
 * What a page shows while it has nothing.
 * @param {keyof typeof ICONS} name
 * @param {string} heading
 * @param {string} hint
 */
export function blank(name, heading, hint = "") {
  return h("div", { class: "blank" }, icon(name), h("h2", {}, heading), hint !== "" && h("p", {}, hint));
}
