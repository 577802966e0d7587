// On every page of a logged-in user: another user's copies go, and this user's stay up to date.
import { isPossible, keepJobs, removeOthersCopies } from "./copies.js";

/** With no connection the copies stay as they are, which is what they are for. */
function renewCopies() {
  keepJobs().catch(() => {});
}

if (isPossible) {
  removeOthersCopies();
  window.addEventListener("online", renewCopies);
  renewCopies();
}
