// Runs the airguide script and Debian's Chromium. Everything stays on loopback.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { request } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../../../../../", import.meta.url));
export const tool = createRequire(join(root, ".ci/tools/"));

/** Each keeps Chromium from reaching for the Internet by itself. */
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export async function until(what, condition, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; !(await condition()); await sleep(25)) {
    assert.ok(Date.now() < end, `waited in vain until ${what}`);
  }
}

/** A request as it is typed, with whatever headers. */
export async function ask(url, headers = {}, method = "GET") {
  const [answer] = await once(request(url, { headers, method, agent: false }).end(), "response");
  const parts = [];
  for await (const part of answer) parts.push(part);
  const body = Buffer.concat(parts);
  return { status: answer.statusCode, headers: answer.headers, body, json: () => JSON.parse(body) };
}

export async function freeUdpPort() {
  const socket = createSocket("udp4");
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const { port } = socket.address();
  socket.close();
  return port;
}

export class Rig {
  folder = mkdtempSync(join(tmpdir(), "airguide-web-"));
  /** What any page has logged as an error, thrown, or asked of another origin. */
  problems = [];
  #running = [];
  #browser;

  /** Starts a command, by default with a device's heap. */
  start(words, options = "-Xmx16m -XX:TieredStopAtLevel=1") {
    const env = { ...process.env, AIRGUIDE_REBUILD: "false", JAVA_OPTS: options, XDG_STATE_HOME: this.folder };
    const child = spawn(join(root, "airguide"), words, { cwd: this.folder, env, stdio: ["ignore", "pipe", "pipe"] });
    const command = { out: "", err: "", ended: once(child, "close") };
    child.stdout.on("data", (part) => (command.out += part));
    child.stderr.on("data", (part) => (command.err += part));
    command.stop = () => {
      child.kill();
      return command.ended;
    };
    command.url = async () => {
      await until("it listens", () => command.out.includes("\n") || child.exitCode !== null);
      assert.match(command.out, /^http:\S+\n$/, command.err);
      return command.out.trim();
    };
    this.#running.push(command);
    return command;
  }

  async launch() {
    const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
    this.#browser ??= await tool("playwright-core").chromium.launch({
      executablePath: process.env.CHROMIUM ?? paths.find(existsSync),
      args: QUIET,
    });
  }

  async open(url, options = {}, own = url) {
    await this.launch();
    const page = await this.#browser.newPage({
      viewport: { width: 1920, height: 1080 },
      locale: "en-GB",
      timezoneId: "UTC",
      ...options,
    });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => this.problems.push(error.stack));
    page.on("console", (line) => line.type() === "error" && this.problems.push(line.text()));
    page.on(
      "request",
      (asked) => new URL(asked.url()).origin !== new URL(own).origin && this.problems.push(asked.url()),
    );
    await page.goto(url);
    return page;
  }

  async close() {
    await this.#browser?.close();
    await Promise.all(this.#running.map((command) => command.stop()));
    rmSync(this.folder, { recursive: true });
  }
}

/** Fails on whatever axe-core calls serious or critical. */
export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(tool("axe-core").source);
  const { violations, passes } = await page.evaluate(() => window.axe.run({ preload: false }));
  assert.ok(passes.length > 5);
  const grave = violations.filter((one) => ["serious", "critical"].includes(one.impact));
  assert.deepEqual(
    grave.map((one) => `${one.id}: ${one.nodes[0].html} ${one.nodes[0].failureSummary}`),
    [],
  );
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}
