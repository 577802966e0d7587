// The panel under the save status: cells that have two values, and readings that the server refused.
import { discardButton } from "./discarding.js";
import { element, root, words } from "./dom.js";
import { named } from "./naming.js";

/**
 * @import { Entry } from "./outbox.js"
 * @import { Conflict } from "./state.js"
 * @typedef {{ choose: (conflict: Conflict, value: string) => void, discard: (entry: Entry) => void }} Actions
 */

const panel = /** @type {HTMLElement} */ (document.getElementById("conflicts"));
const user = root.dataset.owner?.split("-")[0];

/**
 * @param {Conflict[]} conflicts
 * @param {Entry[]} refused
 * @param {Actions} actions
 */
export function paintConflicts(conflicts, refused, { choose, discard }) {
  const summary = JSON.stringify([conflicts, refused]);
  if (panel.dataset.summary === summary) return;
  panel.dataset.summary = summary;
  const items = [
    ...conflicts.map((conflict) => conflictItem(conflict, choose)),
    ...refused.map((entry) => refusedItem(entry, discard)),
  ];
  panel.hidden = items.length === 0;
  panel.querySelector("ul")?.replaceChildren(...items);
}

/**
 * @param {Conflict} conflict
 * @param {Actions["choose"]} choose
 */
function conflictItem(conflict, choose) {
  const button = (/** @type {string} */ wording, /** @type {string} */ name, /** @type {string} */ value) => {
    const label = `${wording.replace("{name}", () => name)} ${named(conflict.key, value)}`;
    const made = element("button", "btn btn-sm btn-outline-primary", label);
    made.setAttribute("type", "button");
    made.addEventListener("click", () => choose(conflict, value));
    return made;
  };
  const isMine = conflict.id.startsWith(`${user}/`);
  return element(
    "li",
    "",
    element("span", "", conflict.label),
    button(words.theirs, conflict.saved_by, conflict.saved),
    button(isMine ? words.mine : words.offered, conflict.offered_by, conflict.offered),
  );
}

/**
 * @param {Entry} entry
 * @param {Actions["discard"]} discard
 */
function refusedItem(entry, discard) {
  const value = named(entry.key, entry.value);
  const button = discardButton(`${entry.label}: ${value}`, () => discard(entry));
  return element("li", "", element("span", "", entry.label), element("strong", "", value), button);
}
