// The panel under the save status that asks why a reading outside its limit was replaced. It takes no focus.
import { element, root, words } from "./dom.js";

/**
 * @import { Entry } from "./outbox.js"
 * @import { Question } from "./state.js"
 * @typedef {(key: string, reason: string) => void} Explain
 */

const panel = /** @type {HTMLElement} */ (document.getElementById("replaced"));
/** @type {Map<string, HTMLElement>} By the question's key. A row stays, as a reason may be half typed in it. */
const rows = new Map();
/** @type {HTMLElement | undefined} */
let lastCell;

root.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLElement && target.matches("[data-cell]")) lastCell = target;
});

/**
 * @param {Question[]} questions
 * @param {Entry[]} unsent
 * @param {Explain} explain
 */
export function paintReplaced(questions, unsent, explain) {
  const open = questions.filter(({ key }) => !unsent.some((entry) => entry.key === key));
  for (const [key, row] of rows) {
    if (open.some((question) => question.key === key)) continue;
    row.remove();
    rows.delete(key);
  }
  for (const question of open) {
    const row = rows.get(question.key) ?? panel.appendChild(newRow(question, explain));
    rows.set(question.key, row);
    word(row, "p", `${words.replaced} ${question.changes.join("; ")}`);
    word(row, ".slip", question.slip && words.slip);
    word(row, ".for-all", open.length > 1 ? words.reasonForAll.replace("{count}", `${open.length}`) : "");
    row.title = question.finding;
    row.dataset.slip = question.slip;
  }
  panel.hidden = open.length === 0;
}

/**
 * A part with no words is hidden. Unchanged words are left alone, or they would be read out again.
 * @param {HTMLElement} row
 * @param {string} selector
 * @param {string} text
 */
function word(row, selector, text) {
  const part = /** @type {HTMLElement} */ (row.querySelector(selector));
  if (part.textContent !== text) part.textContent = text;
  part.hidden = !text;
}

/**
 * @param {Question} question
 * @param {Explain} explain
 */
function newRow({ key }, explain) {
  const input = document.createElement("input");
  Object.assign(input, { className: "form-control", placeholder: words.whyReplaced, maxLength: 1000 });
  input.setAttribute("aria-label", words.whyReplaced);
  const give = (/** @type {string[]} */ keys, reason = input.value.trim()) => {
    if (!reason) return input.focus();
    for (const each of keys) explain(each, reason);
    if (panel.hidden) lastCell?.focus({ preventScroll: true });
  };
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) give([key]);
  });
  const row = element(
    "div",
    "question",
    element("p", ""),
    button("slip", "", () => give([key], row.dataset.slip)),
    input,
    button("", words.giveReason, () => give([key])),
    button("for-all", "", () => give([...rows.keys()])),
  );
  return row;
}

/**
 * @param {string} className
 * @param {string} label
 * @param {() => void} onClick
 */
function button(className, label, onClick) {
  const made = element("button", `btn btn-sm btn-outline-primary ${className}`, label);
  made.setAttribute("type", "button");
  made.addEventListener("click", onClick);
  return made;
}
