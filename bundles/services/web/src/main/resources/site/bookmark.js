// A place in the list of services, kept as a service, since a row's number changes with the list.

import { state } from "./state.js";

/** @typedef {import("./api.js").Service} Service */

/**
 * Where a service is in a list, or -1. A head-end may give it another id or number, or its id to another.
 * @param {Service} service
 * @param {Service[]} services
 */
export function indexOf(service, services) {
  const hasRef = (/** @type {Service} */ one) => one.ref === service.ref;
  const hasName = (/** @type {Service} */ one) => one.name !== "" && one.name === service.name;
  /** @type {((one: Service) => boolean)[]} */
  const tests = [
    (one) => hasRef(one) && hasName(one),
    (one) => hasName(one) && one.channel === service.channel,
    hasName,
    hasRef,
  ];
  for (const test of tests) {
    const index = services.findIndex(test);
    if (index >= 0) return index;
  }
  return -1;
}

export class Bookmark {
  #services = state.services;
  #marked;
  #current = state.services;
  #row;

  /** @param {number} row of the list as it is now */
  constructor(row) {
    this.#marked = this.#row = Math.max(0, Math.min(row, state.services.length - 1));
  }

  /** The service's row. While it is not listed that is its nearest neighbour's, and its own again when it is back. */
  get row() {
    if (this.#current !== state.services) {
      this.#current = state.services;
      const nearest = [...this.#services.slice(this.#marked), ...this.#services.slice(0, this.#marked).reverse()];
      const listed = nearest.find((one) => indexOf(one, state.services) >= 0);
      this.#row = listed ? indexOf(listed, state.services) : 0;
    }
    return this.#row;
  }
}
