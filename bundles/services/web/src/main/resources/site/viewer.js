// Changes what the receiver keeps of the viewer, and asks for the PIN where that is needed.

import { queryOf, request } from "./api.js";
import { h } from "./dom.js";
import { unlock } from "./pin.js";
import { openSheet } from "./sheet.js";
import { loadViewer } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./api.js").Query} Query */

let last = Promise.resolve(true);

/**
 * Makes a change after those before it, and tells whether it was made. A failure is shown.
 * @param {"POST" | "DELETE"} method
 * @param {string} path
 * @param {Query | (() => Query)} query as a function, it sees what the changes before it have done
 * @param {Record<string, string>} [form]
 */
export function keep(method, path, query = {}, form) {
  return (last = last.then(async () => {
    const send = () => request(method, path, typeof query === "function" ? query() : query, form);
    let answer = await send();
    if (answer.pin) {
      if (!(await unlock())) return false;
      answer = await send();
    }
    if (!answer.ok) {
      const cause = h("p", { class: "description" }, answer.error ?? t("offline"));
      openSheet(t("notSaved"), h("div", { class: "content" }, h("h2", {}, t("notSaved")), cause));
    }
    // The receiver's event has it loaded again, should this fail.
    await loadViewer().catch(() => undefined);
    return answer.ok;
  }));
}

/** @param {import("./api.js").Service} service */
export const toggleFavourite = (service) =>
  keep(service.favourite ? "DELETE" : "POST", "favourites", { service: service.ref });

/**
 * Cancels a reminder, or sets one if there is none.
 * @param {string | undefined} id
 * @param {"programme" | "series"} kind
 * @param {import("./api.js").Programme} programme
 */
export const toggleReminder = (id, kind, programme) =>
  id === undefined ? keep("POST", "reminders", { kind, ...queryOf(programme) }) : keep("DELETE", "reminders", { id });
