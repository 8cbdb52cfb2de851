// The guide on awkward listings, by remote control and by touch, while the head-end and the receiver change.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { Broadcast, cell, clock, control, dayOf, selected, sheet } from "./broadcast.mjs";
import { assertAccessible, press, root, until } from "./rig.mjs";

const ARABIC = "أخبار المساء مع الضيوف والمراسلين من كل أنحاء العالم العربي ومن العواصم الأوروبية والآسيوية والأفريقية";
const genre = (name) => `<category lang="en">${name}</category>`;
const GENRES = ["Movie / Drama", "Documentary", "Comedy", "Cooking", "Talk show", "Jazz", "Gardening"];

const AWKWARD = {
  "Bayerisches Fernsehen Süd HD": [
    [0, 30, "Morning"],
    [30, 35, "Weather"],
    [35, 120, "Feature"],
  ],
  "Bayerisches Fernsehen Nord HD": [
    [0, 30, "Prelude"],
    ...[30, 31, 33, 34].map((start, i, all) => [start, all[i + 1] ?? 40, `Clip ${i}`]),
    [40, 120, "Finale"],
  ],
  Arabia: [[0, 600, ARABIC]],
  Gaps: [
    [0, 30, "Новости"],
    [70, 100, "天気 ニュース"],
  ],
  Tomorrow: [
    [0, 30, "Closedown", `<desc>${"The day is over. ".repeat(400)}</desc>`],
    [1500, 1560, "Reopening"],
    [4400, 4460, "Far final", genre("Jazz")],
  ],
  "Westdeutscher Rundfunk Fernsehen Lokalzeit Studio Aachen": [[0, 60, "Local A"]],
  "Westdeutscher Rundfunk Fernsehen Lokalzeit Studio Bonn": [[0, 60, "Local B"]],
};

const station = (n) => [
  `Station ${n}`,
  [0, 1, 2, 3].map((h) => [60 * h, 60 * h + 60, `Show ${n}/${h}`, genre(GENRES[n % 7])]),
];
const stations = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => station(first + i));
const numbered = (entries, prefix = "c") =>
  entries.map(([name, programmes], i) => ({ id: prefix + i, name, number: i + 1, programmes }));
const LISTED = [...Object.entries(AWKWARD), ...stations(8, 24)];

const air = new Broadcast();
let remote, touch;

const isWhole = (locator) =>
  locator.evaluate((one) => one.scrollWidth <= one.clientWidth + 1 && one.scrollHeight <= one.clientHeight + 2);
const close = (page) => air.use(control(sheet(page), "Close"));

before(async () => {
  await air.begin(numbered(LISTED));
  ({ remote, touch } = air);
  await air.both((page) => selected(page, "Morning"));
});
afterEach(() => air.assertQuiet());
after(() => air.close());

test("a short programme has a cell for a finger, with its title and time whole, and a run of them a list", async () => {
  const weather = cell(touch, "Weather");
  assert.ok((await weather.boundingBox()).width >= 80);
  assert.ok(await isWhole(weather.locator(".title")));
  for (const time of await touch.locator(".when").all())
    assert.ok(await time.evaluate((one) => one.scrollWidth <= one.clientWidth));
  await weather.tap();
  await sheet(touch)
    .getByText(`${clock(30)} – ${clock(35)}`)
    .waitFor();
  await close(touch);
  await cell(touch, /Clip 0.*\+3/).tap();
  assert.deepEqual(await sheet(touch).locator(".title").allTextContents(), ["Clip 0", "Clip 1", "Clip 2", "Clip 3"]);
  await assertAccessible(touch);
  await control(sheet(touch), /Clip 2/).tap();
  await sheet(touch).getByRole("heading", { name: "Clip 2" }).waitFor();
  await close(touch);
  await close(touch);

  await press(remote, "ArrowDown");
  for (const title of ["Clip 0", "Clip 1", "Clip 2", "Clip 3", "Finale"]) {
    await press(remote, "ArrowRight");
    await selected(remote, title);
  }
});

