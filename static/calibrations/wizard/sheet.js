// Keeps the page and the server's sheet in step. One request is under way at a time, so answers come in order.
import { wholeAnswer } from "./answers.js";
import { noteWanted, paintPrompt } from "./blanks.js";
import { paintConflicts } from "./conflicts.js";
import { checkCopy, keepState } from "./copy.js";
import { all, blockOf, inputNamed, inputsIn, root, rowOf, setValue, valueOf, words } from "./dom.js";
import { keepDrawings, missingDrawings } from "./drawings.js";
import { askBeforeLeaving } from "./leaving.js";
import { paintNeeds } from "./needs.js";
import { offerCorrections } from "./other-sheet.js";
import { named } from "./naming.js";
import * as outbox from "./outbox.js";
import { growGrids, markRows, paintNotices, paintSheet, signatures } from "./paint.js";
import { askToPersist } from "./persistence.js";
import { paintReplaced } from "./replaced.js";
import { earlierValues } from "./retyping.js";
import { paintRowResult } from "./row-result.js";
import { foresee, loadVariants, updateVariants } from "./variants.js";

const { url, owner, job } = root.dataset;
const AFTER_TYPING = 300;
const BEFORE_COMPLAINING = 1000;
const BEFORE_DOUBTING = 2000;
const BEFORE_RETRY = 3000;
const status = document.getElementById("save-status");
const reasonInput = document.getElementById("change-reason");

let state = JSON.parse(document.getElementById("wizard-state").textContent);
let token = root.dataset.token;
let reason = reasonInput?.value ?? "";
let trouble = null; // Why the last request failed
let isSlow = false; // The request under way should have had its answer by now
let underWay = null;
let wanted = false;
let composing = false;
let lastTyped = 0;
let timer;
let mayBeCleared = false; // The browser has not agreed to keep its storage
// For each cell, the tab whose unsent text this page has shown. Typing over it goes on under that tab's name,
// so a correction after a reload replaces the slip, and is no second value beside it.
const continued = new Map();

const waiting = () => outbox.entries((entry) => entry.url === url && entry.owner === owner);
const pendingTexts = () => Object.fromEntries(waiting().map(({ key, value }) => [key, value]));
const openConflicts = () => {
  const chosen = waiting().map((entry) => entry.settles);
  return state.conflicts.filter(({ id }) => !chosen.includes(id));
};
export const csrfToken = () => token;
export const version = () => state.version;

export const record = (input, options) => recordAll(blockOf(input), [input], options);

export function recordAll(block, inputs, { left, source }) {
  if (!inputs.length) return;
  for (const input of inputs) input.classList.remove("proposed");
  // What was proposed becomes the technician's own once they work in the block.
  for (const other of all(".proposed", block)) queue(other, true);
  for (const input of inputs) {
    queue(input, left, source);
    if (left) delete input.dataset.typing;
    else input.dataset.typing = "";
  }
  lastTyped = Date.now();
  sendIn(left ? 0 : AFTER_TYPING);
}

function queue(input, left, source = "") {
  const entry = { owner, url, job, page: location.pathname, key: input.name, tab: continued.get(input.name) ?? outbox.tab, base: input.dataset.base ?? "" };
  const label = input.getAttribute("aria-label") ?? input.labels[0]?.textContent.trim();
  const unsent = outbox.current(entry);
  outbox.store({ ...entry, ...unsent, earlier: earlierValues(unsent), label, value: valueOf(input), shown: named(input.name, valueOf(input)), left, source, reason, sequence: outbox.nextSequence() });
  input.classList.remove("proposed");
  input.classList.add("unsaved");
}

export function showTyping() {
  growGrids(inputsIn(root).filter(valueOf).map((input) => input.name));
  markRows();
  paintRowResult(state.figures);
  paintStatus();
}

function sendIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(send, delay);
}

// Resolves once all that was typed before the call has had its answer.
export function send({ keepalive = false } = {}) {
  wanted = true;
  underWay ??= (async () => {
    while (wanted) {
      wanted = false;
      await exchange(keepalive);
    }
    underWay = null;
    const isLeftOver = waiting().length > 0;
    if (trouble ? ["offline", "login"].includes(trouble.state) : isLeftOver) sendIn(trouble ? BEFORE_RETRY : AFTER_TYPING);
  })();
  return underWay;
}

async function exchange(keepalive) {
  const doubt = setTimeout(() => {
    isSlow = true;
    showNotices();
  }, BEFORE_DOUBTING);
  const answer = await outbox.deliver({ url, owner, token, keepalive, keep: keepState, since: state.answer ?? "", complete: (answer) => wholeAnswer(state, answer), signatures: signatures(), ...(reason && { reason }) });
  clearTimeout(doubt);
  isSlow = false;
  token = answer.status === 200 ? answer.token : null;
  trouble = troubleWith(answer);
  if (trouble?.state === "login") checkCopy();
  if (trouble) showNotices();
  else state = answer;
  // Drawing again would break off the input method's word. Its end sends again.
  if (trouble || composing) return paintStatus();
  paint();
  updateVariants(state, paintPending);
}

function troubleWith({ status, problem, message }) {
  if (status === 200) return null;
  if (status === 401 || status === 403) return { state: "login", text: message ?? words.login };
  if (problem) return { state: problem, text: message };
  return { state: "offline", text: status ? words.failed : words.offline };
}

export function paint() {
  const pending = pendingTexts();
  const { steps, proposals } = foresee(state, pending);
  keepDrawings(state);
  paintSheet({ ...state, steps, proposals, html: { ...state.html, ...missingDrawings(steps) } }, pending);
  delete state.html;
  noteShown();
  paintNeeds(steps);
  noteWanted(state.notices);
  showNotices();
  paintStatus();
}

