// The wizard's page. Every step is in it, so the technician can go on to the next one while offline.
import "./bar.js";
import { markPassed } from "./blanks.js";
import { all, blockOf, focus, inputNamed, inputsIn, root, setValue, valueOf, words } from "./dom.js";
import "./filling.js";
import { route } from "./keys.js";
import { csrfToken, isOtherSheetWaiting, isSaved, paint, record, send, showTyping, version } from "./sheet.js";
import "./today.js";
import "./verified-scale.js";

const links = () => all("[data-step-link]").filter((link) => !link.parentElement.hidden);
const currentLink = () => links().find((link) => link.pathname === location.pathname) ?? links()[0];

function showStep(cell) {
  const id = currentLink().dataset.stepLink;
  for (const link of all("[data-step-link]")) link.ariaCurrent = link.dataset.stepLink === id ? "step" : null;
  for (const section of all("[data-step]")) section.hidden = section.dataset.step !== id;
  const stops = route(root.querySelector(`[data-step="${id}"]`));
  window.scrollTo({ top: 0, behavior: "instant" });
  // Never the submit button: one Enter too many must not submit the job.
  const firstEmpty = !["done", "outside"].includes(currentLink().dataset.state) && stops.slice(0, -1).find((input) => !valueOf(input));
  // A reason comes before the remarks, which may stay empty and would print it in the wrong place.
  const reasonOwed = stops.slice(0, -1).find((input) => input.name.startsWith("_reasons.") && !valueOf(input));
  focus((cell && inputNamed(cell)) || reasonOwed || firstEmpty || stops[0]);
}

function goTo(link, cell) {
  if (cell) markPassed(cell);
  history.pushState(null, "", link.pathname);
  showStep(cell);
}

root.addEventListener("click", (event) => {
  const link = event.target.closest("[data-step-link], [data-go-to]");
  const move = event.target.closest("[data-move]");
  if (link && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    goTo(link, link.dataset.goToCell);
  } else if (move) {
    goTo(links()[links().indexOf(currentLink()) + Number(move.dataset.move)]);
  } else if (event.target.closest("[data-extras]")) {
    blockOf(event.target).classList.toggle("with-extras");
  } else if (event.target.closest("[data-pick-file]")) {
    blockOf(event.target).querySelector("[type=file]").click();
  }
});
window.addEventListener("popstate", () => showStep());

root.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-cell]")) return;
  // A cell that changes without the focus will never be left.
  record(target, { left: target.type === "checkbox" || target !== document.activeElement });
  showTyping();
  // A choice can change what the steps ask for, so it is shown and sent without waiting.
  if (target.matches("select, [type=checkbox]")) paint();
  if (target.matches("select")) send();
});
root.addEventListener("focusout", ({ target }) => {
  if (!target.matches("[data-typing]")) return;
  record(target, { left: true });
  showTyping();
});

function whatHasNotArrived() {
  if (!isSaved()) return words.notSaved;
  if (isOtherSheetWaiting()) return words.otherSheet;
  return document.querySelector("[data-unsent-file]") && words.fileWaiting;
}

// These forms act on the job as the server has it, so all must have arrived.
root.addEventListener("submit", async (event) => {
  const form = event.target;
  event.preventDefault();
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  const seen = version();
  const wasSaved = isSaved();
  if (!wasSaved) await send();
  const problem = whatHasNotArrived();
  if (!problem) {
    form.elements.version.value = wasSaved ? seen : version();
    // The page may be a copy from before the last login.
    if (csrfToken()) form.elements.csrfmiddlewaretoken.value = csrfToken();
    form.submit();
  } else {
    form.ariaBusy = "false";
    document.getElementById("submit-problem").textContent = problem;
  }
});
window.addEventListener("pageshow", () => all("form").forEach((form) => (form.ariaBusy = "false")));

// Not the row of a vehicle that was entered by hand: its readings would get another's plate.
function isFree(picker) {
  const row = picker.name.replace(/[^.]+$/, "");
  const isReading = (input) => !("setup" in input.dataset);
  const identifies = (input) => /\.(plate|plus_weights|_vehicle|_standard)$/.test(input.name);
  return !inputsIn(root).some((input) => input.name.startsWith(row) && valueOf(input) && (isReading(input) || identifies(input)));
}

document.body.addEventListener("entry-added", async ({ detail: { kind, id } }) => {
  const pickers = () => inputsIn(root).filter((input) => input.dataset.source === kind);
  for (const picker of pickers()) blockOf(picker).dataset.signature = 0;
  await send();
  const free = pickers().find((picker) => isFree(picker) && picker.querySelector(`[value="${id}"]`));
  if (!free) return;
  setValue(free, String(id));
  record(free, { left: true });
  showTyping();
  focus(free);
});

paint();
showStep();
