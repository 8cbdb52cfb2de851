// What all pages know of the receiver, kept up to date by its events.

import { get, getAll, paced, wantsToken } from "./api.js";
import { HOUR } from "./format.js";
import { askToSignIn, closeSignIn } from "./signin.js";

/** @typedef {"guide" | "status" | "genres" | "filter" | "inbox" | "scripts" | "tick"} News */

export const state = {
  /** @type {import("./api.js").Status | undefined} */
  status: undefined,
  /** @type {import("./api.js").Service[]} */
  services: [],
  /** @type {Map<string, import("./api.js").Service>} */
  byRef: new Map(),
  /** @type {string[]} */
  genres: [],
  /** The genre that the viewer has picked, or "". */
  genre: "",
  /** @type {import("./api.js").Message[]} */
  messages: [],
  /** @type {import("./api.js").Scripts} */
  scripts: { items: [], languages: [] },
  online: true,
};

const bus = new EventTarget();
let statusAt = 0;
let servicesChanged = true;

/**
 * @param {News[]} names
 * @param {() => void} listener
 * @param {AbortSignal} [signal] ends it
 */
export function on(names, listener, signal) {
  for (const name of names) bus.addEventListener(name, listener, { signal });
}

/** @param {News} name */
export function tell(name) {
  bus.dispatchEvent(new Event(name));
}

/** The receiver's time, which is a recording's own. The browser's clock is never used. */
export function now() {
  const status = state.status;
  if (!status?.time) return undefined;
  return Date.parse(status.time) + (status.clock === "live" ? performance.now() - statusAt : 0);
}

/** Where pages open: now or the last time known, or the nearest hours of a guide that is not about then. */
export function home() {
  const { from, to, lastKnownTime } = state.status ?? {};
  const time = now() ?? (lastKnownTime ? Date.parse(lastKnownTime) : undefined);
  if (!from || !to) return time ?? 0;
  const [first, last] = [Date.parse(from), Date.parse(to)];
  if (time === undefined) return Math.min(first + 1.25 * HOUR, (first + last) / 2);
  return time < first ? first : time >= last ? Math.max(first, last - 2 * HOUR) : time;
}

/** @param {string[]} names genres that a page has come across */
export function noteGenres(names) {
  const known = new Set(state.genres.map((name) => name.toLowerCase()));
  const fresh = [...new Set(names)].filter((name) => !known.has(name.toLowerCase()));
  if (fresh.length > 0 && state.genres.length < 60) {
    state.genres.push(...fresh);
    tell("genres");
  }
}

async function loadStatus() {
  state.status = await get("status");
  statusAt = performance.now();
}

const refreshStatus = paced(async () => {
  await loadStatus();
  tell("status");
});

const refreshGenres = paced(async () => {
  /** @type {import("./api.js").Page<string>} */
  const page = await get("genres", { from: new Date(home()).toISOString() });
  noteGenres(page.items);
}, 5000);

const refreshGuide = paced(async () => {
  await loadStatus();
  if (servicesChanged) {
    servicesChanged = false;
    /** @type {import("./api.js").Page<import("./api.js").Service>} */
    const list = await getAll("services", { limit: 500 }).catch((failure) => {
      servicesChanged = true;
      throw failure;
    });
    state.services = list.items;
    state.byRef = new Map(list.items.map((service) => [service.ref, service]));
  }
  tell("status");
  tell("guide");
  refreshGenres();
}, 700);

const refreshInbox = paced(async () => {
  /** @type {import("./api.js").Page<import("./api.js").Message>} */
  const list = await getAll("inbox", { limit: 50 }, 200);
  state.messages = list.items;
  tell("inbox");
}, 100);

/** Listens to the receiver, and asks for everything anew after each break. */
export function connect() {
  const events = new EventSource("api/v1/events");
  const refreshServices = () => {
    servicesChanged = true;
    refreshGuide();
  };
  events.addEventListener("hello", () => {
    state.online = true;
    closeSignIn();
    refreshServices();
    refreshInbox();
  });
  events.addEventListener("services", refreshServices);
  events.addEventListener("programmes", refreshGuide);
  events.addEventListener("inbox", refreshInbox);
  events.addEventListener("beat", async () => {
    await refreshStatus();
    tell("tick");
  });
  events.addEventListener("error", async () => {
    // A browser gives up after any answer that is no stream, so the page tries again by itself.
    events.close();
    state.online = false;
    tell("status");
    setTimeout(connect, 2000);
    if ((await wantsToken()) && !state.online) askToSignIn(refreshInbox);
  });
}
