// One service's row of the grid, with a cell for each programme near the screen.

import { h, text } from "./dom.js";
import { times, title } from "./format.js";
import { station, tinted } from "./parts.js";
import { state } from "./state.js";

/** @typedef {import("./tiles.js").Slot} Slot */

let lastId = 0;

export class Row {
  /** @type {Map<string, {element: HTMLElement, label: HTMLElement, slot: Slot, indent: number}>} */
  #cells = new Map();

  /**
   * @param {number} index
   * @param {number} top
   * @param {(slot: Slot) => void} pick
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
   * @param {(time: number) => number} x where a time lies in the row
   * @param {number} edge the earliest time on the screen
   * @param {number | undefined} now
   */
  draw(slots, x, edge, now) {
    const kept = new Map(slots.map((slot) => [slot.key, slot]));
    for (const [key, cell] of this.#cells) {
      if (!isSame(kept.get(key), cell.slot)) {
        cell.element.remove();
        this.#cells.delete(key);
      }
    }
    let before = this.header;
    for (const slot of slots) {
      let cell = this.#cells.get(slot.key);
      if (!cell) {
        cell = this.#cell(slot, x);
        this.#cells.set(slot.key, cell);
        before.after(cell.element);
      }
      const classes = cell.element.classList;
      classes.toggle("on", now !== undefined && slot.from <= now && now < slot.to);
      classes.toggle("past", now !== undefined && slot.to <= now);
      classes.toggle(
        "dim",
        state.genre !== "" && !slot.genres.some((genre) => genre.toLowerCase() === state.genre.toLowerCase()),
      );
      // A title stays readable while its programme is partly scrolled away.
      const indent = slot.to > edge ? Math.max(0, Math.round(x(edge) - x(slot.from))) : cell.indent;
      if (indent !== cell.indent) cell.label.style.marginLeft = `${indent}px`;
      cell.indent = indent;
      before = /** @type {HTMLDivElement} */ (cell.element);
    }
  }

  /** @param {Slot | undefined} slot */
  elementOf(slot) {
    return this.#cells.get(slot?.key ?? "")?.element ?? this.header;
  }

  /**
   * @param {Slot} slot
   * @param {(time: number) => number} x
   */
  #cell(slot, x) {
    const label = h(
      "div",
      { class: "label" },
      text(slot.title ? "title" : "title unknown", title(slot)),
      h("span", { class: "when" }, times(slot)),
    );
    const element = tinted(h("div", { class: "cell", role: "gridcell", id: `cell${lastId++}` }, label), slot.genres[0]);
    element.style.left = `${x(slot.from)}px`;
    element.style.width = `${x(slot.to) - x(slot.from)}px`;
    element.addEventListener("click", () => this.pick(slot));
    return { element, label, slot, indent: 0 };
  }
}

/**
 * @param {Slot | undefined} one
 * @param {Slot} other
 */
function isSame(one, other) {
  return one === other || (one?.title === other.title && one.to === other.to && one.genres[0] === other.genres[0]);
}
