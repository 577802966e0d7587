// Where the two sheets differ in a reference, one press says that it was a slip and corrects the other too.
import { element, inputNamed, root, words } from "./dom.js";
import * as outbox from "./outbox.js";

/**
 * @param {import("./state.js").State} state
 * @param {string} reason
 * @param {() => void} refresh Asks for this sheet again.
 */
export function offerCorrections({ other, cells }, reason, refresh) {
  if (!other) return;
  for (const [key, base] of Object.entries(other.differing)) {
    const input = inputNamed(key);
    // The hint is the last of the cell's messages.
    const hint = document.getElementById(input?.getAttribute("aria-describedby")?.split(" ").at(-1) ?? "");
    if (!input || !hint || input.ariaInvalid) continue;
    const label = words.correctOther.replace("{text}", () => cells[key]);
    const button = element("button", "btn btn-sm btn-outline-primary d-block mt-1", label);
    button.setAttribute("type", "button");
    button.addEventListener("click", async () => {
      const { owner = "", job = "" } = root.dataset;
      const sheet = { owner, url: other.url };
      const change = { key, base, value: cells[key], left: true, tab: outbox.newTab(), sequence: 0, reason };
      const where = { job, page: `${other.url}steps/`, label: input.ariaLabel ?? key };
      outbox.store({ ...sheet, ...change, ...where });
      await outbox.deliver(sheet);
      refresh();
    });
    hint.append(button);
  }
}
