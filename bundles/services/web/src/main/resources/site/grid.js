// The time-by-channel grid. Only the rows and cells near the screen exist, whatever the guide's size.

import { NARROWEST } from "./blocks.js";
import { Bookmark } from "./bookmark.js";
import { showDetails, showProgrammes } from "./details.js";
import { h } from "./dom.js";
import { DAY, daysLater, HALF_HOUR, halfHour, HOUR, MINUTE } from "./format.js";
import { nameOf } from "./parts.js";
import { Row } from "./row.js";
import { Scale } from "./scale.js";
import { home, now, on, state } from "./state.js";
import { Tiles } from "./tiles.js";
import { t } from "./words.js";

/** @typedef {import("./tiles.js").Slot} Slot */
/** @typedef {import("./row.js").Span} Span */

/** A browser cannot scroll without end, and one wrong date can make a guide years long. */
const REACH = 35 * DAY;
const SPARE_ROWS = 3;
/** In rem, as in grid.css. */
const SIZES = { row: 3.6, minute: 0.38 };

export class Grid {
  #scale = new Scale();
  #body = h("div", { class: "rows", role: "rowgroup" }, this.#scale.line);
  element = h(
    "div",
    { class: "grid", role: "grid", tabindex: "0", "aria-label": t("guide") },
    this.#scale.element,
    this.#body,
  );

  #tiles = new Tiles(() => this.redraw());
  /** @type {Map<number, Row>} */
  #rows = new Map();
  #from = 0;
  #to = 0;
  #rowHeight = 0;
  #perMilli = 0;
  #gutter = 0;
  #cursor = { service: new Bookmark(0), time: 0 };
  /** What stays where it is on the screen when the guide changes: a service so many rows down, and the earliest time. */
  #view = { service: this.#cursor.service, rowsDown: 0, edge: 0 };
  /** Where it was last scrolled to, which tells the viewer's scrolling from the grid's own. */
  #scrolled = { left: 0, top: 0 };
  /** While the first guide fills in, the cursor keeps to the first row. */
  #isSettled = false;
  /** Until the viewer goes elsewhere, it keeps to the present. */
  #follows = true;
  #digits = "";
  #digitsAt = 0;
  #frame = 0;
  /** @type {HTMLElement | undefined} */
  #marked;
  #selected;

