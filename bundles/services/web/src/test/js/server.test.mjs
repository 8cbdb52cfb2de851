// The demonstration with the API behind it, and a real recording on a set-top box behind a token.

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { walkTo } from "./broadcast.mjs";
import { ask, press, Rig, root, tool, until } from "./rig.mjs";

describe("the demonstration", () => {
  const rig = new Rig();
  let url;
  const api = async (path) => (await ask(`${url}api/v1/${path}`)).json();

  before(async () => {
    url = await rig.start(["demo", "--web", "0"]).url();
    await until("the guide is complete", async () => (await api("status")).complete);
  });
  after(() => rig.close());

  test("shows logos, and a programme's rating, price and way to tune", async () => {
    const page = await rig.open(url, { hasTouch: true });
    await page.getByRole("gridcell").first().waitFor();
    await until("the logos are drawn", () =>
      page.evaluate(
        () => [...document.querySelectorAll(".channel img")].filter((one) => one.naturalWidth > 0).length >= 10,
      ),
    );
    await press(page, "4", "Enter");
    await page.getByText("€7.99 / month").waitFor();
    const details = await page.getByRole("dialog").textContent();
    assert.match(details, /Age rating\d+.*Channel 4.*Scrambled/);
    assert.doesNotMatch(details, /udp:|MBMS|H264/);
    await walkTo(page.getByRole("button", { name: "Technical details" }));
    await press(page, "Enter");
    const technical = page.getByRole("dialog", { name: "Technical details" });
    assert.match(await technical.textContent(), /MBMSScrambled.*udp:\/\/233.252.0.3:5000/);
    await press(page, "Escape");
    await page.getByRole("button", { name: "Technical details" }).tap();
    await technical.waitFor();
    assert.equal(await page.locator("dialog a").count(), 0);
    assert.deepEqual(rig.problems, []);
  });

  test("answers as its OpenAPI description says, which is valid", async () => {
    const description = (await ask(`${url}openapi.json`)).json();
    const { Validator } = await import(pathToFileURL(tool.resolve("@seriousme/openapi-schema-validator")));
    assert.deepEqual(await new Validator().validate(structuredClone(description)), { valid: true });
    // A member that is not described is a fault here, though a client must allow for one.
    const closed = JSON.parse(JSON.stringify(description), (key, value) =>
      value?.properties ? { ...value, additionalProperties: false } : value,
    );
    const ajv = new (tool("ajv/dist/2020"))({ strict: false, formats: { "date-time": /^\d{4}-\d\d-\d\dT[\d:.]+Z$/ } });
    const { service, start, content } = (await api("search?genre=Sports")).items[0];
    const query = new URLSearchParams({ service, start, content, q: "the", message: "none" });
    for (const [path, { get }] of Object.entries(closed.paths)) {
      if (!get || path.endsWith("events")) continue;
      const answer = await ask(`${url}${path.slice(1)}?${query}`);
      assert.equal(answer.status, path.endsWith("picture") ? 404 : 200, path);
      const types = (answer.status === 200 ? get.responses[200] : closed.components.responses.Refusal).content;
      const { schema } = types[answer.headers["content-type"].split(";")[0]];
      if (schema)
        assert.ok(
          ajv.validate({ ...schema, components: closed.components }, answer.json()),
          `${path}: ${ajv.errorsText()}`,
        );
    }
  });

  test("gives the same list in pages as in one piece", async () => {
    const from = `from=${(await api("status")).time}`;
    for (const list of [
      "services?",
      `programmes?${from}&`,
      `search?q=lighthouse&${from}&`,
      `search?genre=Movie&${from}&`,
    ]) {
      const paged = [];
      for (let page = { next: 0 }; page.next !== undefined; paged.push(...page.items))
        page = await api(`${list}limit=5&offset=${page.next}`);
      assert.ok(paged.length > 5, list);
      assert.deepEqual(paged, (await api(`${list}limit=100`)).items);
    }
  });

  test("names the cause of a wrong request", async () => {
    for (const [path, status, cause] of [
      ["api/v1/services?limit=501", 400, /limit must be .* 1 to 500/],
      ["api/v1/programmes?from=tomorrow", 400, /from must be an ISO 8601 time/],
      ["api/v1/programmes?from=2030-01-01T00:00Z&to=2030-01-03T00:00Z", 400, /24 hours/],
      ["api/v1/search?q=%ZZ", 400, /broken escape/],
      ["api/v1/search?q=a&in=title", 400, /in must be titles/],
      ["api/v1/logo?service=none", 404, /no such service/],
      ["api/v1/inbox/read", 405, /takes POST/],
      ["META-INF/MANIFEST.MF", 404, /nothing is here/],
    ]) {
      const answer = await ask(url + path);
      assert.equal(answer.status, status, path);
      assert.match(answer.json().error, cause);
    }
  });

  test("refuses another site's name and pages, and sets a strict policy", async () => {
    for (const Host of ["evil.example", "127.0.0.1.evil.example", "192.0.2.7"])
      assert.equal((await ask(url, { Host })).status, 403);
    assert.equal(
      (await ask(`${url}api/v1/inbox/read?message=x`, { Origin: "http://evil.example" }, "POST")).status,
      403,
    );
    const { status, headers } = await ask(url, { Host: "localhost:1" });
    assert.equal(status, 200);
    assert.match(
      headers["content-security-policy"],
      /^default-src 'none'; script-src 'self';.*require-trusted-types-for 'script'/,
    );
    assert.doesNotMatch(headers["content-security-policy"], /unsafe|\*|data:|http/);
  });

  test("gives Prometheus its figures", async () => {
    const text = (await ask(`${url}metrics`)).body.toString();
    for (const line of text.trimEnd().split("\n"))
      assert.match(line, /^(# (HELP|TYPE) airguide_\w+ .+|airguide_\w+(\{(\w+="[^"]*",?)+\})? \d+)$/);
    assert.match(text, /^airguide_guide_services 13$/m);
    assert.match(
      text,
      /^airguide_session_packets_total\{address="udp:\/\/192.0.2.1@233.252.0.100:4090",tsi="1"\} [1-9]/m,
    );
  });

  test("a second server on its port, or one that others could reach with no token, does not start", async () => {
    for (const [place, cause] of [
      [new URL(url).port, /cannot listen there/],
      ["192.0.2.7:0", /needs a token/],
    ]) {
      const command = rig.start(["run", "--profile", "settop", "--web", place]);
      assert.equal((await command.ended)[0], 2);
      assert.match(command.err, cause);
      assert.equal(command.err.trimEnd().split("\n").length, 1, command.err);
    }
  });
});

const capture = join(root, "../shared/data/oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap");

const skip = !existsSync(capture) && process.env.CI !== "true";

describe("a recording, on a set-top box", { skip }, () => {
  const rig = new Rig();
  const token = "a+token;of=16/characters";
  const bearer = { Authorization: `Bearer ${token}` };
  const png = readFileSync(
    join(root, "bundles/headend/headend/src/main/resources/org/airguide/headend/source/logos/atlas.png"),
  );
  const serve = (request, response) => response.end(request.url === "/svg" ? "<svg onload='alert(1)'/>" : png);
  const servers = { "127.0.0.1": createServer(serve), "127.0.0.2": createServer(serve) };
  let url;

  before(async () => {
    for (const [host, server] of Object.entries(servers)) await once(server.listen(0, host), "listening");
    mkdirSync(join(rig.folder, "more"));
    for (const [id, host] of [
      ["png", "127.0.0.1"],
      ["svg", "127.0.0.1"],
      ["private", "127.0.0.2"],
    ]) {
      writeFileSync(
        join(rig.folder, `more/${id}.xml`),
        `<Service id="${id}" version="1"><Name>${id}</Name><PrivateExt><Icon>http://${host}:${servers[host].address().port}/${id}</Icon></PrivateExt></Service>`,
      );
    }
    writeFileSync(join(rig.folder, "token"), `\uFEFF${token}\r\n`);
    const settings = {
      "org.airguide.xmltv": { file: "feed.xml" },
      "org.airguide.guide": { evict: false },
      "org.airguide.interaction": { proxy: "none" },
    };
    writeFileSync(join(rig.folder, "unit.json"), JSON.stringify(settings));
    url = await rig
      .start([
        "run",
        capture,
        "more",
        "--profile",
        "settop",
        "--config",
        "unit.json",
        "--web",
        "0",
        "--token-file",
        "token",
        "--web-host",
        "box.example",
        "--allow",
        "127.0.0.1",
        "--remote-pictures",
        "--follow-urls",
      ])
      .url();
    await until("all is read", async () => (await ask(`${url}api/v1/status`, bearer)).json().services === 7);
  });
  after(async () => {
    await rig.close();
    for (const server of Object.values(servers)) server.close();
  });

  test("every route needs the token", async () => {
    for (const path of [
      "",
      "main.js",
      "health",
      "metrics",
      "xmltv.xml",
      "api/v1/events",
      "api/v1/services?token=wrong",
    ]) {
      assert.equal((await ask(url + path, { Authorization: "Bearer wrong" })).status, 401, path);
    }
    assert.equal(
      (await ask(`${url}xmltv.xml?${new URLSearchParams({ token })}`, { Host: "Box.example:80" })).status,
      200,
    );
  });

  test("the receiver fetches a remote logo under its address policy, and passes on only a raster image", async () => {
    const { items } = (await ask(`${url}api/v1/services`, bearer)).json();
    const logo = (id) => ask(`${url}api/v1/logo?service=${items.find((one) => one.id === id).ref}`, bearer);
    const passed = await logo("png");
    assert.ok(passed.body.equals(png), passed.body.toString());
    assert.equal((await logo("svg")).status, 404);
    assert.match((await logo("private")).json().error, /cannot be fetched.*(private|loopback)/);
  });

  test("the xmltv add-on writes its file", async () => {
    await until("it is written", () => existsSync(join(rig.folder, "feed.xml")));
    assert.match(readFileSync(join(rig.folder, "feed.xml"), "utf8"), /<display-name lang="en">10.1</);
  });
});

test("a recording opens at its own time, and says that its guide was over by then", { skip }, async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  writeFileSync(join(rig.folder, "token"), "sixteen-characters");
  const url = await rig.start(["run", capture, "--web", "0", "--token-file", "token"]).url();
  const page = await rig.open(`${url}?token=sixteen-characters&tz=America/Chicago`);
  assert.equal(page.url(), `${url}?tz=America/Chicago`);
  await page.locator(".guide").getByText("This guide ended on 20 December 2018.").waitFor();
  assert.match(await page.locator(".clock").textContent(), /Recording21:0721 January 2019/);
  await page
    .getByRole("row", { name: /KUVNDT/ })
    .getByRole("gridcell")
    .first()
    .waitFor();
  assert.deepEqual(rig.problems, []);
});

test("a unit that has lost the time opens its guide at the last time known", async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  const unit = ["run", "--profile", "car", "--store", "kept", "--web", "0"];
  await rig.start(["send", "sample:demo", "--to", "demo.pcap"], "-Xmx64m").ended;
  await rig.start(["guide", "demo.pcap", "--store", "kept"]).ended;
  const first = rig.start(unit);
  const before = (await ask(`${await first.url()}api/v1/status`)).json();
  assert.equal(before.clock, "live");
  await first.stop();

  writeFileSync(join(rig.folder, "unit.json"), JSON.stringify({ "org.airguide.clock": { system: false } }));
  const url = await rig.start([...unit, "--config", "unit.json"]).url();
  const status = (await ask(`${url}api/v1/status`)).json();
  assert.equal(status.clock, "none");
  assert.ok(before.time <= status.lastKnownTime && Date.parse(status.lastKnownTime) <= Date.now());
  const page = await rig.open(url);
  await page.getByRole("gridcell").first().waitFor();
  assert.equal(await page.evaluate(async () => (await import("./state.js")).home()), Date.parse(status.lastKnownTime));
  assert.deepEqual(rig.problems, []);
});

