// On every page but the wizard: deliver readings that a closed tab left behind, and say so if that fails.
import { keepAnswer } from "../offline/copies.js";
import * as outbox from "./outbox.js";

const notice = document.getElementById("unsent");
const waiting = () => outbox.entries((entry) => entry.owner.startsWith(`${notice.dataset.user}-`));

async function resend() {
  const sheets = new Map(waiting().filter((entry) => !entry.conflict).map((entry) => [entry.url, entry.owner]));
  for (const [url, owner] of sheets) await outbox.deliver({ url, owner, signatures: {}, keep: (answer) => keepAnswer(url, url, answer).catch(() => {}) });
  show();
}

// The values themselves, as the wizard of a job that is no longer a draft cannot be opened.
function show() {
  const items = waiting().map((entry) => {
    const item = document.createElement("li");
    const link = Object.assign(document.createElement("a"), { href: entry.page, textContent: entry.job });
    const discard = Object.assign(document.createElement("button"), { className: "btn btn-link btn-sm", textContent: notice.dataset.discard });
    discard.addEventListener("click", () => {
      outbox.remove(entry);
      show();
    });
    item.append(link, ` · ${entry.label}: ${entry.value}`, discard);
    return item;
  });
  notice.querySelector("ul").replaceChildren(...items);
  notice.hidden = items.length === 0;
}

if (notice) {
  window.addEventListener("online", resend);
  resend();
}
