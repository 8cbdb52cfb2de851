// The times above the grid, and the line at the present.

import { h } from "./dom.js";
import { day, HALF_HOUR, halfHour, MINUTE, time } from "./format.js";

export class Scale {
  corner = h("span", { class: "corner" });
  element = h("div", { class: "scale", "aria-hidden": "true" }, this.corner);
  line = h("div", { class: "line", "aria-hidden": "true" });
  /** @type {Map<number, HTMLElement>} */
  #ticks = new Map();

  clear() {
    for (const tick of this.#ticks.values()) tick.remove();
    this.#ticks.clear();
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {import("./row.js").Screen} screen
   */
  draw(from, to, { x, edge, now }) {
    for (const [when, tick] of this.#ticks) {
      if (when < from - HALF_HOUR || when > to) {
        tick.remove();
        this.#ticks.delete(when);
      }
    }
    for (let when = halfHour(from); when < to; when += HALF_HOUR) {
      if (!this.#ticks.has(when)) {
        const tick = h("span", { class: "tick" }, time(when), day(when) !== day(when - 1) && h("b", {}, day(when)));
        tick.style.left = `${x(when)}px`;
        this.#ticks.set(when, this.element.appendChild(tick));
      }
    }
    const date = day(edge + MINUTE);
    if (this.corner.textContent !== date) this.corner.textContent = date;
    this.line.hidden = now === undefined || now < edge || now > to;
    this.line.style.left = `${x(now ?? 0)}px`;
  }
}
