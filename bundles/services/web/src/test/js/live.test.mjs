// A car's profile with the web add-on, in a device's heap, while a head-end sends to it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { ask, assertAccessible, freeUdpPort, press, Rig, until } from "./rig.mjs";

const HOUR = 3_600_000;
const CHANNELS = 40;
const MARKUP = `<img src=x onerror="document.title='run'"><b>Bold</b> & co`;
// The programmes that are on began ten minutes ago, so none ends during the tests.
const BEGAN = Math.floor(Date.now() / 60_000) * 60_000 - 600_000;

const rig = new Rig();
let url, page, destination, sender, receiver;

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const cell = (text) => page.getByRole("gridcell").filter({ hasText: text });
const selected = (text) => page.locator(".cell[aria-selected]").filter({ hasText: text }).waitFor();
const focused = () =>
  page.evaluate(() => document.activeElement.getAttribute("aria-label") ?? document.activeElement.textContent);
const local = (time, timeZone) => new Date(time).toLocaleTimeString("en-GB", { timeZone, timeStyle: "short" });

function writeListings(first) {
  const stamp = (hour) => `${new Date(BEGAN + hour * HOUR).toISOString().replace(/\D/g, "").slice(0, 14)} +0000`;
  const lines = [];
  for (let n = 1; n <= CHANNELS; n++) {
    lines.push(
      `<channel id="c${n}.example"><display-name>${n === 2 ? escaped(MARKUP) : `Station ${n}`}</display-name><display-name>${n}</display-name></channel>`,
    );
    for (let hour = -1; hour < 10; hour++) {
      const title =
        hour === 0 && n <= 2
          ? escaped([first, MARKUP][n - 1])
          : n === 30 && hour === 5
            ? "Zebra crossing"
            : `Show ${n}/${hour}`;
      lines.push(`<programme channel="c${n}.example" start="${stamp(hour)}" stop="${stamp(hour + 1)}"><title lang="en">${title}</title>
        <title lang="de">Sendung ${n}/${hour}</title><desc>About ${title}</desc><category>${n === 3 ? "Sports" : "News"}</category>
        <icon src="https://pictures.example/${n}.png"/></programme>`);
    }
  }
  writeFileSync(join(rig.folder, "listings.xml"), `<tv>${lines.join("\n")}</tv>`);
}

const send = (...more) =>
  rig.start(["send", "listings.xml", "--to", destination, "--rate", "600", ...more], "-XX:TieredStopAtLevel=1");

before(async () => {
  destination = `udp://127.0.0.1:${await freeUdpPort()}`;
  receiver = rig.start(["run", destination, "--profile", "car", "--web", "0"]);
  url = await receiver.url();
  page = await rig.open(url, { colorScheme: "dark" });
});
afterEach(() => assert.deepEqual(rig.problems.splice(0), []));
after(() => rig.close());

test("it waits, serves no empty feed, and fills in as the carousel arrives", async () => {
  await page.getByText("Waiting for the guide").waitFor();
  assert.equal((await ask(`${url}xmltv.xml`)).status, 503);
  assert.equal((await ask(`${url}health`)).json().guide, "empty");
  const reception = await rig.open(`${url}#reception`);
  await reception.getByRole("group", { name: "Reception" }).getByText("No signal").waitFor();
  await reception.close();
  const warnings = async () => (await ask(`${url}health`)).json().warnings;
  await until("silence is a finding", async () => (await warnings()).includes("receiver.no-packets"));
  assert.match(
    (await ask(`${url}metrics`)).body.toString(),
    /^airguide_finding_holds\{code="receiver.no-packets",severity="warning"} 1$/m,
  );
  writeListings("First edition");
  sender = send();
  await until("silence has ended", async () => (await warnings()).length === 0);
  await selected("First edition");
  await until("the guide is complete", async () => (await ask(`${url}health`)).json().guide === "complete");
});

test("a guide that is still arriving is no feed", async () => {
  const to = `udp://127.0.0.1:${await freeUdpPort()}`;
  const partial = rig.start(["run", to, "--profile", "car", "--web", "0"]);
  const address = await partial.url();
  const half = rig.start(["send", "sample:demo", "--to", to, "--off-air", "30", "--url", "http://127.0.0.1:1/"]);
  await until("it says so", async () => (await ask(`${address}xmltv.xml`)).body.includes("still arriving"));
  await Promise.all([half.stop(), partial.stop()]);
});

test("the grid places programmes by time, draws the now line, and holds only what is near", async () => {
  await cell("Show 3/1").waitFor();
  const [first, below, next] = await Promise.all(
    ["First edition", "Show 3/0", "Show 3/1"].map((text) => cell(text).boundingBox()),
  );
  assert.ok(first.x === below.x && first.y < below.y && Math.abs(below.x + below.width - next.x) < 1);
  const line = await page.locator(".line").boundingBox();
  assert.ok(Math.abs((line.x - first.x) / first.width - (Date.now() - BEGAN) / HOUR) < 0.02);
  assert.equal(await page.getByRole("grid").getAttribute("aria-rowcount"), String(CHANNELS));
  assert.ok((await page.getByRole("row").count()) < CHANNELS / 2);
  await assertAccessible(page);
});