test("gives a programme's episode and credits, its other showings and its next episode", async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  const listing = (hour, number) =>
    `<programme start="20600501${hour}0000" stop="20600501${hour}3000" channel="a"><title>Tides</title>
    <credits><actor role="Pilot">Bo</actor></credits><episode-num>${number}</episode-num><subtitles/></programme>`;
  const listings = listing(12, "S1E1") + listing(13, "S1E3") + listing(14, "S1E2") + listing(15, "S1E1");
  writeFileSync(join(rig.folder, "a.xml"), `<tv>${listings}</tv>`);
  await rig.start(["send", "a.xml", "--to", "a.pcap"], "-Xmx64m").ended;
  const url = await rig.start(["run", "a.pcap", "--web", "0"]).url();
  const api = async (path) => (await ask(`${url}api/v1/${path}`)).json();
  await until("the guide is complete", async () => (await api("status")).complete);
  const { service, start, content } = (await api("search?q=tides")).items[0];
  const query = new URLSearchParams({ service, start, content });
  const { season, episodeNumber, credits, subtitles, repeat } = await api(`programme?${query}`);
  assert.deepEqual(
    [season, episodeNumber, credits, subtitles, repeat],
    [1, 1, [{ role: "actor", name: "Bo", character: "Pilot" }], true, false],
  );
  const { items, nextEpisode } = await api(`showings?${query}`);
  assert.deepEqual(
    [...items, nextEpisode].map((one) => one.start),
    ["2060-05-01T15:00:00Z", "2060-05-01T14:00:00Z"],
  );
});
