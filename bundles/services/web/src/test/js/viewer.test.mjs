// The viewer's own guide in the page, by remote control and by touch. What one screen changes, the other shows.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { Broadcast, cell, clock, control, dayOf, selected, sheet } from "./broadcast.mjs";
import { assertAccessible, press, until } from "./rig.mjs";

const UNIT = ["--store", "store", "--config", "unit.json"];

const episode = (number, name) => `<sub-title>${name}</sub-title><desc>About ${name}</desc>
  <credits><director>Ida Quill</director><actor role="The keeper">Bo Marsh</actor></credits><date>2024</date>
  <episode-num system="xmltv_ns">1.${number - 1}.</episode-num><subtitles type="teletext"/>`;

const PROGRAMMES = {
  Alpha: [
    [0, 30, "Breakfast", `<title lang="de">Frühstück</title>`],
    [30, 90, "Lighthouse", episode(5, "The storm")],
    [200, 260, "Lighthouse", episode(5, "The storm")],
    [1500, 1560, "Lighthouse", episode(6, "The calm")],
  ],
  Beta: [
    [0, 30, "Night terror", `<desc>Not for children</desc><rating system="FSK"><value>16</value></rating>`],
    [30, 90, "Regatta"],
  ],
  Gamma: [
    [0, 15, "Cartoon"],
    [15, 60, "Soon one"],
  ],
  Delta: [
    [0, 15, "Market"],
    [15, 60, "Soon two"],
  ],
};

const channels = (names, prefix) =>
  names.map((name, i) => ({ id: prefix + i, name, number: i + 1, programmes: PROGRAMMES[name] }));

const air = new Broadcast();
let remote, touch;

const close = (page) => air.use(control(sheet(page), "Close"));
const isPressed = (locator) => locator.and(locator.page().locator("[aria-pressed='true']")).waitFor();
const shows = (locator, expected) =>
  until(`it shows ${expected}`, async () => String(await locator.allTextContents()) === String(expected));
const rows = (page, ...names) => shows(page.locator(".grid .name"), names);

async function settings(page, section) {
  await air.visit(page, /^(Settings|Bo|Jo)$/);
  await air.use(control(page.locator(".settings .tools"), section));
}

/** Opens a programme of the grid. The remote control dials its channel, and goes so many to the right. */
async function open(page, title, channel, steps = 0) {
  await air.visit(page, "Guide");
  if (page === touch) return cell(page, title).first().tap();
  await cell(page, title).first().waitFor();
  await press(page, "ArrowRight", "Home");
  for (let i = 0; i < 4; i++) await press(page, "PageUp");
  while (!(await page.locator(".row:has([aria-selected]) .name").textContent()).includes(channel))
    await press(page, "ArrowDown");
  await press(page, ...Array(steps).fill("ArrowRight"));
  await selected(page, title);
  await press(page, "Enter");
}

/** The remote control has digits, unless it is told to do without. */
async function enterPin(page, heading, pin, hasDigits = page === remote) {
  await sheet(page).getByRole("heading", { name: heading }).waitFor();
  if (hasDigits) return press(page, ...pin, "Enter");
  for (const key of [...pin, "OK"]) await air.use(control(sheet(page), key));
}

before(async () => {
  // What starts within a quarter of an hour is due at once.
  writeFileSync(join(air.folder, "unit.json"), JSON.stringify({ "org.airguide.viewer": { leadSeconds: 900 } }));
  await air.begin(channels(["Alpha", "Beta", "Gamma", "Delta"], "c"), ...UNIT);
  ({ remote, touch } = air);
  await air.both((page) => selected(page, "Breakfast"));
});
afterEach(() => air.assertQuiet());
after(() => air.close());

test("favourites are set in the details or the settings, and a screen can keep to them", async () => {
  await control(touch, "Favourites only").tap();
  await touch.locator(".guide").getByText("No favourites").waitFor();
  await open(remote, "Cartoon", "Gamma");
  await air.use(control(sheet(remote), "Favourite channel"));
  await isPressed(control(sheet(remote), "Favourite channel"));
  await press(remote, "Escape");
  await rows(touch, "Gamma");
  await settings(touch, "Channels");
  await control(touch, "Favourite: Alpha").tap();
  await air.use(control(remote, "Favourites only"));
  await rows(remote, "Alpha", "Gamma");
  await assertAccessible(touch);
  await air.both(async (page) => {
    await air.visit(page, "Now & next");
    await shows(page.locator(".showing .name"), ["Alpha", "Gamma"]);
    await air.use(control(page, "Favourites only"));
    await shows(page.locator(".showing .name"), ["Alpha", "Beta", "Gamma", "Delta"]);
  });
});

