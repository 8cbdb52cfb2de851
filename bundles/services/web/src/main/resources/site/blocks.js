// Lays a row's programmes out in blocks, each wide enough for a finger and a few words.

import { halfHour, MINUTE } from "./format.js";

/** @typedef {import("./tiles.js").Slot} Slot */
/** @typedef {{from: number, to: number, slots: Slot[]}} Block where it is drawn, and what it holds */

export const NARROWEST = 15 * MINUTE;

/** @param {{from: number, to: number}} span */
const isShort = (span) => span.to - span.from < NARROWEST;

/**
 * A short programme borrows room from the one that follows. If that has none to spare, they share a block, as do
 * the short ones of one half hour. So no block starts more than a quarter of an hour late.
 * @param {Slot[]} slots by start
 */
export function blocksOf(slots) {
  /** @type {Block[]} */
  const blocks = [];
  for (const slot of slots) {
    const last = blocks.at(-1);
    const before = last?.slots.at(-1);
    // One that interrupts a longer one lies on top of it, and leaves it room.
    const from = last ? Math.max(slot.from, last.from + NARROWEST) : slot.from;
    const isSqueezed = from > slot.from && isShort({ from, to: slot.to });
    const continuesRun = before && isShort(before) && isShort(slot) && halfHour(before.from) === halfHour(slot.from);
    if (last && (isSqueezed || continuesRun || (from > slot.from && last.to > from))) {
      last.slots.push(slot);
      last.to = Math.max(last.to, slot.to);
    } else {
      blocks.push({ from, to: Math.max(slot.to, from + NARROWEST), slots: [slot] });
    }
  }
  return blocks;
}