test("whatever the listings, every programme is in one block, and blocks are wide, in order and near their time", async () => {
  const faults = await remote.evaluate(async () => {
    const { blocksOf, NARROWEST } = await import("./blocks.js");
    let seed = 21;
    const pick = (...values) => 60_000 * values[(seed = (seed * 48271) % 2147483647) % values.length];
    const found = [];
    for (let round = 0; round < 300; round++) {
      const slots = [];
      for (let from = 0; slots.length < 30; from = slots.at(-1).to + pick(0, 0, 0, 0, 1, 40))
        slots.push({ from, to: from + pick(1, 2, 5, 10, 15, 20, 30, 90) });
      const blocks = blocksOf(slots);
      const isRight = (block, i) =>
        block.to - block.from >= NARROWEST &&
        block.from >= (blocks[i - 1]?.to ?? 0) &&
        block.from - block.slots[0].from < NARROWEST;
      if (!blocks.every(isRight) || blocks.flatMap((one) => one.slots).length !== 30) found.push(blocks);
    }
    return found.slice(0, 1);
  });
  assert.deepEqual(faults, []);
});

test("long names that differ only at their ends are told apart", () =>
  air.both(async (page) => {
    for (const end of ["Süd HD", "Nord HD", "Aachen", "Bonn"])
      assert.ok(await isWhole(page.getByRole("rowheader").getByText(end)), end);
  }));

test("the start of a title in Arabic is in view, at the right, wherever the grid is scrolled", () =>
  air.both(async (page) => {
    for (const left of [400, 0]) {
      await page.getByRole("grid").evaluate((grid, by) => grid.scrollTo({ left: by }), left);
      await until("it is in view", async () => {
        const { x, width } = await cell(page, ARABIC).locator(".title").boundingBox();
        const header = await page.getByRole("rowheader").first().boundingBox();
        return width > 300 && x >= header.x + header.width && x + width <= page.viewportSize().width;
      });
    }
  }));

test("a gap shows its time", async () => {
  await press(remote, "Home", "4", "ArrowRight");
  await selected(remote, `No listing${clock(30)} – ${clock(70)}`);
  await remote
    .locator(".hero")
    .getByText(`${dayOf(30)}, ${clock(30)} – ${clock(70)}`)
    .waitFor();
  await press(remote, "ArrowRight");
  await selected(remote, "天気");
  const { x, y, width } = await cell(touch, "Новости").boundingBox();
  await touch.touchscreen.tap(x + width + 100, y + 25);
  await selected(touch, `No listing${clock(30)} – ${clock(70)}`);
});

test("what comes next on another day names that day", () =>
  air.both(async (page) => {
    await air.visit(page, "Now & next");
    assert.match(await control(page, /Reopening/).textContent(), new RegExp(`Next  ·${dayOf(1500)}, ${clock(1500)}$`));
  }));

test("the arrow keys scroll through a long description in steps", async () => {
  await air.use(control(remote, /^Closedown/));
  await sheet(remote).getByText("Channel 5").waitFor();
  const height = await sheet(remote).evaluate((one) => one.clientHeight);
  for (
    let top = 0, presses = 0;
    !(await sheet(remote).evaluate((one) => one.scrollHeight - one.scrollTop < one.clientHeight + 2));
  ) {
    await press(remote, "ArrowDown");
    const next = await sheet(remote).evaluate((one) => one.scrollTop);
    assert.ok(next - top < height / 2 && ++presses < 30);
    top = next;
  }
  await press(remote, "Escape");
});