test("channels are moved, hidden and shown again", async () => {
  const listed = (...names) => air.both((page) => shows(page.locator(".settings .ruled .name"), names));
  await air.both((page) => settings(page, "Channels"));
  await air.use(control(remote, "Move down: Alpha"));
  await press(remote, "Enter");
  await listed("Beta", "Gamma", "Alpha", "Delta");
  await control(touch, "Reset the order").tap();
  await listed("Alpha", "Beta", "Gamma", "Delta");
  await control(touch, "To the top: Delta").tap();
  await listed("Delta", "Alpha", "Beta", "Gamma");
  // The finger goes first, since the other screen's change would move the row from under it.
  await control(touch, "Hide: Gamma").tap();
  await air.use(control(remote, "Hide: Beta"));
  await listed("Delta", "Alpha");
  await air.both((page) => air.use(control(page, "Hidden")));
  await control(touch, "Show: Gamma").tap();
  await air.use(control(remote, "Show: Beta"));
  await listed();
});

test("a profile's languages outrank the browser's", async () => {
  await air.visit(touch, "Guide");
  await air.use(control(remote, "Languages"));
  await air.use(control(remote, "German"));
  await cell(touch, "Frühstück").waitFor();
  await air.visit(remote, "Guide");
  await settings(touch, "Languages");
  await control(touch, "1. German").tap();
  await cell(remote, "Breakfast").waitFor();
});

test("the details have the episode's facts, its other showings and the next episode", () =>
  air.both(async (page) => {
    await open(page, "Lighthouse", "Alpha", 1);
    await sheet(page).getByText("Season 2  ·  Episode 5  ·  The storm").waitFor();
    assert.match(await sheet(page).textContent(), /2024.*Subtitles.*Director\s*Ida Quill.*Bo Marsh \(The keeper\)/);
    await air.use(control(sheet(page), /^Other showings/));
    await shows(sheet(page).locator(".result .facts"), [`${dayOf(200)}, ${clock(200)} – ${clock(260)}Alpha`]);
    await close(page);
    await air.use(control(sheet(page), /^Next episode/));
    await sheet(page).getByText("Episode 6  ·  The calm").waitFor();
    await close(page);
    if (page === touch) await assertAccessible(page);
    await close(page);
  }));

test("reminders are set for a programme, a series and a search, and are listed with their state", async () => {
  await Promise.all([open(remote, "Lighthouse", "Alpha", 1), open(touch, "Regatta")]);
  for (const chip of [control(sheet(remote), "Remind me of the series"), control(sheet(touch), "Remind me")]) {
    await air.use(chip);
    await isPressed(chip);
    await close(chip.page());
  }
  await cell(remote, "Regatta").getByRole("img", { name: "Reminder" }).waitFor();
  await air.both(async (page, i) => {
    await air.visit(page, "Search");
    await air.use(control(page, "xy"[i]));
    await air.use(control(page, "Remind me of such titles"));
    await isPressed(control(page, "Remind me of such titles"));
    await air.visit(page, "Reminders");
  });
  await air.both(async (page) => {
    await control(page, new RegExp(`^Regatta Set Programme ${dayOf(30)}, ${clock(30)}.* Beta`)).waitFor();
    await control(page, /^Lighthouse Set Series/).waitFor();
    await page.locator(".reminders .card").getByText("Not in the guide yet").first().waitFor();
    if (page === touch) await assertAccessible(page);
    await until("four are listed", async () => (await page.locator(".reminders .card").count()) === 4);
  });
  await control(touch, "Delete: y").tap();
  await air.use(control(remote, "Delete: x"));
  await air.both((page) => until("two are left", async () => (await page.locator(".reminders .card").count()) === 2));
});

test("a reminder that is due is a banner, which a key or a tap dismisses", async () => {
  await Promise.all([open(remote, "Soon one", "Gamma", 1), open(touch, "Soon two")]);
  await air.both(async (page) => {
    await air.use(control(sheet(page), "Remind me"));
    await close(page);
  });
  await until("both have fired", async () => (await air.api("inbox")).unread === 2);
  for (const [i, { text }] of (await air.api("inbox")).items.entries()) {
    assert.match(text, /^Your reminder, on (Gamma|Delta)/);
    await air.both((page) => page.getByRole("alert").getByText(text).waitFor());
    if (i === 0) await press(remote, "Escape");
    else await control(touch, "Dismiss").tap();
  }
  await until("both are read", async () => (await air.api("inbox")).unread === 0);
});

test("profiles are made and named with the keyboard on the screen", async () => {
  for (const [page, action, name] of [
    [remote, "Rename", "jo"],
    [touch, "New profile", "bo"],
  ]) {
    await settings(page, "Profiles");
    await air.use(control(page, action));
    for (const key of [...name, "Save"]) await air.use(control(sheet(page), key));
    await sheet(page).waitFor({ state: "detached" });
  }
  await air.use(control(remote, "Bo"));
  await air.visit(touch, "Guide");
  await rows(touch, "Alpha", "Beta", "Gamma", "Delta");
  await touch.getByRole("link", { name: "Bo", exact: true }).waitFor();
});

