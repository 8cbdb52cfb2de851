// The profiles and the parental lock through the HTTP API alone, as a client that is not our page uses it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { Rig, until } from "./rig.mjs";

const HOUR = 3_600_000;
const midnight = Math.floor(Date.now() / (24 * HOUR)) * 24 * HOUR;
const stamp = (hours) => new Date(midnight + hours * HOUR).toISOString().replace(/\D/g, "").slice(0, 14);
const programme = (channel, hours, title, more = "") =>
  `<programme channel="${channel}" start="${stamp(hours)} +0000" stop="${stamp(hours + 1)} +0000">` +
  `<title>${title}</title><desc>About ${title}</desc>${more}</programme>`;

describe("profiles over HTTP", () => {
  const rig = new Rig();
  let url;
  let cookie = "";

  async function call(method, path, body) {
    const answer = await fetch(`${url}${path.startsWith("/") ? path.slice(1) : `api/v1/${path}`}`, {
      method,
      body,
      headers: { cookie },
    });
    cookie = answer.headers.get("set-cookie")?.split(";")[0] ?? cookie;
    const text = await answer.text();
    return { status: answer.status, text, json: () => JSON.parse(text) };
  }
  const get = async (path) => (await call("GET", path)).json();
  const status = async (method, path, body) => (await call(method, path, body)).status;
  const names = async (query = "") => (await get(`services?${query}`)).items.map((one) => one.name).join(" ");
  const tomorrow = `from=${new Date(midnight + 30 * HOUR).toISOString()}`;

  before(async () => {
    const channels = ["One", "Two", "Three"].map(
      (name, i) => `<channel id="c${i}.example"><display-name>${name}</display-name><lcn>${i + 1}</lcn></channel>`,
    );
    const programmes = [
      programme("c0.example", 30, "Cartoon"),
      programme("c0.example", 31, "Nightmare", "<category>Horror</category><rating><value>FSK 16</value></rating>"),
      programme("c1.example", 30, "Quiz"),
      programme("c2.example", 30, "Shopping"),
      programme("c1.example", 200, "Regatta", "<category>Sailing</category>"),
    ];
    writeFileSync(join(rig.folder, "tv.xml"), `<tv>${channels.join("")}${programmes.join("")}</tv>`);
    await rig.start(["send", "tv.xml", "--to", "tv.pcap"], "").ended;
    url = await rig.start(["run", "tv.pcap", "--profile", "car", "--web", "0"]).url();
    await until("the guide is complete", async () => (await get("status")).complete);
  });
  after(() => rig.close());

  test("a genre alone is found days ahead", async () => {
    assert.equal((await get("search?genre=sailing")).items[0].title, "Regatta");
  });

  test("every list follows the favourites, the order and what is hidden", async () => {
    const refs = Object.fromEntries((await get("services")).items.map((one) => [one.name, one.ref]));
    assert.equal(await status("POST", `favourites?service=${refs.One}`), 204);
    assert.equal(await status("POST", `hidden?service=${refs.Three}`), 204);
    assert.equal(await status("POST", `order?service=${refs.Two}&position=0`), 204);
    assert.deepEqual(
      [await names(), await names("list=favourites"), await names("list=hidden"), await names("list=all")],
      ["Two One", "One", "Three", "Two One Three"],
    );
    assert.deepEqual(
      (await get(`programmes?${tomorrow}`)).items.map((one) => one.title),
      ["Quiz", "Cartoon", "Nightmare"],
    );
    assert.deepEqual((await get("search?q=shopping")).items, []);
    assert.equal(await status("POST", `order?service=${refs.Two}`), 400);
    assert.equal(await status("POST", "favourites?service=none"), 404);
  });

  test("a reminder is set once, marks its programme, and is cancelled", async () => {
    const { service, start, content } = (await get("search?q=quiz")).items[0];
    const query = new URLSearchParams({ service, start, content });
    const { id } = (await call("POST", `reminders?kind=programme&${query}`)).json();
    assert.equal((await call("POST", `reminders?kind=programme&${query}`)).json().id, id);
    assert.equal((await get(`programme?${query}`)).reminder, id);
    const { items, nextDue } = await get("reminders");
    assert.deepEqual([items[0].state, items[0].next.title], ["set", "Quiz"]);
    assert.equal(Date.parse(start) - Date.parse(nextDue), 60_000);
    assert.deepEqual(
      [await status("DELETE", `reminders?id=${id}`), await status("DELETE", `reminders?id=${id}`)],
      [204, 404],
    );
  });

  test("no route tells of a barred programme until the PIN is given, and guessing is slow", async () => {
    const { service, start, content } = (await get("search?q=nightmare")).items[0];
    const query = new URLSearchParams({ service, start, content, at: start, from: start });
    await call("POST", `reminders?kind=programme&${query}`);
    assert.equal(await status("POST", "lock/limit?profile=0&age=12"), 400);
    assert.equal(await status("POST", "lock/pin", "pin=4711"), 204);
    assert.equal(await status("POST", "lock/limit?profile=0&age=12"), 204);
    const opened = cookie;
    cookie = "";

    const routes = Object.entries((await get("/openapi.json")).paths).filter(
      ([path, methods]) => methods.get && !path.endsWith("events"),
    );
    for (const [path] of routes) {
      for (const more of ["q=night", "genre=Horror", ""]) {
        assert.doesNotMatch((await call("GET", `${path}?${query}&${more}`)).text, /Nightmare|Horror/, path);
      }
    }
    const details = await get(`programme?${query}`);
    assert.deepEqual([details.barred, details.rating, details.tunings], [true, "FSK 16", []]);
    for (const [method, path] of [
      ["GET", `picture?${query}`],
      ["POST", `reminders?kind=series&${query}`],
      ["POST", "lock/limit?profile=0"],
    ]) {
      assert.equal((await call(method, path)).json().pin, true, path);
    }
    assert.equal(await status("POST", "lock/pin", "pin="), 403);

    cookie = opened;
    assert.match((await call("GET", "/xmltv.xml")).text, /Nightmare/);
    await call("DELETE", "lock/unlock");
    assert.equal((await get(`programme?${query}`)).title, "");
    assert.equal(await status("POST", "lock/unlock", "pin=4711"), 204);
    assert.equal((await get(`programme?${query}`)).title, "Nightmare");

    const statuses = [];
    for (const pin of ["0000", "0001", "0002", "4711"])
      statuses.push(await status("POST", "lock/unlock", `pin=${pin}`));
    assert.deepEqual(statuses, [403, 403, 403, 429]);
  });
});
