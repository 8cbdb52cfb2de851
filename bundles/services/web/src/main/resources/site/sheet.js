// A modal sheet, for a programme, a message or an alert.

import { button, h, icon } from "./dom.js";
import { t } from "./words.js";

/**
 * Opens a sheet, which gives the focus back when it closes.
 * @param {Record<string, string>} attributes
 * @param {import("./dom.js").Child[]} children
 */
export function openDialog(attributes, ...children) {
  const opener = document.activeElement;
  const dialog = h("dialog", attributes, ...children);
  dialog.addEventListener("close", () => {
    dialog.remove();
    // Its list may have been drawn anew in the meantime.
    const key = opener instanceof HTMLElement && !opener.isConnected ? opener.dataset.key : undefined;
    const successor = key === undefined ? undefined : document.querySelector(`main [data-key="${CSS.escape(key)}"]`);
    if (successor instanceof HTMLElement) successor.focus();
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Opens a sheet that scrolls, and that a tap beside it closes.
 * @param {string} name
 * @param {HTMLElement} content
 * @param {HTMLElement[]} actions
 */
export function openSheet(name, content, ...actions) {
  const close = button(
    { class: "chip round", "aria-label": t("close"), autofocus: "" },
    () => dialog.close(),
    icon("close"),
  );
  const dialog = openDialog(
    { class: "sheet scrolls", "aria-label": name },
    h("div", { class: "actions" }, ...actions, close),
    content,
  );
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  return dialog;
}

/** @param {string} source */
export function picture(source) {
  const image = h("img", { class: "picture", alt: "", src: source });
  image.addEventListener("error", () => image.remove());
  return image;
}
