// Asks for the token. It is served without one, and so holds nothing of the receiver's.

import { h } from "./dom.js";
import { locale, t } from "./words.js";

/** @type {HTMLDialogElement | undefined} */
let dialog;

/**
 * Covers the page until the token has been given.
 * @param {() => void} signedIn
 */
export function askToSignIn(signedIn) {
  if (dialog) return;
  const field = h("input", { type: "password", autocomplete: "current-password", required: "", autofocus: "" });
  const fault = h("p", { role: "status" });
  const form = h(
    "form",
    { class: "content" },
    h("h2", {}, t("signIn")),
    h("p", { class: "description" }, t("signInHint")),
    h("label", {}, t("token"), field),
    fault,
    h("button", { class: "chip" }, t("signIn")),
  );
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    // What no token has would not pass as a header.
    const headers = { Authorization: `Bearer ${field.value.trim().replace(/[^!-~]/g, "?")}` };
    const answer = await fetch("api/v1/session", { method: "POST", headers }).catch(() => undefined);
    fault.textContent = answer?.ok ? "" : t(answer?.status === 401 ? "wrongToken" : "offline");
    if (answer?.ok) {
      closeSignIn();
      signedIn();
    }
  });
  const opened = h("dialog", { class: "interrupt signin scrolls", "aria-label": t("signIn") }, form);
  opened.addEventListener("keydown", (event) => event.key === "Escape" && event.preventDefault());
  opened.addEventListener("close", () => (dialog === opened ? opened.showModal() : opened.remove()));
  dialog = opened;
  document.body.append(opened);
  opened.showModal();
}

export function closeSignIn() {
  const opened = dialog;
  dialog = undefined;
  opened?.close();
}

if (document.body.dataset.page === "signin") {
  document.documentElement.lang = locale;
  askToSignIn(() => {
    const address = new URL(location.href);
    address.searchParams.delete("token");
    history.replaceState(null, "", address);
    location.reload();
  });
}
