// Moves the focus with a remote control's arrow keys, to whatever lies that way on the screen.

/** @type {Record<string, [number, number]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {KeyboardEvent} event */
export function isBack(event) {
  return (
    ["Escape", "BrowserBack", "GoBack"].includes(event.key) ||
    (event.key === "Backspace" && !(event.target instanceof HTMLInputElement))
  );
}

/**
 * How far one box lies from another in a direction. Being off to the side counts for more.
 * @param {DOMRect} from
 * @param {DOMRect} to
 * @param {[number, number]} direction
 */
function distance(from, to, [x, y]) {
  const ahead =
    x > 0 ? to.left - from.right : x < 0 ? from.left - to.right : y > 0 ? to.top - from.bottom : from.top - to.bottom;
  const aside = x
    ? Math.max(to.top - from.bottom, from.top - to.bottom, 0)
    : Math.max(to.left - from.right, from.left - to.right, 0);
  const offset = x ? Math.abs(to.top - from.top) : Math.abs(to.left - from.left);
  return ahead < -4 ? Infinity : ahead + 4 * aside + offset / 50;
}

/**
 * Scrolls what holds the focus, if it can go further that way.
 * @param {Element} from
 * @param {number} y
 */
function scroll(from, y) {
  const pane = from.closest(".scrolls");
  const before = pane?.scrollTop;
  pane?.scrollBy(0, (y * pane.clientHeight) / 3);
  return pane?.scrollTop !== before;
}

/**
 * @param {Element} active
 * @param {[number, number]} direction
 */
function move(active, direction) {
  const from = boxOf(active);
  const y = direction[1];
  const pane = active.closest(".scrolls");
  const edges = pane?.getBoundingClientRect();
  const cutOff = edges && (active === pane || (y > 0 ? from.bottom > edges.bottom + 1 : from.top < edges.top - 1));
  if (y && cutOff && scroll(active, y)) return;
  const scope = active.closest("dialog") ?? (y ? active.closest("nav, main") : undefined) ?? document.body;
  const candidates = [...scope.querySelectorAll("a, button, input, [tabindex='0']")]
    .filter((one) => one instanceof HTMLElement)
    .filter((one) => one !== active && one.offsetParent !== null)
    .filter((one) => one.closest(".overlay") === active.closest(".overlay") || (y < 0 && !one.closest(".overlay")))
    .map((element) => ({ element, far: distance(from, boxOf(element), direction) }))
    .filter(({ far }) => far < Infinity)
    .sort((one, other) => one.far - other.far);
  // What is scrolled out of sight comes before what merely lies nearer on the screen.
  let best = (candidates.find(({ element }) => y && pane?.contains(element)) ?? candidates[0])?.element;
  if (best?.closest("nav") && !active.closest("nav")) best = currentTab() ?? best;
  // A long text between two controls is scrolled through, not jumped over.
  const box = best && edges && pane?.contains(best) ? boxOf(best) : undefined;
  const isFar = box && edges && Math.max(box.top - edges.bottom, edges.top - box.bottom) > edges.height / 3;
  if (y && isFar && scroll(active, y)) return;
  if (best) {
    best.focus({ preventScroll: true });
    best.scrollIntoView({ block: "nearest", inline: "nearest" });
  } else if (y) {
    if (!scroll(active, y) && y > 0) bannerButton()?.focus();
  }
}

/** A banner lies below everything else. */
function bannerButton() {
  const found = document.querySelector(".overlay:popover-open .chip");
  return found instanceof HTMLElement ? found : undefined;
}

/** @param {Element} element */
function boxOf(element) {
  return (element.closest("label") ?? element).getBoundingClientRect();
}

function currentTab() {
  const tab = document.querySelector("nav [aria-current]");
  return tab instanceof HTMLElement ? tab : undefined;
}

/** @param {() => void} enterPage gives the focus to the page that is shown */
export function listenForKeys(enterPage) {
  document.addEventListener("keydown", (event) => {
    const active = document.activeElement ?? document.body;
    const direction = DIRECTIONS[event.key];
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    if (isBack(event)) {
      event.preventDefault();
      const dialog = active.closest("dialog");
      if (dialog) dialog.close();
      else currentTab()?.focus();
    } else if (direction) {
      const caret = active instanceof HTMLInputElement ? active.selectionStart : undefined;
      if (active instanceof HTMLInputElement && direction[0] && caret !== (direction[0] < 0 ? 0 : active.value.length))
        return;
      event.preventDefault();
      if (active === document.body || (direction[0] > 0 && active.closest("nav"))) enterPage();
      // What had the focus has gone, and the page has nothing else to take it.
      if (document.activeElement === document.body) currentTab()?.focus();
      else if (document.activeElement === active) move(active, direction);
    }
  });
}