  /** @param {(service: import("./api.js").Service | undefined, at: Slot | Span) => void} selected */
  constructor(selected) {
    this.#selected = selected;
    this.element.addEventListener("scroll", () => this.redraw(), { passive: true });
    this.element.addEventListener("keydown", (event) => this.#key(event));
    this.element.addEventListener("click", (event) => this.#pickGap(event));
    for (const name of ["wheel", "pointerdown"]) {
      this.element.addEventListener(name, () => ([this.#follows, this.#isSettled] = [false, true]), { passive: true });
    }
    new ResizeObserver(() => this.layOut()).observe(this.element);
    on(["guide"], () => {
      this.#tiles.outdate();
      if (!this.#isSettled) this.#cursor.service = this.#view.service = new Bookmark(0);
      this.#isSettled ||= state.status?.complete === true && state.services.length > 0;
      this.layOut();
    });
    on(["audience"], () => this.#tiles.clear());
    on(["tick"], () => this.layOut());
    on(["filter"], () => this.redraw());
  }

  goHome() {
    this.#follows = true;
    this.layOut();
  }

  /**
   * Goes to the same time of another day, which is not always 24 hours away.
   * @param {number} days
   */
  jump(days) {
    this.#follows = false;
    const edge = Math.round(this.#edge() / MINUTE) * MINUTE;
    this.element.scrollLeft = (daysLater(edge, days) - this.#from) * this.#perMilli;
    const last = Math.min(this.#edge() + this.#span(), this.#to) - 1;
    this.#cursor.time = Math.max(this.#edge(), Math.min(daysLater(this.#cursor.time, days), last));
    this.#draw();
  }

  /** Sizes the canvas to the guide and the screen, and keeps the viewer's place in it. */
  layOut() {
    if (this.element.clientWidth === 0) return;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const { from: first, to: last } = state.status ?? {};
    const gutter = this.#scale.corner.offsetWidth;
    const [rowHeight, perMilli] = [SIZES.row * rem, (SIZES.minute * rem) / MINUTE];
    if (this.#follows) [this.#cursor.time, this.#view.edge] = [home(), halfHour(home() - 5 * MINUTE)];
    const { service, rowsDown, edge } = this.#view;
    // A guide that is filling in again may not reach the viewer's place yet.
    const earliest = Math.min(first ? Date.parse(first) : Infinity, home(), this.#follows ? Infinity : edge + MINUTE);
    const latest = Math.max(
      last ? Date.parse(last) : 0,
      home() + 4 * HOUR,
      edge + (this.element.clientWidth - gutter) / perMilli,
    );
    const from = halfHour(Math.max(earliest, home() - REACH));
    if (from !== this.#from || rowHeight !== this.#rowHeight || gutter !== this.#gutter) {
      for (const row of this.#rows.values()) row.element.remove();
      this.#rows.clear();
      this.#scale.clear();
    }
    [this.#from, this.#to, this.#gutter] = [from, Math.min(latest, home() + REACH), gutter];
    [this.#rowHeight, this.#perMilli] = [rowHeight, perMilli];
    this.#body.style.width = this.#scale.element.style.width = `${this.#x(this.#to)}px`;
    this.#body.style.height = `${state.services.length * rowHeight}px`;
    this.element.setAttribute("aria-rowcount", String(state.services.length));
    const [left, top] = [(edge - from) * perMilli, (service.row - rowsDown) * rowHeight];
    // To scroll to where it was would stop a finger's swipe.
    if (Math.abs(left - this.#scrolled.left) >= 1 || Math.abs(top - this.#scrolled.top) >= 1) {
      this.element.scrollTo(left, top);
      this.#scrolled = { left: this.element.scrollLeft, top: this.element.scrollTop };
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

  get #row() {
    return this.#cursor.service.row;
  }

  set #row(row) {
    this.#cursor.service = new Bookmark(row);
    this.#isSettled = true;
    this.#noteView();
  }

  /** The cursor's row holds the view if it is on the screen, and else the first that is. */
  #noteView() {
    const { clientHeight, scrollLeft, scrollTop } = this.element;
    const top = scrollTop / this.#rowHeight;
    const isInView = this.#row > top - 1 && this.#row < top + clientHeight / this.#rowHeight - 1;
    const service = isInView ? this.#cursor.service : new Bookmark(Math.round(top));
    this.#view = { service, rowsDown: service.row - top, edge: this.#edge() };
    this.#scrolled = { left: scrollLeft, top: scrollTop };
  }

  #draw() {
    const { clientHeight, scrollLeft, scrollTop } = this.element;
    if (clientHeight === 0 || this.#perMilli === 0) return;
    if (scrollLeft !== this.#scrolled.left || scrollTop !== this.#scrolled.top) this.#noteView();
    const edge = this.#edge();
    const screen = { x: this.#x, edge, end: edge + this.#span(), now: now() };
    const [from, to] = [edge - HOUR, screen.end + HOUR];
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
    const cursor = this.#current() ?? this.#gap();
    /** @type {HTMLElement} */
    let before = this.#scale.line;
    for (let index = first; index <= last; index++) {
      let row = this.#rows.get(index);
      if (!row) {
        row = new Row(index, index * this.#rowHeight, (slots) => this.#pick(index, slots));
        this.#rows.set(index, row);
        before.after(row.element);
      }
      row.draw(this.#tiles.of(index, from, to).slots, screen, index === this.#row ? cursor : undefined);
      before = row.element;
    }
    this.#scale.draw(Math.max(from, this.#from), Math.min(to, this.#to), screen);
    this.#mark(cursor);
  }

  /** Of several programmes at the cursor, the one that began last is on top. A short break is passed over. */
  #current() {
    const when = this.#cursor.time;
    const { slots } = this.#tiles.of(this.#row, when - NARROWEST, when + NARROWEST);
    const [previous, next] = [slots.findLast((one) => one.to <= when), slots.find((one) => one.from > when)];
    const isBreak = previous && next && next.from - previous.to < NARROWEST;
    return slots.findLast((one) => one.from <= when && when < one.to) ?? (isBreak ? next : undefined);
  }

  /** The time with no listing that the cursor is in: all of a short gap, or half an hour of a long one. */
  #gap() {
    const when = this.#cursor.time;
    if (!this.#tiles.of(this.#row, when, when + 1).whole) return undefined;
    const { slots } = this.#tiles.of(this.#row, when - 2 * HOUR, when + 2 * HOUR);
    const from = Math.max(...slots.map((one) => one.to).filter((end) => end <= when));
    const to = Math.min(...slots.map((one) => one.from).filter((start) => start > when));
    return to - from <= 2 * HOUR
      ? { from, to }
      : { from: Math.max(from, halfHour(when)), to: Math.min(to, halfHour(when) + HALF_HOUR) };
  }

  /** @param {Slot | Span | undefined} cursor */
  #mark(cursor) {
    const row = this.#rows.get(this.#row);
    const element = row?.selected ?? row?.header;
    if (element !== this.#marked) {
      this.#marked?.removeAttribute("aria-selected");
      element?.setAttribute("aria-selected", "true");
      if (element) this.element.setAttribute("aria-activedescendant", element.id);
      else this.element.removeAttribute("aria-activedescendant");
      this.#marked = element;
    }
    if (element && cursor) this.#selected(state.services[this.#row], cursor);
  }

  /**
   * @param {number} row
   * @param {Slot[]} slots those of the cell
   */
  #pick(row, slots) {
    const [slot] = slots;
    this.#row = row;
    this.#cursor.time = Math.min(Math.max(slot.from, this.#edge()), slot.to - 1);
    this.redraw();
    if (slots.length > 1) showProgrammes(nameOf(state.services[row]), slots);
    else showDetails(slot);
  }

  /** @param {MouseEvent} event */
  #pickGap({ target, offsetX }) {
    const row = [...this.#rows].find(([, one]) => one.element === target);
    if (!row) return;
    this.#row = row[0];
    this.#cursor.time = this.#from + (offsetX - this.#gutter) / this.#perMilli;
    this.redraw();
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
      if (event.key === "ArrowUp" && this.#row === 0) return;
      if (event.key === "ArrowDown" && this.#row >= state.services.length - 1) return;
      this.#row += rows;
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
    this.#isSettled = true;
    this.#reveal();
  }

  /** After a scroll by hand, the keys go on from what is on the screen. */
  #catchUp() {
    const [edge, top] = [this.#edge(), Math.round(this.element.scrollTop / this.#rowHeight)];
    const when = this.#cursor.time;
    if (this.#row < top - 1 || this.#row > top + this.element.clientHeight / this.#rowHeight) this.#row = top;
    if ((this.#current()?.to ?? when + MINUTE) < edge || when > edge + this.#span()) this.#cursor.time = edge + MINUTE;
  }

  /**
   * Goes to the next programme or gap, or the one before.
   * @param {boolean} forward
   */
  #step(forward) {
    const when = this.#cursor.time;
    const { from, to } = this.#current() ?? this.#gap() ?? { from: when, to: when + HALF_HOUR };
    if (forward) {
      const next = this.#tiles.of(this.#row, when, to).slots.find((one) => one.from > Math.max(when, from));
      if ((next?.from ?? to) < this.#to) this.#cursor.time = next?.from ?? to;
    } else if (from <= this.#from || (Math.min(from, when) <= home() && home() < to)) {
      // The way left ends at the present, and leads on to the menu. The day buttons reach the past.
      return false;
    } else {
      const previous = this.#tiles.of(this.#row, from - NARROWEST, from).slots.at(-1);
      const start = previous?.from ?? from - NARROWEST;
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
    if (row >= 0) this.#row = row;
  }

  #reveal() {
    const [row, when] = [this.#row, this.#cursor.time];
    const [edge, span] = [this.#edge(), this.#span()];
    const end = Math.min(Math.max(this.#current()?.to ?? when, when + NARROWEST), when + span / 2);
    if (when < edge - MINUTE || end > edge + span)
      this.element.scrollLeft = (halfHour(when - (when < edge ? 0 : span / 4)) - this.#from) * this.#perMilli;
    const room = this.element.clientHeight - this.#scale.element.offsetHeight;
    this.element.scrollTop = Math.max(
      Math.min(this.element.scrollTop, row * this.#rowHeight),
      (row + 1) * this.#rowHeight - room,
    );
    this.#draw();
  }
}
