// What all pages know of the receiver, kept up to date by its events.

import { get, getAll, paced, wantsToken } from "./api.js";
import { HOUR } from "./format.js";
import { askToSignIn, closeSignIn } from "./signin.js";
import { recall, remember } from "./storage.js";

/** @typedef {"guide" | "status" | "genres" | "filter" | "inbox" | "scripts" | "audience" | "reminders" | "tick"} News */

export const state = {
  /** @type {import("./api.js").Status | undefined} */
  status: undefined,
  /** @type {import("./api.js").Service[]} the grid's rows: those that are shown, or the favourites among them */
  services: [],
  /** @type {import("./api.js").Service[]} those that are not hidden, in the viewer's order */
  shown: [],
  /** @type {Map<string, import("./api.js").Service>} the hidden ones too */
  byRef: new Map(),
  /** @type {import("./api.js").Viewer | undefined} */
  viewer: undefined,
  /** @type {import("./api.js").Reminder[] | undefined} */
  reminders: undefined,
  favouritesOnly: recall("list") === "favourites",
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

/** The name of the list that this screen keeps to, or "". */
export const listName = () => (state.favouritesOnly && state.viewer ? "favourites" : "");

function chooseServices() {
  state.services = state.shown.filter((service) => listName() === "" || service.favourite);
}

export function toggleFavouritesOnly() {
  state.favouritesOnly = !state.favouritesOnly;
  remember("list", listName());
  chooseServices();
  tell("guide");
}

/** What decides which texts the receiver gives. Those that it gave under another must not stay on the screen. */
export const audience = () => {
  const { profile, unlocked } = state.viewer ?? {};
  return JSON.stringify([profile?.languages ?? [], unlocked ? undefined : profile?.ageLimit]);
};

/** The hidden ones come in the same answer, or one that is hidden meanwhile would be in both lists or in neither. */
const loadServices = async () =>
  /** @type {import("./api.js").Service[]} */ ((await getAll("services", { list: "all", limit: 500 })).items);

async function loadGuide() {
  await loadStatus();
  const hasViewer = state.status?.hasViewer === true;
  const withServices = servicesChanged;
  servicesChanged = false;
  const [services, viewer] = await Promise.all([
    withServices ? loadServices() : undefined,
    hasViewer ? /** @type {Promise<import("./api.js").Viewer>} */ (get("viewer")) : undefined,
  ]).catch((failure) => {
    servicesChanged ||= withServices;
    throw failure;
  });
  const [before, profile] = [audience(), state.viewer?.profile.id];
  state.viewer = viewer;
  if (services) {
    state.byRef = new Map(services.map((service) => [service.ref, service]));
    state.shown = [...state.byRef.values()].filter((service) => !service.hidden);
    chooseServices();
  }
  if (audience() !== before || viewer?.profile.id !== profile) state.reminders = undefined;
  if (audience() !== before) {
    state.genres = [];
    tell("genres");
    tell("audience");
  }
  tell("status");
  tell("guide");
  refreshGenres();
}

let loading = Promise.resolve();

/** One at a time, so that an older answer never replaces a newer. */
const loadInTurn = () => (loading = loading.then(loadGuide, loadGuide));

const refreshGuide = paced(loadInTurn, 700);

/** Asks at once for what this screen has just changed. */
export function loadViewer() {
  servicesChanged = true;
  return loadInTurn();
}

const refreshViewer = paced(loadViewer, 100);

/** The receiver looks through the whole guide for them, so only a page that shows them asks. */
export const refreshReminders = paced(async () => {
  /** @type {import("./api.js").Page<import("./api.js").Reminder>} */
  const list = state.viewer ? await get("reminders") : { items: [] };
  state.reminders = list.items;
  tell("reminders");
});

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
  events.addEventListener("viewer", refreshViewer);
  // A stricter age limit takes out the reminders that name what it bars.
  events.addEventListener("viewer", refreshInbox);
  events.addEventListener("programmes", refreshGuide);
  events.addEventListener("inbox", refreshInbox);
  events.addEventListener("beat", async () => {
    // No event says that an unlocked screen's time is up.
    if (state.viewer?.hasPin && state.viewer.unlocked) refreshGuide();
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