test("arrow keys move through the grid, into details, and out to the menu", async () => {
  await press(page, "ArrowDown", "ArrowDown", "ArrowRight");
  await selected("Show 3/1");
  await press(page, "Enter");
  await page.getByRole("dialog").getByText("Channel 3").waitFor();
  await assertAccessible(page);
  await press(page, "Backspace", "3", "7");
  await selected("Show 37/1");
  for (let hour = 2; hour <= 8; hour++) {
    await press(page, "ArrowRight");
    await selected(`Show 37/${hour}`);
  }
  const box = await cell("Show 37/8").boundingBox();
  assert.ok(box.x > 0 && box.x < 1800 && box.y + box.height <= 1081);
  await press(page, "Home", "PageUp", "PageUp", "PageUp", "PageUp", "PageUp");
  await selected("First edition");
  await press(page, "ArrowLeft");
  assert.equal(await focused(), "Guide");
  assert.equal(await page.locator("nav :focus").count(), 1);
  await press(page, "ArrowRight", "ArrowUp");
  assert.equal(await focused(), "Previous day");
  await press(page, "ArrowDown");
});

test("markup in a title or a name stays text, and a remote picture is not fetched", async () => {
  await press(page, "ArrowDown");
  await selected(MARKUP);
  await press(page, "Enter");
  await page.getByRole("dialog").getByText("Channel 2").waitFor();
  assert.equal(await page.locator("dialog h2").textContent(), MARKUP);
  assert.equal(await page.locator("main img, dialog img, .cell b, dialog b").count(), 0);
  assert.equal(await page.title(), "Guide – Airguide");
  await press(page, "Escape", "ArrowUp");
  const { service, start, content } = (await ask(`${url}api/v1/programmes`)).json().items[0];
  assert.equal((await ask(`${url}api/v1/picture?${new URLSearchParams({ service, start, content })}`)).status, 404);
});

test("an edit at the head-end reaches the screen, and gives the feed a new ETag", async () => {
  const feed = await ask(`${url}xmltv.xml`, { "Accept-Encoding": "gzip" });
  assert.equal(feed.headers["transfer-encoding"], "chunked");
  assert.match(gunzipSync(feed.body).toString(), /<title lang="en">First edition</);
  assert.equal((await ask(`${url}xmltv.xml`, { "If-None-Match": feed.headers.etag })).status, 304);
  writeListings("Second edition");
  await selected("Second edition");
  assert.match(
    (await ask(`${url}xmltv.xml`, { "If-None-Match": feed.headers.etag })).body.toString(),
    /Second edition/,
  );
});

test("search works with arrow keys alone", async () => {
  await press(page, "Escape", "ArrowDown", "ArrowDown", "Enter");
  await page.getByText("Type a word").waitFor();
  await press(page, "ArrowRight", ...Array(5).fill("ArrowDown"), "ArrowRight", "Enter");
  assert.equal(await page.getByRole("searchbox").inputValue(), "z");
  await page.getByRole("button", { name: /Zebra crossing.*Station 30/ }).waitFor();
  await assertAccessible(page);
  await press(page, ...Array(5).fill("ArrowRight"));
  assert.match(await focused(), /Zebra crossing/);
  await page.getByRole("searchbox").fill("show");
  await until("a page is there", async () => (await page.locator(".result").count()) === 30);
  await page.locator(".result").last().scrollIntoViewIfNeeded();
  await until("the next page is there", async () => (await page.locator(".result").count()) === 60);
});

test("a search can be kept to titles", async () => {
  const titlesOnly = page.getByRole("button", { name: "Titles only" });
  await page.getByRole("searchbox").fill("about zebra");
  await until("its description is found", async () => (await page.locator(".result").count()) === 1);
  await titlesOnly.click();
  await page.getByText("Nothing found").waitFor();
  await page.getByRole("searchbox").fill("zebra");
  await page.getByRole("button", { name: /Zebra crossing/ }).waitFor();
  assert.equal(await titlesOnly.getAttribute("aria-pressed"), "true");
  await titlesOnly.click();
});

test("the genre filter narrows now and next, and dims the grid", async () => {
  await page.getByRole("link", { name: "Now & next" }).click();
  await page.getByRole("button", { name: /Second edition/ }).waitFor();
  await assertAccessible(page);
  await page.getByRole("button", { name: "Sports", exact: true }).click();
  await until("one service is left", async () => (await page.locator(".showing").count()) === 1);
  assert.match(await page.locator(".showing").textContent(), /Station 3.*Show 3\/0.*Show 3\/1/);
  await page.getByRole("link", { name: "Guide" }).click();
  await page.locator(".cell.dim").filter({ hasText: "Second edition" }).waitFor();
  assert.equal(await page.locator(".cell.dim").filter({ hasText: "Show 3/" }).count(), 0);
  await page.getByRole("button", { name: "All" }).click();
});

