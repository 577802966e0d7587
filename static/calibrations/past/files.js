// Sends the chosen files one at a time, so that there may be any number and one refusal stops no other.
import { showFailure, showProgress } from "../../weighlab/progress.js";

const form = /** @type {HTMLFormElement} */ (document.getElementById("sending"));
const input = /** @type {HTMLInputElement} */ (document.getElementById("files"));
const box = /** @type {HTMLElement} */ (form.querySelector("[data-progress]"));
const outcomes = /** @type {HTMLElement} */ (document.getElementById("outcomes"));
const rows = /** @type {HTMLTableSectionElement} */ (outcomes.querySelector("tbody"));

/**
 * @param {File} file
 * @param {"tooLarge" | "turnedAway"} cause
 */
function refused(file, cause) {
  const row = document.createElement("tr");
  row.dataset.outcome = "refused";
  row.insertCell().textContent = file.name;
  const notice = { className: "notice bad", textContent: form.dataset[cause] };
  row.insertCell().append(Object.assign(document.createElement("div"), notice));
  return row;
}

/**
 * The file's row in the table, or else why the server gave none.
 * @param {File} file
 * @returns {Promise<HTMLElement | "failed" | "login">}
 */
async function send(file) {
  if (file.size > Number(form.dataset.mostBytes)) return refused(file, "tooLarge");
  const body = new FormData(form);
  body.set(input.name, file);
  try {
    const response = await fetch("", { method: "POST", headers: { Accept: "application/json" }, body });
    if (response.status === 401) return "login";
    if (response.status === 413) return refused(file, "turnedAway");
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    return page.querySelector("tr[data-outcome]") ?? "failed";
  } catch {
    return "failed";
  }
}

function summary() {
  const count = (/** @type {string} */ outcome) => rows.querySelectorAll(`[data-outcome=${outcome}]`).length;
  return form.dataset.summary?.replace(/\{(\w+)\}/g, (_place, outcome) => String(count(outcome)));
}

/** @param {File[]} files */
async function sendAll(files) {
  rows.replaceChildren();
  for (const [done, file] of files.entries()) {
    showProgress(box, { text: `${done + 1} / ${files.length} ${file.name}`, done, total: files.length });
    const row = await send(file);
    if (typeof row === "string") return showFailure(box, row);
    outcomes.hidden = false;
    // What needs attention stands first.
    if (row.dataset.outcome === "refused") rows.prepend(row);
    else rows.append(row);
  }
  showProgress(box, { text: summary(), done: files.length, total: files.length });
  form.reset();
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (form.getAttribute("aria-busy") === "true") return;
  form.setAttribute("aria-busy", "true");
  await sendAll([...(input.files ?? [])]);
  form.setAttribute("aria-busy", "false");
});
