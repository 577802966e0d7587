// What is on this device alone is never given up at one tap.
import * as outbox from "./outbox.js";

const { discard = "", discardQuestion = "" } = document.getElementById("device")?.dataset ?? {};

/** @param {string} what */
export const confirmDiscarding = (what) => window.confirm(`${what}\n\n${discardQuestion}`);

/**
 * @param {string} what
 * @param {() => void} action
 */
export function discardButton(what, action) {
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    className: "btn btn-sm btn-link",
    textContent: discard,
  });
  button.addEventListener("click", () => confirmDiscarding(what) && action());
  return button;
}

/**
 * An unsent reading with its value, as the wizard of a job that is no longer a draft cannot be opened.
 * @param {outbox.Entry} entry
 * @param {() => void} afterDiscarding
 */
export function unsentItem(entry, afterDiscarding) {
  const item = document.createElement("li");
  const link = Object.assign(document.createElement("a"), { href: entry.page, textContent: entry.job });
  const reading = `${entry.label}: ${entry.shown ?? entry.value}`;
  const button = discardButton(`${entry.job} · ${reading}`, () => {
    outbox.remove(entry);
    afterDiscarding();
  });
  item.append(link, ` · ${reading}`, button);
  return item;
}
