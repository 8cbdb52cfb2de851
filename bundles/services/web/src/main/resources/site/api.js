// The JSON API, as openapi.json describes it.

import { languages } from "./words.js";

/**
 * @typedef {{time?: string, lastKnownTime?: string, clock: string, services: number, hasInbox: boolean,
 *   hasViewer?: boolean, from?: string, to?: string,
 *   complete: boolean, declared: number, missing: number}} Status
 * @typedef {{ref: string, id: string, name: string, channel?: string, hasLogo: boolean,
 *   favourite?: boolean, hidden?: boolean}} Service
 * @typedef {{service: string, start: string, stop: string, content: string, title: string, summary: string,
 *   genres: string[], rating?: string, barred?: boolean, reminder?: string}} Programme
 * @typedef {{currency: string, amount: number, period?: string}} Price
 * @typedef {{name: string, status: string, prices: Price[], promotions: string[], sellers: string[]}} Offer
 * @typedef {{media: string, protocol: string, address?: string, codecs: string[]}} Stream
 * @typedef {{scrambled: boolean, kbps?: number, networks: string[], keySystems: string[], languages: string[],
 *   urls: string[], streams: Stream[], bsids?: number[], serviceId?: number, originalNetworkId?: number,
 *   transportStreamId?: number, deliverySystem?: string, frequency?: number}} Tuning
 * @typedef {Programme & {description?: string, episodeTitle?: string, episode?: string, hasPicture: boolean,
 *   ratings: string[], barredBy: string[], terms: string[], free?: boolean, offers: Offer[], tunings: Tuning[],
 *   seriesReminder?: string, season?: number, episodeNumber?: number, part?: number, year?: number, credits?: Credit[],
 *   subtitles?: boolean, audioDescription?: boolean, repeat?: boolean}} Details
 * @typedef {{role: string, name: string, character?: string}} Credit
 * @typedef {{items: Programme[], nextEpisode?: Programme}} Showings
 * @typedef {{service: string, now?: Programme, next?: Programme}} Showing
 * @typedef {{ref: string, id: string, read: boolean, kind: string, presentation: string, title: string, text: string,
 *   gravity: number, heldBack: string[], doubts: string[], status?: string, area?: string,
 *   verified: boolean, hasPicture: boolean, received?: string, from?: string, until?: string, issuer?: string,
 *   links: string[], reminder?: boolean}} Message
 * @typedef {{address: string, tsi: number, protocol: string, packets: number, repairedSymbols: number, objects: number,
 *   incomplete: number, bitsPerSecond?: number, loss?: number, periodSeconds?: number}} Session
 * @typedef {{code: string, severity: "note" | "warning" | "error", count: number, place: string, detail: string,
 *   holds: boolean, clause: string, advice: string}} Finding
 * @typedef {{complete: boolean, declared: number, missing: number, secondsSincePacket?: number, sessions: Session[],
 *   history: Record<"bits" | "lost" | "judged" | "repaired", number[]>, findings: Finding[],
 *   release: {version: string, number?: number, state?: string, candidate?: number, detail?: string}}} Reception
 * @typedef {{items: {script: string, letters: string}[], languages: string[]}} Scripts
 * @typedef {{id: string, name: string, languages: string[], ageLimit?: number}} Profile
 * @typedef {{profile: Profile, profiles: Profile[], hasPin: boolean, unlocked: boolean, waitSeconds: number}} Viewer
 * @typedef {{id: string, kind: "programme" | "series" | "search", title: string, serviceName?: string,
 *   state: "set" | "waiting" | "withdrawn" | "out-of-reach", next?: Programme}} Reminder
 * @typedef {Record<string, string | number | string[]>} Query
 */

/**
 * @template T
 * @typedef {{items: T[], next?: number}} Page
 */

/**
 * @param {string} path
 * @param {Query} query
 */
export function url(path, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value].flat().map((one) => [name, String(one)]));
  return `api/v1/${path}?${new URLSearchParams(pairs.filter((pair) => pair[1] !== ""))}`;
}

/**
 * @template T
 * @param {string} path
 * @param {Query} query
 * @returns {Promise<T>}
 */
export async function get(path, query = {}) {
  const answer = await fetch(url(path, { ...query, lang: languages.join() }));
  if (!answer.ok) throw new Error(`${path}: status ${answer.status}`);
  return answer.json();
}

/**
 * Follows a list's pages until it ends, or has so many items.
 * @template T
 * @param {string} path
 * @param {Query} query
 * @returns {Promise<Page<T>>}
 */
export async function getAll(path, query, most = Infinity) {
  /** @type {Page<T>} */
  const all = { items: [], next: Number(query.offset ?? 0) };
  while (all.next !== undefined && all.items.length < most) {
    /** @type {Page<T>} */
    const page = await get(path, { ...query, offset: all.next });
    all.items.push(...page.items);
    all.next = page.next;
  }
  return all;
}

/**
 * Asks for a change. With no receiver to answer there is no status.
 * @param {"POST" | "DELETE"} method
 * @param {string} path
 * @param {Query} query
 * @param {Record<string, string>} [form] what must stay out of the address
 * @returns {Promise<{ok: boolean, status?: number, error?: string, pin?: boolean}>}
 */
export async function request(method, path, query, form) {
  try {
    const answer = await fetch(url(path, query), { method, body: form && new URLSearchParams(form) });
    return { ...(answer.ok ? {} : await answer.json()), ok: answer.ok, status: answer.status };
  } catch {
    return { ok: false };
  }
}

/** Whether the receiver answers, and asks for its token. */
export async function wantsToken() {
  const answer = await fetch(url("status")).catch(() => undefined);
  return answer?.status === 401;
}

/** @param {Programme} programme */
export function queryOf(programme) {
  return { service: programme.service, start: programme.start, content: programme.content };
}

/**
 * Runs a task once at a time, however often it is asked for, with a rest after each run. A failed run is repeated.
 * @param {() => Promise<void>} task
 */
export function paced(task, restMillis = 300) {
  let wanted = false;
  let busy = false;
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    while (wanted) {
      wanted = false;
      const failed = await task().then(
        () => false,
        () => true,
      );
      wanted ||= failed;
      await new Promise((done) => setTimeout(done, failed ? 2000 : restMillis));
    }
    busy = false;
  };
}
