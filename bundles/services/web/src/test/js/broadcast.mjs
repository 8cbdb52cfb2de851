// A head-end and a car's receiver, with one screen that has a remote control and one that is touched.

import assert from "node:assert/strict";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ask, freeUdpPort, press, Rig, until } from "./rig.mjs";

export const MINUTE = 60_000;
/** The programmes that are on began five minutes ago. */
export const BEGAN = Math.floor(Date.now() / MINUTE) * MINUTE - 5 * MINUTE;

/** The time on the screen, so many minutes after those began. */
export const clock = (minutes) => new Date(BEGAN + minutes * MINUTE).toISOString().slice(11, 16);

export const dayOf = (minutes, locale = "en-GB") =>
  new Date(BEGAN + minutes * MINUTE).toLocaleDateString(locale, {
    timeZone: "UTC",
    weekday: "short",
    day: "numeric",
    month: "short",
  });

const stamp = (minutes) => `${new Date(BEGAN + minutes * MINUTE).toISOString().replace(/\D/g, "").slice(0, 14)} +0000`;

export class Broadcast extends Rig {
  url;
  /** At 1920x1080, and never touched. */
  remote;
  /** At 800x480, with no keys. */
  touch;
  #destination;
  #receiver;

  /** Channels are {id, name, number, programmes}, and each programme is [start, stop, title, more XMLTV]. */
  list(channels) {
    const lines = channels.flatMap(({ id, name, number, programmes }) => [
      `<channel id="${id}.example"><display-name>${name}</display-name><display-name>${number}</display-name></channel>`,
      ...programmes.map(
        ([start, stop, title, more = ""]) =>
          `<programme channel="${id}.example" start="${stamp(start)}" stop="${stamp(stop)}"><title lang="en">${title}</title>${more}</programme>`,
      ),
    ]);
    writeFileSync(join(this.folder, "next.xml"), `<tv>${lines.join("\n")}</tv>`);
    renameSync(join(this.folder, "next.xml"), join(this.folder, "listings.xml"));
  }

  api = async (path, method) => {
    const answer = await ask(`${this.url}api/v1/${path}`, {}, method);
    assert.ok(answer.status < 300, `${path}: ${answer.body}`);
    return answer.status === 200 ? answer.json() : undefined;
  };

  async begin(channels, ...options) {
    this.#destination = `udp://127.0.0.1:${await freeUdpPort()}`;
    this.list(channels);
    this.start(["send", "listings.xml", "--to", this.#destination, "--rate", "1500"], "-XX:TieredStopAtLevel=1");
    await Promise.all([this.switchOn(...options), this.launch()]);
    [this.remote, this.touch] = await Promise.all([
      this.open(this.url),
      this.open(this.url, { viewport: { width: 800, height: 480 }, hasTouch: true }),
    ]);
  }

  async switchOn(...options) {
    const port = this.url ? new URL(this.url).port : "0";
    this.#receiver = this.start(["run", this.#destination, "--profile", "car", "--web", port, ...options]);
    this.url = await this.#receiver.url();
    await until("the guide is complete", async () => (await ask(`${this.url}health`)).json().guide === "complete");
  }

  switchOff = () => this.#receiver.stop();

  /** Runs the same steps on both screens at once. */
  both = (steps) => Promise.all([this.remote, this.touch].map(steps));

  /** Taps a control, or goes to it with the arrow keys and presses Enter. */
  async use(target) {
    if (target.page() === this.touch) return target.tap();
    await walkTo(target);
    await press(target.page(), "Enter");
  }

  /** Goes to a page by the menu. */
  async visit(page, name) {
    if (page === this.remote) await press(page, "Escape");
    await this.use(page.getByRole("link", { name }));
    await page.getByRole("link", { name }).and(page.locator("[aria-current]")).waitFor();
  }

  /** Fails on what the pages have logged, but for requests that were refused or found no receiver. */
  assertQuiet() {
    assert.deepEqual(
      this.problems.splice(0).filter((line) => !/^Failed to load resource: (net::|.* 4(03|04|29) )/.test(line)),
      [],
    );
  }
}

/** Presses the arrow that points to a control until it has the focus, and another where that one has been tried. */
export async function walkTo(target) {
  const tried = new Map();
  for (let presses = 0; presses < 80; presses++) {
    const way = await target.evaluate((element) => {
      const active = document.activeElement;
      if (active === element) return undefined;
      // Its list has just been drawn anew.
      if (!element.isConnected) return { keys: [] };
      const [from, to] = [active, element].map((one) => one.getBoundingClientRect());
      const [x, y] = [to.x + to.width / 2 - from.x - from.width / 2, to.y + to.height / 2 - from.y - from.height / 2];
      const across = x > 0 ? ["ArrowRight", "ArrowLeft"] : ["ArrowLeft", "ArrowRight"];
      const along = y > 0 ? ["ArrowDown", "ArrowUp"] : ["ArrowUp", "ArrowDown"];
      const isLevel = to.top < from.bottom && from.top < to.bottom;
      const [first, second] =
        isLevel || !active.closest("nav") !== !element.closest("nav") ? [across, along] : [along, across];
      const place = `${from.x} ${from.y} ${active.getAttribute("aria-activedescendant")}`;
      return { place, keys: [first[0], second[0], second[1], first[1]] };
    });
    if (!way) return;
    if (way.keys.length === 0) continue;
    const count = tried.get(way.place) ?? 0;
    tried.set(way.place, count + 1);
    await press(target.page(), way.keys[count % 4]);
  }
  assert.fail(`the arrow keys do not lead to ${target}`);
}

export const cell = (page, text) => page.getByRole("gridcell").filter({ hasText: text });
export const selected = (page, text) => cell(page, text).and(page.locator("[aria-selected]")).waitFor();
export const sheet = (page) => page.locator(".sheet").last();
export const control = (scope, name) => scope.getByRole("button", { name, exact: typeof name === "string" });
