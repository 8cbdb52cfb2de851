// The PIN pad, for a finger, for arrow keys, and for a remote control's digits.

import { request } from "./api.js";
import { button, h, icon } from "./dom.js";
import { amount, length } from "./format.js";
import { openSheet } from "./sheet.js";
import { loadViewer, state } from "./state.js";
import { t } from "./words.js";

const [SHORTEST, LONGEST] = [4, 12];

/** @typedef {{heading?: string, fault?: string, waitSeconds?: number}} Retry what the pad says before the next entry */

/**
 * Takes entries until one is accepted, and tells whether one was.
 * @param {string} heading
 * @param {(pin: string) => Promise<Retry | undefined>} judge
 * @returns {Promise<boolean>}
 */
function askForPin(heading, judge, waitSeconds = 0) {
  let [pin, fault, isBusy, isAccepted] = ["", "", false, false];
  let waitsUntil = performance.now() + 1000 * waitSeconds;
  const title = h("h2", {}, heading);
  const dots = h("p", { class: "dots", role: "img" });
  const note = h("p", { class: "note", role: "status" });
  const secondsLeft = () => Math.ceil((waitsUntil - performance.now()) / 1000);
  const draw = () => {
    const left = secondsLeft();
    const wait = left > 0 && t("pinWait", left > 90 ? length(1000 * left) : amount(left, "second"));
    const words = [fault, wait].filter(Boolean).join(" ");
    if (note.textContent !== words) note.textContent = words;
    dots.textContent = "●".repeat(pin.length).padEnd(SHORTEST, "○");
    dots.setAttribute("aria-label", t("pinDigits", String(pin.length)));
  };
  const edit = (/** @type {string} */ value) => {
    [pin, fault] = [value.slice(0, LONGEST), ""];
    draw();
  };
  const submit = async () => {
    if (isBusy || secondsLeft() > 0) return;
    const entered = pin;
    isBusy = true;
    edit("");
    const retry = entered.length < SHORTEST ? { fault: t("pinLength") } : await judge(entered);
    isBusy = false;
    isAccepted = !retry;
    if (!retry) return sheet.close();
    title.textContent = retry.heading ?? title.textContent;
    [fault, waitsUntil] = [retry.fault ?? "", performance.now() + 1000 * (retry.waitSeconds ?? 0)];
    draw();
  };
  const digit = (/** @type {string} */ one) => button({}, () => edit(pin + one), one);
  const ok = button({}, submit, "OK");
  const erase = button({ "aria-label": t("erase") }, () => edit(pin.slice(0, -1)), icon("erase"));
  const keys = h("div", { class: "keys" }, ...[..."123456789"].map(digit), erase, digit("0"), ok);
  const sheet = openSheet(heading, h("div", { class: "content" }, title, dots, note, keys));
  sheet.classList.add("pin");
  keys.querySelector("button")?.focus();
  sheet.addEventListener("keydown", (event) => {
    if (/^\d$/.test(event.key)) {
      edit(pin + event.key);
      ok.focus();
    } else if (event.key === "Backspace" && pin !== "") {
      edit(pin.slice(0, -1));
    } else {
      return;
    }
    event.preventDefault();
  });
  const timer = setInterval(draw, 250);
  draw();
  return new Promise((resolve) =>
    sheet.addEventListener("close", () => {
      clearInterval(timer);
      resolve(isAccepted);
    }),
  );
}

/** Asks for the PIN, and tells whether this screen is then unlocked. */
export function unlock() {
  const judge = async (/** @type {string} */ pin) => {
    const { ok, status, error = t("offline") } = await request("POST", "lock/unlock", {}, { pin });
    await loadViewer().catch(() => undefined);
    const fault = status === 403 ? t("wrongPin") : status === 429 ? "" : error;
    return ok ? undefined : { fault, waitSeconds: state.viewer?.waitSeconds };
  };
  return askForPin(t("enterPin"), judge, state.viewer?.waitSeconds);
}

/** Asks for a new PIN twice, since one that was mistyped would lock the parents out. */
export async function chooseNewPin() {
  let first = "";
  const isChosen = await askForPin(t("newPin"), async (pin) => {
    if (pin === first) return undefined;
    const isFirst = first === "";
    first = isFirst ? pin : "";
    return isFirst ? { heading: t("repeatPin") } : { heading: t("newPin"), fault: t("pinsDiffer") };
  });
  return isChosen ? first : undefined;
}
