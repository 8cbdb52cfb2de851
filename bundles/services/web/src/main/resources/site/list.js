// A list from the API that grows as it is scrolled.

import { getAll, paced } from "./api.js";
import { blank, h, put } from "./dom.js";
import { audience, on } from "./state.js";
import { t } from "./words.js";

const STEP = 30;

/**
 * Time passes, but the list is still the one that the viewer has scrolled through.
 * @param {import("./api.js").Query | undefined} query
 */
const questionOf = (query) => JSON.stringify({ ...query, at: "", from: "", audience: audience() });

/** @template T */
export class List {
  element = h("div", { class: "list scrolls" });
  /** @type {T[]} */
  #items = [];
  /** @type {number | undefined} */
  #next;
  #question = "";
  #stale = true;
  #load;
  #query;
  #end = h("div", { class: "end" });

  /**
   * @param {string} path
   * @param {() => import("./api.js").Query | undefined} query what to ask, if anything
   * @param {(item: T) => HTMLElement} row
   * @param {() => HTMLElement} empty
   */
  constructor(path, query, row, empty) {
    const watcher = new IntersectionObserver(
      (seen) => seen.some((one) => one.isIntersecting) && this.#next !== undefined && this.#load(),
      { root: this.element, rootMargin: "100%" },
    );
    this.#query = query;
    on(["audience"], () => put(this.element));
    let wasStale = false;
    this.#load = paced(async () => {
      const asked = query();
      const question = questionOf(asked);
      const same = question === this.#question;
      wasStale ||= this.#stale || !same;
      this.#stale = false;
      if (!wasStale && this.#next === undefined) return;
      const offset = wasStale ? 0 : (this.#next ?? 0);
      const count = wasStale && same ? Math.max(STEP, this.#items.length) : STEP;
      /** @type {import("./api.js").Page<T>} */
      let page = { items: [] };
      try {
        if (asked) page = await getAll(path, { ...asked, offset, limit: Math.min(count, 100) }, count);
      } catch (failure) {
        // An old answer to this question is better than none. One to another question is wrong.
        if (!same) {
          [this.#items, this.#next, this.#question] = [[], undefined, question];
          put(this.element, blank("reception", t("offline")));
          this.#markOutdated();
        }
        throw failure;
      }
      this.#items = wasStale ? page.items : [...this.#items, ...page.items];
      this.#next = page.next;
      this.#question = question;
      wasStale = false;
      put(this.element, ...(this.#items.length > 0 ? this.#items.map(row) : [empty()]), this.#end);
      if (!same) this.element.scrollTop = 0;
      this.#markOutdated();
      watcher.disconnect();
      watcher.observe(this.#end);
    }, 120);
  }

  /** Asks again, if it is on the screen. */
  refresh() {
    this.#stale = true;
    this.#markOutdated();
    if (this.element.offsetParent) this.#load();
  }

  /** The style sheet hides the answer to another question, if the new one is slow to come. */
  #markOutdated() {
    this.element.setAttribute("aria-busy", String(questionOf(this.#query()) !== this.#question));
  }

  enter() {
    this.element.querySelector("button")?.focus();
  }
}
