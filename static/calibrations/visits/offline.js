// A visit's page. Its button has the server set up the jobs, and comes back here to have them copied.
import { isPossible, keepJobs, keptJobs } from "../offline/copies.js";
import { askToPersist } from "../wizard/persistence.js";

const notices = /** @type {HTMLElement} */ (document.getElementById("copies"));
const ids = (notices.dataset.jobs ?? "").split(",").filter(Boolean).map(Number);

/** @param {"copying" | "copied" | "failed" | "impossible"} state */
function show(state) {
  for (const notice of notices.querySelectorAll("p")) notice.hidden = notice.dataset.when !== state;
}

async function takeOffline() {
  if (!isPossible) return show("impossible");
  show("copying");
  askToPersist();
  try {
    await keepJobs(ids);
  } catch {
    return show("failed");
  }
  const count = (await keptJobs()).filter(({ id }) => ids.includes(id)).length;
  /** @type {HTMLElement} */ (notices.querySelector("b")).textContent = String(count);
  show(count === ids.length ? "copied" : "failed");
}

if (location.hash === "#take-offline") {
  // So that a reload, or going back to this page, does not copy them all again.
  history.replaceState(null, "", location.pathname);
  takeOffline();
}
