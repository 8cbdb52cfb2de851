// Alerts on a car's small screen, behind a token. Each test sends its own tables, and ends them.

import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ask, assertAccessible, freeUdpPort, press, Rig, until } from "./rig.mjs";

const FIRST_TOKEN = "a+token+with/plus=signs";
/** A little more than the time for which an alert ignores keys and taps. */
const DEAF = 750;

const rig = new Rig();
const socket = createSocket("udp4");
const sent = new Set();
let url, page, port, receiver, token;
let round = 0;

const inbox = async () => (await ask(`${url}api/v1/inbox`, { Authorization: `Bearer ${token}` })).json();
const isRead = async (title) => (await inbox()).items.find((one) => one.title === title)?.read;
const screen = () => page.getByRole("alertdialog");
const banner = () => page.getByRole("alert");
const sheet = () => page.locator(".sheet");
const row = (title) => page.locator(".inbox .card").filter({ hasText: title });
const focused = () => page.evaluate(() => document.activeElement.textContent);

function aea(id, priority, title, { text = "Stay in.", times = "", header = "" } = {}) {
  sent.add(id);
  return `<AEA aeaId="${round}${id}" issuer="WXYZ" audience="public" aeaType="alert" priority="${priority}">
    <Header ${times}><EventDesc lang="en">${title}</EventDesc>${header}</Header><AEAText lang="en">${text}</AEAText></AEA>`;
}

const cancel = (id) => `<AEA aeaId="end" issuer="WXYZ" audience="public" aeaType="cancel" refAEAId="${round}${id}"/>`;
const send = (...alerts) => socket.send(`<AEAT>${alerts.join("")}</AEAT>`, port, "127.0.0.1");

async function start(newToken) {
  token = newToken;
  writeFileSync(join(rig.folder, "token"), token);
  const web = url ? new URL(url).port : "0";
  const options = ["--profile", "car", "--store", "store", "--area", "040143", "--token-file", "token"];
  receiver = rig.start(["run", `udp://127.0.0.1:${port}`, "--web", web, "--config", "unit.json", ...options]);
  url = await receiver.url();
  await until("it takes alerts", async () => {
    send(aea(`probe${token.length}`, 0, "Probe"));
    return (await isRead("Probe")) !== undefined;
  });
  send(cancel(`probe${token.length}`));
}

async function doubleTap(button) {
  const { x, y, width, height } = await button.boundingBox();
  await page.touchscreen.tap(x + width / 2, y + height / 2);
  await sleep(120);
  await page.touchscreen.tap(x + width / 2, y + height / 2);
}

before(async () => {
  port = await freeUdpPort();
  writeFileSync(join(rig.folder, "unit.json"), JSON.stringify({ "org.airguide.clock": { system: true } }));
  await start(FIRST_TOKEN);
  page = await rig.open(`${url}?token=${token}#inbox`, { viewport: { width: 800, height: 480 }, hasTouch: true });
});
beforeEach(async () => {
  round++;
  await page.getByText("No messages").waitFor();
});
afterEach(async () => {
  await page.evaluate(() => document.querySelector(".sheet")?.close());
  send(...[...sent].map(cancel));
  await until("the inbox is empty", async () => (await inbox()).total === 0);
  assert.deepEqual(rig.problems.splice(0), []);
});
after(async () => {
  socket.close();
  await rig.close();
});

test("the gravest is shown and listed first, each with its own icon, and a lesser one does not cover it", async () => {
  send(...[4, 3, 2, 1, 0].map((priority) => aea(`p${priority}`, priority, `Priority ${priority}`)));
  await screen().getByRole("heading", { name: "Priority 4" }).waitFor();
  send(aea("later", 3, "Later 3"));
  await row("Later 3").waitFor({ state: "attached" });
  assert.equal(await screen().getByRole("heading").textContent(), "Priority 4");
  assert.deepEqual(await page.locator(".inbox .title").allTextContents(), [
    ...["Priority 4", "Later 3", "Priority 3", "Priority 2", "Priority 1", "Priority 0"],
  ]);
  const icons = await page.locator(".inbox .logo path").evaluateAll((all) => all.map((one) => one.getAttribute("d")));
  assert.equal(new Set(icons).size, 5);
});

test("each screen says who issued it, whether that is verified, where it applies and when it starts", async () => {
  const here = '<Location type="FIPS">040143</Location>';
  send(
    aea("far", 4, "Far", { header: here.replace("040143", "015003") }),
    aea("soon", 4, "Soon", { times: 'effective="2099-05-01T11:00:00-00:00"' }),
    aea("test", 4, "Monthly", { header: '<EventCode type="SAME">RMT</EventCode>' }),
    aea("map", 2, "Map", { header: '<Location type="circle">36,-96 5</Location>' }),
  );
  await banner().waitFor();
  assert.match(await banner().textContent(), /Not verified.*May be for another area.*WXYZ.*given by coordinates/);
  assert.match(await row("Far").textContent(), /For another area.*Area: FIPS 015003/);
  assert.match(await row("Soon").textContent(), /Starts .*1 May.*11:00/);
  assert.match(await row("Monthly").textContent(), /Test/);
  assert.equal(await screen().count(), 0);
  await assertAccessible(page);
  send(aea("here", 4, "Here", { header: here, times: 'effective="2020-05-01T11:00:00-00:00"' }));
  assert.match(await screen().textContent(), /Highest priority.*Not verified.*WXYZ.*FIPS 040143.*from .*1 May/);
  await assertAccessible(page);
});