test("the browser's Back closes the details, and then leaves the page, also after they were closed by hand", () =>
  air.both(async (page) => {
    await air.use(control(page, /^Morning/));
    await sheet(page).waitFor();
    await page.goBack();
    await sheet(page).waitFor({ state: "detached" });
    assert.match(page.url(), /#now$/);
    await air.use(control(page, /^Morning/));
    await close(page);
    await page.evaluate(() => history.back());
    await page.getByRole("grid").waitFor();
  }));

test("the details' Close stays where it is when the rest of them arrives", () =>
  air.both(async (page) => {
    const held = [];
    await page.route("**/programme?*", (route) => held.push(route));
    await air.visit(page, "Now & next");
    await air.use(control(page, /^Morning/));
    const before = await control(sheet(page), "Close").boundingBox();
    await until("it has asked", () => held.length > 0);
    await held[0].continue();
    await page.unrouteAll();
    await sheet(page).getByText("Channel 1").waitFor();
    assert.deepEqual(await control(sheet(page), "Close").boundingBox(), before);
    await close(page);
  }));

test("the keyboard has the guide's scripts, and finds titles in them", () =>
  air.both(async (page) => {
    await air.visit(page, "Search");
    const keyboard = page.getByRole("group", { name: "Keyboard" });
    for (const [letter, title] of [
      ["خ", undefined],
      ["н", "Новости"],
      ["に", "ニュース"],
      ["気", "天気"],
    ]) {
      for (let turns = 0; (await control(keyboard, letter).count()) === 0; turns++) {
        assert.ok(turns < 5, `no key ${letter}`);
        await air.use(control(keyboard, /^Other letters/));
      }
      await air.use(control(keyboard, letter));
      assert.equal(await page.getByRole("searchbox").inputValue(), letter);
      if (title) await control(page, new RegExp(title)).waitFor();
      await air.use(control(keyboard, "Backspace"));
    }
    await assertAccessible(page);
  }));

test("a genre alone is found in the whole guide, and its chip stays in view while it narrows the search", () =>
  air.both(async (page) => {
    await air.use(control(page, "Jazz"));
    await control(page, /Show 12\/0/).waitFor();
    await control(page, /Far final/).waitFor();
    await page.locator(".search .chips").evaluate((chips) => chips.scrollTo({ left: 5000 }));
    await page.getByRole("searchbox").fill("morning");
    await page.getByText("Only “Jazz” was searched.").waitFor();
    const { x, y, width } = await control(page, "Jazz").boundingBox();
    assert.equal(
      await page.evaluate((at) => document.elementFromPoint(...at).textContent, [x + width / 2, y + 22]),
      "Jazz",
    );
    await air.use(control(page, "Jazz"));
    await control(page, /Morning/).waitFor();
  }));

test("every genre of DVB and ATSC has a name in each language, and the page shows it", async () => {
  const namesIn = (path, pattern, separator) =>
    [
      ...pattern
        .exec(readFileSync(join(root, "bundles", path), "utf8"))[1]
        .replace(/"\s*\+\s*"/g, "")
        .matchAll(/"(.*?)"/g),
    ].flatMap((match) => match[1].split(separator));
  const names = [
    ...namesIn("base/src/main/java/org/airguide/base/si/ContentGenres.java", /ROWS = \{(.*?)\};/s, ";"),
    ...namesIn("formats/oma/src/main/java/org/airguide/oma/element/Genres.java", /ATSC =(.*?)\.split/s, ","),
  ];
  assert.ok(names.length > 200);
  const table = readFileSync(join(root, "bundles/services/web/src/main/resources/site/genres.js"), "utf8");
  const rows = table
    .toLowerCase()
    .split("\n")
    .map((line) => line.split("|"));
  assert.deepEqual(
    names.filter((name) => !rows.some((row) => row.length === 4 && row[0] === name.toLowerCase())),
    [],
  );

  const page = await air.open(`${air.url}?lang=de#now`);
  await control(page, "Dokumentation").click();
  await control(page, /Show 8\/0 Dokumentation/).click();
  await sheet(page).getByText("Dokumentation").waitFor();
  await page.close();
});

test("the next day has the same time on the clock, across both changes of the clocks", async () => {
  for (const [time, days] of [
    ["2027-03-27T19:10:00Z", ["Sun 28 Mar", "Sat 27 Mar"]],
    ["2027-10-30T18:10:00Z", ["Sun 31 Oct", "Sat 30 Oct"]],
  ]) {
    const page = await air.open("about:blank", { timezoneId: "Europe/Berlin", hasTouch: true }, air.url);
    const to = new Date(Date.parse(time) + 4 * 86_400_000);
    const status = { ...(await air.api("status")), time, from: time, to };
    await page.route("**/status?*", (route) => route.fulfill({ json: status }));
    await page.goto(air.url);
    await page.locator(".hero").getByText("20:00 – 20:30").waitFor();
    await control(page, "Next day").tap();
    await page.locator(".hero").getByText(`${days[0]}, 20:00 – 20:30`).waitFor();
    const [corner, tick] = await Promise.all(
      [".corner", ".tick:text-is('20:00')"].map((one) => page.locator(one).boundingBox()),
    );
    assert.ok(Math.abs(corner.x + corner.width - tick.x) < 2);
    await press(page, "ArrowLeft", "ArrowLeft", "Enter");
    await page.locator(".hero").getByText(`${days[1]}, 20:00 – 20:30`).waitFor();
    await page.close();
  }
});

let places;
const placeOf = async (page) => {
  await selected(page, "Show 18/2");
  const { x, y } = await cell(page, "Show 18/2").boundingBox();
  return [Math.round(x / 4), Math.round(y / 4)];
};

test("the cursor and open details keep to their service and time when channels come, go and change ids", async () => {
  await air.both((page) => air.visit(page, "Guide"));
  await press(remote, "ArrowRight", "Home", "1", "8");
  await selected(remote, "Show 18/0");
  await press(remote, "ArrowRight", "ArrowRight", "Enter");
  await touch.getByRole("grid").evaluate((grid) => grid.scrollTo(500, 800));
  await cell(touch, "Show 18/2").tap();
  places = await air.both(placeOf);
  // A change comes in parts: an id may have another channel's programmes, and then its name too.
  const [, others] = station(44);
  const withStation18 = (entry) => numbered(LISTED.map((one) => (one[0] === "Station 18" ? entry : one)));
  air.list(withStation18(["Station 18", others]));
  await air.both((page) => sheet(page).getByRole("heading", { name: "Show 44/2" }).waitFor());
  air.list(withStation18(station(44)));
  await air.both(async (page) => {
    await sheet(page).getByText("This programme is no longer in the guide at this time.").waitFor();
    assert.match(await sheet(page).textContent(), /Station 18.*Show 18\/2/);
  });
  // Each id and number now belongs to another channel.
  air.list(numbered([...stations(31, 35), ...LISTED.filter(([name]) => name !== "Station 9")]));
  await air.both(async (page) => {
    await sheet(page).getByText("Channel 22").waitFor();
    await sheet(page).getByRole("heading", { name: "Show 18/2" }).waitFor();
    await until("the notice has gone", async () => (await sheet(page).getByRole("status").count()) === 0);
  });
  assert.deepEqual(await air.both(placeOf), places);
});

test("the details of a programme that is withdrawn say so", async () => {
  const [name, programmes] = station(18);
  const changed = [name, programmes.with(2, [130, 180, "Special"])];
  air.list(
    numbered([
      ...stations(31, 35),
      ...LISTED.filter(([one]) => one !== "Station 9").map((one) => (one[0] === name ? changed : one)),
    ]),
  );
  await air.both(async (page) => {
    await sheet(page).getByText("This programme is no longer in the guide at this time.").waitFor();
    await close(page);
  });
});

test("with the receiver down, a search shows no results of other words", async () => {
  await air.both(async (page) => {
    await air.visit(page, "Search");
    await control(page, /Morning/).waitFor();
  });
  await air.switchOff();
  await air.both(async (page) => {
    await air.use(control(page, "Backspace"));
    await page.locator(".search").getByText("No connection").waitFor();
    assert.equal(await page.locator(".search .result").count(), 0);
    await air.visit(page, "Guide");
  });
});

test("after a restart with no store, and with new ids, the cursor is where it was", async () => {
  await press(remote, "ArrowRight");
  air.list(numbered([...stations(41, 42), ...LISTED], "new"));
  // The carousel is so quick that the screens might never see the guide empty.
  await air.both((page) => page.route("**/services?*", (route) => route.fulfill({ json: { items: [] } })));
  await air.switchOn();
  await air.both(async (page) => {
    await page.locator(".guide").getByText("Waiting for the guide").waitFor();
    await page.unrouteAll({ behavior: "wait" });
  });
  await air.api("order", "DELETE");
  await air.both((page) => page.getByRole("rowheader", { name: "Station 18 20" }).waitFor());
  assert.deepEqual(await air.both(placeOf), places);
  await press(remote, "ArrowDown");
  await selected(remote, "Show 19/2");
});
