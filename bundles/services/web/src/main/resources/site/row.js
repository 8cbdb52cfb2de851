// One service's row of the grid, with a cell for each block of programmes near the screen.

import { blocksOf, NARROWEST } from "./blocks.js";
import { h, text } from "./dom.js";
import { number, time } from "./format.js";
import { station, tinted, titleOf } from "./parts.js";
import { state } from "./state.js";
import { t } from "./words.js";

/** @typedef {import("./tiles.js").Slot} Slot */
/** @typedef {import("./blocks.js").Block} Block */
/** @typedef {{from: number, to: number}} Span */
/** @typedef {{x: (time: number) => number, edge: number, end: number, now: number | undefined}} Screen */

const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/u;

let lastId = 0;

export class Row {
  /** @type {Map<string, {element: HTMLElement, label: HTMLElement, block: Block, margin: string}>} */
  #cells = new Map();
  /** @type {HTMLElement | undefined} the cell that the cursor is on */
  selected;

  /**
   * @param {number} index
   * @param {number} top
   * @param {(slots: Slot[]) => void} pick
   */
  constructor(index, top, pick) {
    this.service = state.services[index];
    this.pick = pick;
    this.header = h("div", { class: "channel", role: "rowheader", id: `cell${lastId++}` }, station(this.service));
    this.element = h("div", { class: "row", role: "row", "aria-rowindex": String(index + 1) }, this.header);
    this.element.style.top = `${top}px`;
  }

  /**
   * @param {Slot[]} slots
   * @param {Screen} screen where a time lies in the row, and the times that are in view
   * @param {Slot | Span} [cursor] the programme or the gap that the cursor is on, if in this row
   */
  draw(slots, { x, edge, end, now }, cursor) {
    const blocks = blocksOf(slots);
    const gap = cursor && !("key" in cursor) ? { ...cursor, slots: [] } : undefined;
    if (gap) blocks.splice(blocks.filter((one) => one.from < gap.from).length, 0, gap);
    const isOn = (/** @type {Span} */ span) => now !== undefined && span.from <= now && now < span.to;
    const isOfGenre = (/** @type {Slot} */ slot) =>
      slot.genres.some((genre) => genre.toLowerCase() === state.genre.toLowerCase());
    const old = this.#cells;
    this.#cells = new Map();
    this.selected = undefined;
    /** @type {HTMLElement} */
    let before = this.header;
    for (const block of blocks) {
      const chosen = block.slots.find((slot) => cursor && "key" in cursor && slot.key === cursor.key);
      /** @type {Slot | undefined} */
      const shown = chosen ?? block.slots.find(isOfGenre) ?? block.slots.find(isOn) ?? block.slots[0];
      const key = `${block.from} ${block.to} ${block.slots.length} ${shown?.look}`;
      let cell = old.get(key);
      old.delete(key);
      if (!cell) {
        cell = this.#cell(block, shown, x);
        before.after(cell.element);
      }
      this.#cells.set(key, cell);
      cell.block = block;
      const classes = cell.element.classList;
      classes.toggle("on", block.slots.some(isOn));
      classes.toggle("past", now !== undefined && block.slots.every((slot) => slot.to <= now));
      classes.toggle("dim", state.genre !== "" && block !== gap && !block.slots.some(isOfGenre));
      // A title stays readable while its programme is partly scrolled away. One in Arabic starts at its right.
      const cut = (/** @type {number} */ from, /** @type {number} */ to) => Math.max(0, Math.round(x(to) - x(from)));
      const right = block.from < end && RIGHT_TO_LEFT.test(shown?.title ?? "") ? cut(end, block.to) : 0;
      const margin = block.to > edge ? `0 ${right}px 0 ${cut(block.from, edge)}px` : cell.margin;
      if (margin !== cell.margin) cell.label.style.margin = cell.margin = margin;
      if (chosen || block === gap) this.selected = cell.element;
      before = cell.element;
    }
    for (const cell of old.values()) cell.element.remove();
  }

  /**
   * @param {Block} block
   * @param {Slot | undefined} shown the one that gives it its title; a gap has none
   * @param {(time: number) => number} x
   */
  #cell(block, shown, x) {
    const { from, to } = shown ?? block;
    const others = block.slots.length - 1;
    const label = h(
      "div",
      { class: "label" },
      shown ? titleOf(shown) : text("title unknown", t("nothingOn")),
      h(
        "span",
        { class: "when" },
        h("span", {}, time(from)),
        others > 0 ? h("b", {}, `+${number(others)}`) : h("span", {}, ` – ${time(to)}`),
      ),
    );
    const element = tinted(
      h("div", { class: "cell", role: "gridcell", id: `cell${lastId++}` }, label),
      shown?.genres[0],
    );
    element.classList.toggle("gap", !shown);
    element.classList.toggle("group", others > 0);
    element.classList.toggle("narrow", block.to - block.from <= 2 * NARROWEST);
    element.style.left = `${x(block.from)}px`;
    element.style.width = `${x(Math.max(block.to, block.from + NARROWEST)) - x(block.from)}px`;
    const cell = { element, label, block, margin: "" };
    if (shown) element.addEventListener("click", () => this.pick(cell.block.slots));
    return cell;
  }
}