test("an update under the same id changes the banner, and interrupts a screen that dismissed the first", async () => {
  send(aea("road", 2, "Route 9 is open"));
  await banner().getByText("Route 9 is open").waitFor();
  send(aea("road", 2, "Route 9 is CLOSED"));
  await banner().getByText("Route 9 is CLOSED").waitFor();
  send(aea("road", 4, "Shelter"));
  await screen().waitFor();
  await sleep(DEAF);
  await screen().getByRole("button", { name: "Dismiss" }).tap();
  await until("it is read", () => isRead("Shelter"));
  send(aea("road", 4, "Shelter", { text: "Go to the cellar." }));
  await screen().getByText("Go to the cellar.").waitFor();
});

test("an open message follows its update and its withdrawal, and stays open under a banner", async () => {
  send(aea("quiet", 0, "Water", { text: "Boil it." }), aea("road", 2, "Road"));
  await banner().waitFor();
  await row("Water")
    .getByText("Water")
    .evaluate((title) => title.click());
  await until("it is read", () => isRead("Water"));
  send(aea("quiet", 0, "Water", { text: "Do not drink it." }));
  await sheet().getByText("Do not drink it.").waitFor();
  await sheet().getByText("has been updated").waitFor();
  await sleep(DEAF);
  await banner().getByRole("button", { name: "Dismiss" }).tap();
  await until("the banner over it could be reached", () => isRead("Road"));
  send(cancel("quiet"));
  await sheet().getByText("no longer in force").waitFor();
  assert.doesNotMatch(await sheet().textContent(), /drink/);
});

test("a double tap dismisses one alert, and reaches neither the next nor the page", async () => {
  send(aea("one", 2, "One"), aea("two", 1, "Two"), ...[1, 2, 3, 4, 5].map((n) => aea(`row${n}`, 0, `Row ${n}`)));
  await banner().getByText("One").waitFor();
  await sleep(DEAF);
  await doubleTap(banner().getByRole("button", { name: "Dismiss" }));
  await until("the first is read", () => isRead("One"));
  await banner().getByText("Two").waitFor();
  send(cancel("two"), aea("full", 4, "Full"));
  await screen().waitFor();
  await sleep(DEAF);
  await doubleTap(screen().getByRole("button", { name: "Dismiss" }));
  await until("it is read", () => isRead("Full"));
  assert.equal(await page.locator("dialog").count(), 0);
  assert.equal((await inbox()).unread, 5);
});

test("a long banner fits and opens, and arrows reach its Dismiss", async () => {
  const long = { text: `${"Keep away from the river. ".repeat(60)}The end.` };
  send(aea("long", 2, "A very long heading ".repeat(12), long), aea("next", 1, "Next", long));
  await banner().getByText("A very long").waitFor();
  const box = await banner().boundingBox();
  assert.ok(box.y > 200 && box.y + box.height <= 480 && box.x + box.width <= 800, JSON.stringify(box));
  await sleep(DEAF);
  await press(page, "Enter");
  await sheet().locator(".description").getByText("The end.").waitFor();
  await sheet().getByRole("button", { name: "Close" }).tap();
  await banner().getByText("Next").waitFor();
  await page.getByRole("link", { name: "Guide" }).focus();
  await press(page, ...Array(8).fill("ArrowDown"));
  assert.equal(await focused(), "Dismiss");
  await press(page, "ArrowUp");
  assert.equal(await page.locator("nav :focus").count(), 1);
  await sleep(DEAF);
  await press(page, "ArrowDown", "Enter");
  await until("it is read", () => isRead("Next"));
});

test("a Dismiss outlasts a restart, and after a change of token the screen asks for it", async () => {
  send(aea("storm", 4, "Storm"));
  await screen().waitFor();
  await sleep(DEAF);
  await receiver.stop();
  await screen().getByRole("button", { name: "Dismiss" }).tap();
  await start("another+token+for+the+car");
  const field = page.getByLabel("Token");
  await field.fill("wrong");
  await assertAccessible(page);
  await press(page, "Escape", "Enter");
  await page.getByText("That is not the token.").waitFor();
  assert.equal(await isRead("Storm"), false);
  await field.fill(` ${token} `);
  await press(page, "Enter");
  await until("the receiver is told", () => isRead("Storm"));
  send(aea("flood", 4, "Flood"));
  await screen().getByRole("heading", { name: "Flood" }).waitFor();

  const fresh = await rig.open(`${url}?token=${FIRST_TOKEN}`);
  await fresh.getByLabel("Token").fill(token);
  await press(fresh, "Enter");
  await fresh.getByRole("alertdialog").waitFor();
  assert.equal(fresh.url(), url);
  await fresh.close();
  rig.problems = rig.problems.filter((problem) => !/401|ERR_/.test(problem));
});