test("a new PIN is asked for twice, and a limit then locks programmes on every screen", async () => {
  await air.use(control(remote, "Parental lock"));
  await air.use(control(remote, "Set a PIN"));
  await enterPin(remote, "New PIN", "4711");
  await enterPin(remote, "Repeat the PIN", "4712");
  await sheet(remote).getByText("The two were not the same.").waitFor();
  await enterPin(remote, "New PIN", "4711");
  await enterPin(remote, "Repeat the PIN", "4711", false);
  await open(touch, "Night terror");
  await air.use(control(remote.getByRole("group", { name: "Age limit: Bo" }), "12"));
  await sheet(touch).getByRole("heading", { name: "Locked" }).waitFor();
  await cell(touch, "Locked").waitFor();
  assert.doesNotMatch(await touch.locator("body").textContent(), /Night terror|Not for children/);
  await air.use(control(remote, "Lock now"));
  await control(remote, "Unlock").waitFor();
});

test("the PIN unlocks one screen, and a wrong one does not", async () => {
  await control(sheet(touch), "Unlock").tap();
  await enterPin(touch, "Enter the PIN", "1234");
  await sheet(touch).getByText("That is not the PIN.").waitFor();
  await assertAccessible(touch);
  await enterPin(touch, "Enter the PIN", "4711");
  await sheet(touch).getByText("Not for children").waitFor();
  await close(touch);
  await open(remote, "Locked", "Beta");
  await control(sheet(remote), "Unlock").waitFor();
  await press(remote, "Escape");
});

test("all of it holds through a restart and a renumbered guide, and a withdrawn reminder says so", async () => {
  await air.switchOff();
  await control(touch, "Favourites only").tap();
  await settings(touch, "Channels");
  await control(touch, "Hide: Alpha").tap();
  await sheet(touch).getByText("That was not saved").waitFor();
  await close(touch);
  PROGRAMMES.Beta[1] = [30, 90, "Snooker"];
  air.list(channels(["Gamma", "Beta", "Alpha", "Delta"], "new"));
  await air.switchOn(...UNIT);
  await air.visit(touch, "Guide");
  await control(touch, "Favourites only").tap();
  await air.both(async (page) => {
    await rows(page, "Gamma", "Beta", "Alpha", "Delta");
    await cell(page, "Locked").waitFor();
    await page.getByRole("alert").getByText("It is no longer in the guide of Beta.").waitFor();
  });
  await control(touch, "Dismiss").tap();
  await remote.getByRole("alert").waitFor({ state: "hidden" });

  await settings(remote, "Profiles");
  await air.use(control(remote, "Jo"));
  await enterPin(remote, "Enter the PIN", "4711");
  await rows(touch, "Delta", "Gamma", "Beta", "Alpha");
  await cell(touch, "Night terror").waitFor();
  await control(touch, "Favourites only").tap();
  await rows(touch, "Gamma", "Alpha");
  await air.visit(touch, "Reminders");
  await touch.locator(".reminders .card").filter({ hasText: "RegattaWithdrawn" }).waitFor();
  await control(touch, /^Lighthouse Set Series/).waitFor();
});

test("the PIN is changed and removed, and a profile is deleted", async () => {
  const choosePin = async (pin) => {
    await enterPin(touch, "New PIN", pin);
    await enterPin(touch, "Repeat the PIN", pin);
    await sheet(touch).waitFor({ state: "detached" });
  };
  await settings(touch, "Profiles");
  await control(touch, "New profile").tap();
  for (const key of ["x", "Save"]) await control(sheet(touch), key).tap();
  await control(touch, "Delete: X").tap();
  await control(sheet(touch), "Delete").tap();
  await enterPin(touch, "Enter the PIN", "4711");
  await control(touch, "Delete: X").waitFor({ state: "detached" });

  await settings(touch, "Parental lock");
  await control(touch, "Change the PIN").tap();
  await choosePin("0815");
  await control(touch, "Lock now").tap();
  await control(touch, "Unlock").waitFor();
  await control(touch, "Remove the PIN and all limits").tap();
  await enterPin(touch, "Enter the PIN", "0815");
  await control(touch, "Set a PIN").waitFor();
  const { profiles } = await air.api("viewer");
  assert.deepEqual(
    profiles.map((one) => one.ageLimit),
    [undefined, undefined],
  );
  await control(touch, "Set a PIN").tap();
  await choosePin("4711");
  await control(touch, "Lock now").waitFor();
});

test("to delete a profile needs the PIN, and after wrong ones the pad says how long to wait", async () => {
  await air.use(control(remote, "Delete: Bo"));
  await air.use(control(sheet(remote), "Delete"));
  await until("it must wait", async () => {
    await enterPin(remote, "Enter the PIN", "0000");
    await sheet(remote).getByText("That is not the PIN.").waitFor();
    return /Try again in \d+ sec/.test(await sheet(remote).textContent());
  });
  await press(remote, "Escape");
  assert.equal((await air.api("viewer")).profiles.length, 2);
});
