// Loads the grid's programmes in tiles of a few services by a few hours, only where the viewer looks.

import { getAll } from "./api.js";
import { HOUR } from "./format.js";
import { noteGenres, state } from "./state.js";

/** @typedef {import("./api.js").Programme & {from: number, to: number, key: string, look: string}} Slot */

const ROWS = 8;
const SPAN = 4 * HOUR;
const MOST_TILES = 160;
const MOST_LOADING = 2;

export class Tiles {
  /** @type {Map<string, number>} the edition of each, by page and start */
  #tiles = new Map();
  /** @type {Map<string, Slot[]>} by service and start, so a service keeps them in another row */
  #held = new Map();
  /** @type {Set<string>} */
  #loading = new Set();
  /** @type {{page: number, start: number}[]} */
  #wanted = [];
  #edition = 0;
  #cleared = 0;
  #loaded;

  /** @param {() => void} loaded is called when there is more to show */
  constructor(loaded) {
    this.#loaded = loaded;
  }

  /** Has everything loaded again. What is held stays on the screen until then. */
  outdate() {
    this.#edition++;
  }

  /** Drops what is held, and what is on its way. */
  clear() {
    this.#held.clear();
    this.#cleared = ++this.#edition;
  }

  /**
   * Says what is on or near the screen, in place of what was. A fast scroll so loads only where it stops.
   * @param {number} firstRow
   * @param {number} lastRow
   * @param {number} from
   * @param {number} to
   */
  want(firstRow, lastRow, from, to) {
    this.#wanted = [];
    for (let page = Math.floor(firstRow / ROWS); page * ROWS <= lastRow; page++) {
      for (const start of starts(from, to)) this.#wanted.push({ page, start });
    }
    const far = (/** @type {{page: number, start: number}} */ tile) =>
      Math.abs(tile.page + 0.5 - (firstRow + lastRow) / 2 / ROWS) +
      Math.abs(tile.start + SPAN / 2 - (from + to) / 2) / SPAN;
    this.#wanted.sort((one, other) => far(one) - far(other));
    this.#pump();
  }

  /**
   * A row's programmes that overlap a span, by start, and whether all of the span is loaded.
   * @param {number} row
   * @param {number} from
   * @param {number} to
   */
  of(row, from, to) {
    const ref = state.services[row]?.ref;
    const held = starts(from, to).map((start) => this.#held.get(`${ref} ${start}`));
    const slots = new Map(
      held
        .flatMap((some) => some ?? [])
        .filter((slot) => slot.to > from && slot.from < to)
        .map((slot) => [slot.key, slot]),
    );
    return { slots: [...slots.values()].sort((one, other) => one.from - other.from), whole: held.every(Boolean) };
  }

  #pump() {
    for (const { page, start } of this.#wanted) {
      const key = `${page} ${start}`;
      if (this.#loading.size < MOST_LOADING && !this.#loading.has(key) && this.#tiles.get(key) !== this.#edition) {
        this.#loading.add(key);
        this.#load(key, page, start)
          .catch(() => new Promise((done) => setTimeout(done, 2000)))
          .then(() => {
            this.#loading.delete(key);
            this.#pump();
          });
      }
    }
  }

  /**
   * @param {string} key
   * @param {number} page
   * @param {number} start
   */
  async #load(key, page, start) {
    const edition = this.#edition;
    const service = state.services.slice(page * ROWS, (page + 1) * ROWS).map((one) => one.ref);
    const query = {
      service,
      from: new Date(start).toISOString(),
      to: new Date(start + SPAN).toISOString(),
      limit: 200,
    };
    /** @type {import("./api.js").Programme[]} */
    const items = service.length > 0 ? (await getAll("programmes", query, 1000)).items : [];
    if (edition < this.#cleared) return;
    /** @type {Map<string, Slot[]>} */
    const byService = new Map(service.map((ref) => [ref, []]));
    for (const one of items) {
      const [from, to] = [Date.parse(one.start), Date.parse(one.stop)];
      const key = `${one.start} ${one.content}`;
      byService.get(one.service)?.push({ ...one, from, to, key, look: JSON.stringify({ ...one, summary: "" }) });
    }
    this.#tiles.delete(key);
    this.#tiles.set(key, edition);
    if (this.#tiles.size > MOST_TILES) this.#tiles.delete([...this.#tiles.keys()][0]);
    for (const [ref, slots] of byService) {
      this.#held.delete(`${ref} ${start}`);
      this.#held.set(`${ref} ${start}`, slots);
    }
    for (const oldest of this.#held.keys()) {
      if (this.#held.size <= MOST_TILES * ROWS) break;
      this.#held.delete(oldest);
    }
    noteGenres(items.flatMap((one) => one.genres));
    this.#loaded();
  }
}

/**
 * @param {number} from
 * @param {number} to
 */
function starts(from, to) {
  const all = [];
  for (let start = Math.floor(from / SPAN) * SPAN; start < to; start += SPAN) all.push(start);
  return all;
}
