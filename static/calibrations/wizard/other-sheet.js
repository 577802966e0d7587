// Where the two sheets differ in a reference, one press says that it was a slip and corrects the other too.
import { keepAnswer } from "../offline/copies.js";
import { element, inputNamed, root, words } from "./dom.js";
import { named } from "./naming.js";
import * as outbox from "./outbox.js";

/**
 * @param {import("./state.js").State} state
 * @param {() => string} reason The one that stands when the button is pressed.
 * @param {() => void} refresh Asks for this sheet again.
 */
export function offerCorrections({ other, cells }, reason, refresh) {
  if (!other) return;
  for (const [key, base] of Object.entries(other.differing)) {
    const input = inputNamed(key);
    // The hint is the last of the cell's messages.
    const hint = document.getElementById(input?.getAttribute("aria-describedby")?.split(" ").at(-1) ?? "");
    if (!input || !hint || input.ariaInvalid) continue;
    const label = words.correctOther.replace("{text}", () => named(key, cells[key]));
    const button = element("button", "btn btn-sm btn-outline-primary d-block mt-1", label);
    button.setAttribute("type", "button");
    button.addEventListener("click", async () => {
      const change = { key, base, value: cells[key], reason: reason(), label: input.ariaLabel ?? key };
      const refusal = await correct(other.url, change);
      if (!refusal) return refresh();
      hint.querySelector("[role=alert]")?.remove();
      hint.append(Object.assign(element("div", "text-danger", refusal), { role: "alert" }));
    });
    hint.append(button);
  }
}

/**
 * With no connection the change waits like any other. One that the server refuses is dropped.
 * @param {string} url The other sheet's.
 * @param {Pick<outbox.Entry, "key" | "base" | "value" | "reason" | "label">} change
 * @returns {Promise<string | undefined>} Why it was refused.
 */
async function correct(url, change) {
  const { owner = "", job = "" } = root.dataset;
  const where = { owner, url, job, page: `${url}steps/` };
  const shown = named(change.key, change.value);
  const entry = { ...where, ...change, shown, left: true, tab: outbox.newTab(), sequence: 0 };
  outbox.store(entry);
  const keep = (/** @type {object} */ answer) => keepAnswer(url, url, answer).catch(() => {});
  const { message } = await outbox.deliver({ url, owner, signatures: {}, keep });
  if (message) outbox.remove(entry);
  return message;
}