test("by touch at 800x480, by day, in the viewer's language and time zone", async () => {
  const small = await rig.open(url, {
    viewport: { width: 800, height: 480 },
    hasTouch: true,
    colorScheme: "light",
    locale: "de-DE",
    timezoneId: "Asia/Kathmandu",
  });
  const first = small.getByRole("gridcell").filter({ hasText: "Sendung 1/0" });
  assert.match(await first.textContent(), new RegExp(local(BEGAN, "Asia/Kathmandu")));
  assert.match(await small.locator(".tick").first().textContent(), /^\d\d:[03]0/);
  assert.equal(await small.locator("html").getAttribute("data-theme"), "day");
  for (const target of await small.locator("nav a, .guide .chip").all())
    assert.ok((await target.boundingBox()).height >= 44);
  await assertAccessible(small);
  await first.tap();
  await small.getByRole("button", { name: "Schließen" }).tap();
  const touch = await small.context().newCDPSession(small);
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: 500, y: 440 }] });
  for (let y = 420; y >= 100; y -= 20)
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: 500, y }] });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await until("it has scrolled", () => small.getByRole("grid").evaluate((grid) => grid.scrollTop > 200));
  await small.close();
});

test("the reception page shows the sessions and plots the rate", async () => {
  await page.getByRole("link", { name: "Reception" }).click();
  await page
    .getByRole("cell", { name: new RegExp(`${destination.slice(6)}.*FLUTE`) })
    .first()
    .waitFor();
  await page.getByRole("group", { name: "Guide" }).getByText("Complete").waitFor();
  assert.match(await page.locator(".rate .curve").getAttribute("d"), /^M.*L/);
  await assertAccessible(page);
});

test("the reception page tells a weak signal and none from a good one, by the last seconds", async () => {
  const panel = (name) => page.getByRole("group", { name, exact: true });
  await panel("Reception").getByText("Receiving").waitFor();
  await sender.stop();
  await panel("Reception").getByText("No signal").waitFor();
  assert.equal(await panel("Bit rate").locator(".figure").textContent(), "–");
  assert.doesNotMatch(await panel("Sessions").textContent(), /bit\/s/);
  sender = send("--loss", "20", "--fec", "raptorq:30");
  await panel("Reception")
    .getByText(/^Weak signal: [12]\d% lost$/)
    .waitFor();
  assert.equal(await page.getByText("Nothing is wrong").count(), 0);
  await sender.stop();
  sender = send();
  await until("the loss is past", async () => /Receiving/.test(await panel("Reception").textContent()));
});

test("an alert interrupts, a notice overlays, and both stay in the inbox", async () => {
  const validTo = Math.floor(Date.now() / 1000) + 2_208_988_800 + 3600;
  const messages = [
    ["storm", 1, 0, `Storm ${MARKUP}`],
    ["quiz", 128, 1, "Quiz tonight"],
    ["quiet", 128, 2, "New channels"],
  ];
  for (const [id, event, presentation, title] of messages) {
    writeFileSync(
      join(rig.folder, id),
      `<NotificationMessage id="${id}" version="1" notificationType="0" eventType="${event}" validTo="${validTo}">
      <Title>${escaped(title)}</Title><Description>Stay in.</Description><PresentationType>${presentation}</PresentationType></NotificationMessage>`,
    );
  }
  await sender.stop();
  sender = send(...messages.flatMap(([id]) => ["--notify", id]));
  const alert = page.getByRole("alertdialog");
  assert.equal(await alert.locator("h2").textContent(), `Storm ${MARKUP}`);
  assert.deepEqual(await alert.boundingBox(), { x: 0, y: 0, width: 1920, height: 1080 });
  await assertAccessible(page);
  await until("it is dismissed", async () => {
    if (await alert.count()) await press(page, "Enter");
    return (await alert.count()) === 0;
  });
  await page.getByRole("alert").getByText("Quiz tonight").waitFor();
  await press(page, "Escape");
  await page.getByRole("link", { name: "Inbox 1" }).click();
  await page.getByRole("button", { name: /New channels Unread/ }).waitFor();
  await assertAccessible(page);
  await page.getByRole("button", { name: /New channels/ }).click();
  await page.getByRole("button", { name: "Delete" }).click();
  await until("it is gone", async () => (await page.locator(".inbox .card").count()) === 2);
  assert.equal((await ask(`${url}api/v1/inbox`)).json().unread, 0);
});

test("the page says when the receiver has gone", async () => {
  await Promise.all([sender.stop(), receiver.stop()]);
  await page.getByText("No connection").waitFor();
  assert.doesNotMatch(receiver.err, /error|Exception/);
  await page.close();
  rig.problems.length = 0;
});
