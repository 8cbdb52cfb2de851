// What the details say of a programme as an episode: its numbers, its flags and who made it.

import { h, text } from "./dom.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Details} Details */

const ROLES = /** @type {const} */ ([
  "director",
  "presenter",
  "actor",
  "guest",
  "commentator",
  "writer",
  "adapter",
  "producer",
  "composer",
  "editor",
]);

/** @param {Details} details */
export function episodeLine({ season, episodeNumber, part, episode, episodeTitle }) {
  const numbered = (/** @type {"season" | "episode" | "part"} */ word, /** @type {number | undefined} */ number) =>
    number !== undefined && t(word, String(number));
  const numbers = [numbered("season", season), numbered("episode", episodeNumber) || episode, numbered("part", part)];
  const line = [...numbers, episodeTitle].filter(Boolean).join("  ·  ");
  return line !== "" && text("episode", line);
}

/** @param {Details} details */
export function episodeTags(details) {
  const flags = /** @type {const} */ (["subtitles", "audioDescription", "repeat"]).filter((flag) => details[flag]);
  return [details.year?.toString(), ...flags.map((flag) => t(flag))]
    .filter(Boolean)
    .map((words) => h("span", { class: "tag" }, words));
}

/** @param {Details} details */
export function creditLines({ credits = [] }) {
  return [...ROLES, /** @type {const} */ ("otherRole")].map((role) => {
    const names = credits
      .filter((credit) => (ROLES.find((known) => known === credit.role) ?? "otherRole") === role)
      .map(({ name, character }) => (character ? `${name} (${character})` : name));
    return names.length > 0 && h("p", { class: "credit" }, h("span", {}, t(role)), text("", names.join(", ")));
  });
}