function noteShown() {
  for (const { key, value, tab, sequence } of waiting()) {
    const input = inputNamed(key);
    if (!input || valueOf(input) !== value) continue;
    continued.set(key, tab);
    outbox.nextSequence(sequence); // The clock may have been set back since.
  }
}

function paintPending() {
  if (waiting().length && !composing) paint();
}

function showNotices() {
  const typing = root.querySelector("[data-typing]:not(select)")?.name;
  const pause = BEFORE_COMPLAINING - (Date.now() - lastTyped);
  const pending = pendingTexts();
  const isAboutToBeTyped = (cell) => !state.cells[cell] && rowOf(inputNamed(cell) ?? root)?.contains(document.activeElement);
  const isHalfTyped = (cell, level) => cell === typing && (level !== "bad" || pause > 0);
  const isQuiet = ({ cell, level }) => level !== "unforeseen" && (cell in pending || isAboutToBeTyped(cell) || isHalfTyped(cell, level));
  const unforeseen = trouble?.state === "offline" || isSlow ? foresee(state, pending).unforeseen : {};
  const notices = state.notices.filter(({ blank }) => !pending[blank]);
  const disputed = openConflicts().map(({ key }) => ({ cell: key, level: "warning", text: words.disputed }));
  paintNotices([...disputed, ...notices, ...Object.entries(unforeseen).map(([cell, text]) => ({ cell, level: "unforeseen", text }))], isQuiet);
  if (!trouble) offerCorrections(state, () => reason, send);
  paintPrompt();
  paintRowResult(state.figures);
  if (typing && pause > 0) setTimeout(showNotices, pause + 10);
}

function paintStatus() {
  const entries = waiting();
  const conflicts = openConflicts();
  const shown = trouble ?? statusOf(entries, conflicts);
  if (entries.length) askToPersist().then(notePersistence);
  root.dataset.save = shown.state;
  status.querySelector(".text").textContent = trouble && entries.length ? `${shown.text} ${whereKept(entries)}` : shown.text;
  status.querySelector("a").hidden = shown.state !== "login";
  paintConflicts(conflicts, shown.state === "refused" ? entries : [], { choose, discard });
  paintReplaced(state.replaced ?? [], entries, explain);
}

function statusOf(entries, conflicts) {
  if (conflicts.length) return { state: "conflict", text: words.conflict };
  if (entries.length) return { state: "saving", text: words.saving };
  return state.other?.has_conflicts ? { state: "conflict", text: words.otherConflict } : { state: "saved", text: words.saved };
}

function whereKept(entries) {
  const where = outbox.isDurable() ? [words.kept, ...(mayBeCleared ? [words.mayBeCleared] : [])] : [words.keepOpen];
  return where.join(" ").replace("{count}", entries.length);
}

function notePersistence(isKept) {
  if (isKept || mayBeCleared) return;
  mayBeCleared = true;
  paintStatus();
}

// A choice is a change like any other, so it too waits for the connection or for a reason.
function choose({ id, key, label, saved }, value) {
  const choice = { key, label, value, shown: named(key, value), base: saved, settles: id, left: true, reason, tab: outbox.newTab(), sequence: outbox.nextSequence() };
  outbox.store({ owner, url, job, page: location.pathname, ...choice });
  letGoOf(key);
}

function explain(key, value) {
  const given = { key, label: words.replaced, value, base: state.cells[key] ?? "", left: true, reason, tab: outbox.newTab(), sequence: outbox.nextSequence() };
  outbox.store({ owner, url, job, page: location.pathname, ...given });
  paintStatus();
  sendIn(0);
}

function discard(entry) {
  outbox.remove(entry);
  letGoOf(entry.key);
}

// On a tablet the cell keeps the focus while a button is tapped, and would keep its text with it.
function letGoOf(key) {
  const input = inputNamed(key);
  if (input) {
    delete input.dataset.base;
    delete input.dataset.typing;
  }
  paint();
  send();
}

export const isSaved = () => !trouble && waiting().length === 0;
export const isOtherSheetWaiting = () => outbox.entries((entry) => entry.owner === owner && entry.job === job && entry.url !== url).length > 0;

// Not while a button, a link or a tick box takes the focus: rows that move under a finger would spoil the tap.
root.addEventListener("focusin", ({ target }) => target.matches("[data-cell]:not([type=checkbox])") && showNotices());
root.addEventListener("compositionstart", () => (composing = true));
root.addEventListener("compositionend", () => {
  composing = false;
  sendIn(AFTER_TYPING);
});
reasonInput?.addEventListener("change", () => {
  reason = reasonInput.value.trim();
  send();
});
for (const event of ["online", "focus"]) window.addEventListener(event, () => sendIn(0));
window.addEventListener("offline", () => {
  trouble = troubleWith({ status: 0 });
  paintStatus();
  // The server may be on this computer, and then it answers without a network.
  sendIn(0);
});
// A paste in another tab raises this once for every cell.
let storageTimer;
window.addEventListener("storage", () => {
  clearTimeout(storageTimer);
  storageTimer = setTimeout(() => (waiting().length ? paintStatus() : sendIn(AFTER_TYPING)), 50);
});
window.addEventListener("pagehide", () => {
  const input = root.querySelector("[data-typing]");
  if (input) record(input, { left: true });
  if (waiting().length) outbox.deliver({ url, owner, token, keepalive: true });
});
askBeforeLeaving(() => !outbox.isDurable());
window.addEventListener("pageshow", () => sendIn(0));
loadVariants(paintPending);
