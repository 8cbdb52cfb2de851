// The frame: the menu, the clock, and the page that the address names.

import { watchAlerts } from "./alerts.js";
import { button, h, icon, put } from "./dom.js";
import { date, percent, time } from "./format.js";
import { guideView } from "./guide.js";
import { inboxView } from "./inbox.js";
import { listenForKeys } from "./keys.js";
import { nowView } from "./now.js";
import { receptionView } from "./reception.js";
import { remindersView } from "./reminders.js";
import { searchView } from "./search.js";
import { settingsView } from "./settings.js";
import { connect, now, on, state } from "./state.js";
import { recall, remember } from "./storage.js";
import { locale, t } from "./words.js";

const unread = h("span", { class: "count", hidden: "" });

const pages = /** @type {const} */ ([
  ["guide", "guide", guideView],
  ["now", "nowNext", nowView],
  ["search", "search", searchView],
  ["reminders", "reminders", remindersView],
  ["settings", "settings", settingsView],
  ["inbox", "inbox", inboxView],
  ["reception", "reception", receptionView],
]).map(([name, word, make]) => ({
  name,
  word,
  view: make(),
  tab: h("a", { href: `#${name}` }, icon(name), h("span", {}, t(word)), name === "inbox" && unread),
}));

const current = () => pages.find((page) => `#${page.name}` === location.hash) ?? pages[0];
const heading = h("h1");
const clock = h("div", { class: "clock" });

function route() {
  for (const page of pages) {
    page.view.element.hidden = page !== current();
    if (page === current()) page.tab.setAttribute("aria-current", "page");
    else page.tab.removeAttribute("aria-current");
  }
  document.body.dataset.page = current().name;
  heading.textContent = t(current().word);
  document.title = `${t(current().word)} – Airguide`;
  current().view.show();
}

function drawClock() {
  const [status, present] = [state.status, now()];
  const partial =
    status &&
    status.missing > 0 &&
    t("receiving", percent(Math.floor((100 * (status.declared - status.missing)) / status.declared) / 100));
  put(
    clock,
    !state.online && h("span", { class: "tag error" }, t("offline")),
    state.viewer?.hasPin && state.viewer.unlocked && h("span", { class: "tag warning" }, t("unlocked")),
    partial && h("span", { class: "tag" }, partial),
    status?.clock === "recording" && h("span", { class: "tag" }, t("recording")),
    present !== undefined && h("span", { class: "today" }, h("b", {}, time(present)), h("span", {}, date(present))),
  );
}

/** A receiver that keeps nothing of its viewers has no pages for that. The menu names the profile in use. */
function drawMenu() {
  for (const { name, tab } of pages) {
    if (name === "reminders" || name === "settings") tab.hidden = !state.viewer;
    const label = name === "settings" && tab.querySelector("span");
    if (label) label.textContent = state.viewer?.profile.name || t("settings");
  }
}

/** The address decides, then the viewer's last choice, then the system. */
function themeSwitch() {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  let chosen = new URLSearchParams(location.search).get("theme");
  chosen ??= recall("theme");
  const isNight = () => (chosen === "night" || chosen === "day" ? chosen === "night" : dark.matches);
  const draw = () => {
    const other = isNight() ? "day" : "night";
    document.documentElement.dataset.theme = isNight() ? "night" : "day";
    put(toggle, icon(other), h("span", {}, t(other)));
  };
  const toggle = button({ class: "theme" }, () => {
    chosen = isNight() ? "day" : "night";
    // A choice that agrees with the system follows it again, as when the headlights come on.
    if ((chosen === "night") === dark.matches) chosen = null;
    remember("theme", chosen ?? "");
    draw();
  });
  dark.addEventListener("change", draw);
  draw();
  return toggle;
}

document.documentElement.lang = locale;
document.body.append(
  h(
    "nav",
    {},
    h("img", { class: "brand", src: "icon.svg", alt: "Airguide" }),
    ...pages.map((page) => page.tab),
    themeSwitch(),
  ),
  h("main", {}, heading, clock, ...pages.map((page) => page.view.element)),
);
// On a low screen the clock shares a line with the guide's buttons.
new ResizeObserver(() => document.body.style.setProperty("--clock", `${clock.offsetWidth}px`)).observe(clock);
addEventListener("hashchange", route);
on(["status"], drawClock);
on(["inbox"], () => {
  const count = state.messages.filter((message) => !message.read).length;
  unread.textContent = String(count);
  unread.hidden = count === 0;
});
on(["guide"], drawMenu);
drawMenu();
route();
listenForKeys(() => current().view.enter());
watchAlerts();
connect();
