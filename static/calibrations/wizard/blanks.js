// Cells that must not stay blank: Enter stops at them, and what they lack is said at them once they are passed.
import { all, element, inputNamed, inputsIn, isShown, root, rowOf, valueOf as textOf, words } from "./dom.js";

/** @import { Input } from "./dom.js" */
/** @import { Notice } from "./state.js" */

/** The keys of the cells that were left or led to. @type {Set<string>} */
const passed = new Set();
/** The keys of the blank cells that keep the job from being submitted. @type {Set<string>} */
let wanted = new Set();
/** The choice at which Enter is being held. */
let held = "";

/** @param {Notice[]} notices */
export function noteWanted(notices) {
  wanted = new Set(notices.flatMap(({ level, cell, blank }) => (level === "error" && (blank ?? cell)) || []));
}

/** @param {Input} input */
export function isWanted(input) {
  return !textOf(input) && (input.ariaRequired === "true" || wanted.has(input.name));
}

/** @param {string} key */
export function markPassed(key) {
  passed.add(key);
}

/**
 * Until then the technician is still on the way to the cell, and a message at it would only nag.
 * @param {string} key
 */
export function isPassed(key) {
  const input = inputNamed(key);
  if (passed.has(key) || !input || rowOf(input)) return passed.has(key);
  const inputs = inputsIn(input.closest("[data-step]") ?? root);
  return inputs.slice(inputs.indexOf(input)).some((later) => textOf(later) && !cameFilled(later));
}

/**
 * The last job brings its set-up, and an order its statement of conformity.
 * @param {Input} input
 */
function cameFilled(input) {
  return "setup" in input.dataset || input.name.startsWith("conformity.");
}

/**
 * The choice that Enter may not pass on its way: the one it is in, or at the end of a step any that is open.
 * @param {Input} from
 * @param {HTMLElement} to
 */
export function openChoice(from, to) {
  const step = "end" in to.dataset ? from.closest("[data-step]") : null;
  return [from, ...(step ? inputsIn(step) : [])].find(
    (input) => input instanceof HTMLSelectElement && input.length > 1 && isWanted(input) && isShown(input),
  );
}

/** @param {Input} select */
export function holdAt(select) {
  held = select.name;
  passed.add(held);
  paintPrompt();
}

/** Says how to choose, under the choice at which Enter is held. */
export function paintPrompt() {
  for (const old of all(".prompt")) old.remove();
  const select = held && inputNamed(held);
  if (!(select instanceof HTMLSelectElement) || select.value) return;
  const options = Array.from(select.options, ({ text }) => element("li", "", text)).slice(1, 10);
  const prompt = element("div", "prompt notice error", words.choose, element("ol", "m-0 ps-4", ...options));
  prompt.role = "alert";
  const field = select.closest(".field");
  if (field) field.append(prompt);
  else select.closest(".scroller")?.after(prompt);
}

// With no next target, the focus went to another window, or the cell's block was drawn again.
root.addEventListener("focusout", ({ target, relatedTarget }) => {
  if (relatedTarget && target instanceof Element) passed.add(target.getAttribute("name") ?? "");
});
