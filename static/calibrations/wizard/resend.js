// On every page but the wizard: deliver readings that a closed tab left behind, and say so if that fails.
import * as outbox from "./outbox.js";

const notice = document.getElementById("unsent");
const waiting = () => outbox.entries((entry) => entry.owner.startsWith(`${notice.dataset.user}-`));

async function resend() {
  const sheets = new Map(waiting().filter((entry) => !entry.conflict).map((entry) => [entry.url, entry.owner]));
  for (const [url, owner] of sheets) await outbox.deliver({ url, owner });
  const pages = new Map(waiting().map((entry) => [entry.job, entry.page]));
  const links = Array.from(pages, ([job, href]) => Object.assign(document.createElement("a"), { href, textContent: job }));
  notice.querySelector("span").replaceChildren(...links.flatMap((link) => [" ", link]));
  notice.hidden = pages.size === 0;
}

if (notice) {
  window.addEventListener("online", resend);
  resend();
}
