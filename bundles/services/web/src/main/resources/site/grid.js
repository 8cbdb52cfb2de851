// The time-by-channel grid. Only the rows and cells near the screen exist, whatever the guide's size.

import { showDetails } from "./details.js";
import { h } from "./dom.js";
import { DAY, day, halfHour, HOUR, MINUTE, time } from "./format.js";
import { Row } from "./row.js";
import { home, now, on, state } from "./state.js";
import { Tiles } from "./tiles.js";
import { t } from "./words.js";

/** @typedef {import("./tiles.js").Slot} Slot */

const HALF_HOUR = 30 * MINUTE;
/** A browser cannot scroll without end, and one wrong date can make a guide years long. */
const REACH = 35 * DAY;
const SPARE_ROWS = 3;
/** In rem, as in grid.css. */
const SIZES = { row: 3.6, minute: 0.38 };

export class Grid {
  #date = h("span", { class: "corner" });
  #scale = h("div", { class: "scale", "aria-hidden": "true" }, this.#date);
  #line = h("div", { class: "line", "aria-hidden": "true" });
  #body = h("div", { class: "rows", role: "rowgroup" }, this.#line);
  element = h("div", { class: "grid", role: "grid", tabindex: "0", "aria-label": t("guide") }, this.#scale, this.#body);

  #tiles = new Tiles(() => this.redraw());
  /** @type {Map<number, Row>} */
  #rows = new Map();
  /** @type {Map<number, HTMLElement>} */
  #ticks = new Map();
  #from = 0;
  #to = 0;
  #rowHeight = 0;
  #perMilli = 0;
  #gutter = 0;
  #top = 0;
  #cursor = { row: 0, time: 0 };
  /** Until the viewer goes elsewhere, it keeps to the present. */
  #follows = true;
  #digits = "";
  #digitsAt = 0;
  #frame = 0;
  /** @type {HTMLElement | undefined} */
  #marked;
  #selected;

  /** @param {(service: import("./api.js").Service | undefined, slot: Slot | undefined) => void} selected */
  constructor(selected) {
    this.#selected = selected;
    this.element.addEventListener("scroll", () => this.redraw(), { passive: true });
    this.element.addEventListener("keydown", (event) => this.#key(event));
    for (const name of ["wheel", "pointerdown"])
      this.element.addEventListener(name, () => (this.#follows = false), { passive: true });
    new ResizeObserver(() => this.layOut()).observe(this.element);
    on(["guide"], () => {
      this.#tiles.outdate();
      this.layOut();
    });
    on(["tick"], () => this.layOut());
    on(["filter"], () => this.redraw());
  }

  goHome() {
    this.#follows = true;
    this.layOut();
  }

  /** @param {number} millis */
  jump(millis) {
    this.#follows = false;
    const edge = this.#edge();
    this.element.scrollLeft += millis * this.#perMilli;
    this.#cursor.time = Math.max(this.#edge(), Math.min(this.#cursor.time + this.#edge() - edge, this.#to - 1));
    this.redraw();
  }

  /** Sizes the canvas to the guide and the screen, and keeps the viewer's place in it. */
  layOut() {
    if (this.element.clientWidth === 0) return;
    const [edge, row] = this.#perMilli ? [this.#edge(), this.#top / this.#rowHeight] : [0, 0];
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const status = state.status;
    const from = halfHour(
      Math.max(Math.min(status?.from ? Date.parse(status.from) : Infinity, home()), home() - REACH),
    );
    const to = Math.min(Math.max(status?.to ? Date.parse(status.to) : 0, home() + 4 * HOUR), home() + REACH);
    const moved = from !== this.#from || SIZES.row * rem !== this.#rowHeight || this.#date.offsetWidth !== this.#gutter;
    [this.#from, this.#to, this.#gutter] = [from, to, this.#date.offsetWidth];
    [this.#rowHeight, this.#perMilli] = [SIZES.row * rem, (SIZES.minute * rem) / MINUTE];
    this.#body.style.width = this.#scale.style.width = `${this.#x(to)}px`;
    this.#body.style.height = `${state.services.length * this.#rowHeight}px`;
    this.element.setAttribute("aria-rowcount", String(state.services.length));
    this.#cursor.row = Math.max(0, Math.min(this.#cursor.row, state.services.length - 1));
    if (moved) {
      for (const element of [...this.#ticks.values(), ...[...this.#rows.values()].map((one) => one.element)])
        element.remove();
      this.#ticks.clear();
      this.#rows.clear();
      this.element.scrollTo((edge - from) * this.#perMilli, row * this.#rowHeight);
    }
    if (this.#follows) {
      this.#cursor.time = home();
      this.element.scrollLeft = (halfHour(home() - 5 * MINUTE) - from) * this.#perMilli;
    }
    this.#draw();
  }

  redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  /** @param {number} when */
  #x = (when) => this.#gutter + (when - this.#from) * this.#perMilli;

  #edge() {
    return this.#from + this.element.scrollLeft / this.#perMilli;
  }

  #span() {
    return (this.element.clientWidth - this.#gutter) / this.#perMilli;
  }

  #draw() {
    const { clientHeight, scrollTop } = this.element;
    if (clientHeight === 0 || this.#perMilli === 0) return;
    this.#top = scrollTop;
    const edge = this.#edge();
    const [from, to] = [edge - HOUR, edge + this.#span() + HOUR];
    const first = Math.max(0, Math.floor(scrollTop / this.#rowHeight) - SPARE_ROWS);
    const last = Math.min(
      state.services.length - 1,
      Math.floor((scrollTop + clientHeight) / this.#rowHeight) + SPARE_ROWS,
    );
    this.#tiles.want(first, last, from, to);
    for (const [index, row] of this.#rows) {
      if (index < first || index > last || JSON.stringify(row.service) !== JSON.stringify(state.services[index])) {
        row.element.remove();
        this.#rows.delete(index);
      }
    }
    const present = now();
    /** @type {HTMLElement} */
    let before = this.#line;
    for (let index = first; index <= last; index++) {
      let row = this.#rows.get(index);
      if (!row) {
        row = new Row(index, index * this.#rowHeight, (slot) => this.#pick(index, slot));
        this.#rows.set(index, row);
        before.after(row.element);
      }
      row.draw(this.#tiles.of(index, from, to).slots, this.#x, edge, present);
      before = row.element;
    }
    this.#drawScale(from, to, edge, present);
    this.#mark();
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} edge
   * @param {number | undefined} present
   */
  #drawScale(from, to, edge, present) {
    for (const [when, tick] of this.#ticks) {
      if (when < from - HALF_HOUR || when > to) {
        tick.remove();
        this.#ticks.delete(when);
      }
    }
    for (let when = Math.max(this.#from, halfHour(from)); when < Math.min(to, this.#to); when += HALF_HOUR) {
      if (!this.#ticks.has(when)) {
        const tick = h("span", { class: "tick" }, time(when), day(when) !== day(when - 1) && h("b", {}, day(when)));
        tick.style.left = `${this.#x(when)}px`;
        this.#ticks.set(when, this.#scale.appendChild(tick));
      }
    }
    const date = day(edge + MINUTE);
    if (this.#date.textContent !== date) this.#date.textContent = date;
    this.#line.hidden = present === undefined || present < edge || present > Math.min(to, this.#to);
    this.#line.style.left = `${this.#x(present ?? 0)}px`;
  }

  /** Of several programmes at the cursor, the one that began last is on top. */
  #current() {
    return this.#tiles.of(this.#cursor.row, this.#cursor.time, this.#cursor.time + 1).slots.at(-1);
  }

  #mark() {
    const slot = this.#current();
    const element = this.#rows.get(this.#cursor.row)?.elementOf(slot);
    if (element !== this.#marked) {
      this.#marked?.removeAttribute("aria-selected");
      element?.setAttribute("aria-selected", "true");
      if (element) this.element.setAttribute("aria-activedescendant", element.id);
      else this.element.removeAttribute("aria-activedescendant");
      this.#marked = element;
    }
    if (element) this.#selected(state.services[this.#cursor.row], slot);
  }

  /**
   * @param {number} row
   * @param {Slot} slot
   */
  #pick(row, slot) {
    this.#cursor = { row, time: Math.min(Math.max(slot.from, this.#edge()), slot.to - 1) };
    this.redraw();
    showDetails(slot);
  }

  /**
   * Leaves a key that leads out of the grid to the page.
   * @param {KeyboardEvent} event
   */
  #key(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const page = Math.max(1, Math.floor(this.element.clientHeight / this.#rowHeight) - 1);
    const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, ChannelUp: -page, ChannelDown: page }[
      event.key
    ];
    const slot = this.#current();
    this.#catchUp();
    if (rows) {
      if (event.key === "ArrowUp" && this.#cursor.row === 0) return;
      if (event.key === "ArrowDown" && this.#cursor.row >= state.services.length - 1) return;
      this.#cursor.row = Math.max(0, Math.min(state.services.length - 1, this.#cursor.row + rows));
    } else if (event.key === "ArrowRight" || event.key === "ArrowLeft") {
      if (!this.#step(event.key === "ArrowRight")) return;
    } else if (event.key === "Enter" || event.key === " ") {
      if (slot) showDetails(slot);
    } else if (event.key === "Home") {
      this.goHome();
    } else if (/^[\d.]$/.test(event.key)) {
      this.#dial(event);
    } else {
      return;
    }
    event.preventDefault();
    this.#reveal();
  }

  /** After a scroll by hand, the keys go on from what is on the screen. */
  #catchUp() {
    const [edge, top] = [this.#edge(), Math.round(this.element.scrollTop / this.#rowHeight)];
    const { row, time: when } = this.#cursor;
    if (row < top - 1 || row > top + this.element.clientHeight / this.#rowHeight) this.#cursor.row = top;
    if ((this.#current()?.to ?? when) < edge || when > edge + this.#span()) this.#cursor.time = edge + MINUTE;
  }

  /**
   * Goes to the next programme or the one before, and by half an hour where none is listed.
   * @param {boolean} forward
   */
  #step(forward) {
    const slot = this.#current();
    const { row, time: when } = this.#cursor;
    const [from, to] = slot ? [slot.from, slot.to] : [when, when + HALF_HOUR];
    if (forward) {
      const next = this.#tiles.of(row, when, to).slots.find((one) => one.from > when);
      if ((next?.from ?? to) < this.#to) this.#cursor.time = next?.from ?? to;
    } else if (from <= this.#from || (from <= home() && home() < to)) {
      // The way left ends at the present, and leads on to the menu. The day buttons reach the past.
      return false;
    } else {
      const previous = this.#tiles.of(row, from - HALF_HOUR, from).slots.at(-1);
      const start = previous?.from ?? from - HALF_HOUR;
      this.#cursor.time = Math.max(
        this.#from,
        start <= home() && home() < from ? Math.min(home(), (previous?.to ?? from) - 1) : start,
      );
    }
    this.#follows = false;
    return true;
  }

  /** @param {KeyboardEvent} event */
  #dial(event) {
    this.#digits = (event.timeStamp - this.#digitsAt < 1500 ? this.#digits : "") + event.key;
    this.#digitsAt = event.timeStamp;
    const exact = state.services.findIndex((one) => one.channel?.split(".")[0] === this.#digits);
    const row = exact >= 0 ? exact : state.services.findIndex((one) => one.channel?.startsWith(this.#digits));
    if (row >= 0) this.#cursor.row = row;
  }

  #reveal() {
    const { row, time: when } = this.#cursor;
    const [edge, span] = [this.#edge(), this.#span()];
    const end = Math.min(this.#current()?.to ?? when, when + span / 2);
    if (when < edge || end > edge + span)
      this.element.scrollLeft = (halfHour(when - (when < edge ? 0 : span / 4)) - this.#from) * this.#perMilli;
    const room = this.element.clientHeight - this.#scale.offsetHeight;
    this.element.scrollTop = Math.max(
      Math.min(this.element.scrollTop, row * this.#rowHeight),
      (row + 1) * this.#rowHeight - room,
    );
    this.#draw();
  }
}
