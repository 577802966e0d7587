// Filling many cells at once: from the clipboard, or from a weighing indicator's file.
import { blockOf, growTo, inputNamed, inputsIn, isBlank, isShown, root, rowOf, rowsIn, setValue, words } from "./dom.js";
import { previewFile, warningAbout } from "./file-preview.js";
import { columnsFor, isTyped, nameOf } from "./pasted-columns.js";
import { recordAll, send, showTyping } from "./sheet.js";

function tell(block, text, level) {
  const message = block.querySelector(".filling");
  message.className = `filling notice ${level}`;
  message.textContent = text;
  message.hidden = false;
}

function fill(block, pairs, note = "", source = "pasted") {
  for (const [input, text] of pairs) setValue(input, text);
  recordAll(block, pairs.map(([input]) => input), { left: true, source });
  showTyping();
  tell(block, `${words.filled.replace("{count}", pairs.length)} ${note}`, "note");
}

// Spreadsheets quote a cell that holds a tab, a line break or a quote.
function parseTable(text) {
  const rows = [[]];
  for (const [, cell, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(/("(?:[^"]|"")*"(?=[\t\n]|$)|[^\t\n]*)([\t\n]|$)/g)) {
    rows.at(-1).push(cell.replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"')).trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

const TICKED = /^(1|y|yes|true|是|有|含|√|✓)$/i;
const UNTICKED = /^(0|n|no|false|否|无|不含|×)$/i;

function textFor(input, text) {
  if (input.type === "checkbox") return [[TICKED, "yes"], [UNTICKED, ""]].find(([pattern]) => pattern.test(text))?.[1];
  if (input.tagName !== "SELECT") return text;
  return Array.from(input.options).find((option) => [option.value, option.text].some((name) => name.toLowerCase() === text.toLowerCase()))?.value;
}

const blockNamed = (id) => root.querySelector(`[data-block="${CSS.escape(id)}"]`);
const clipboardFile = (text) => new File([`\ufeffsep=\t\n${text}`], words.pasted);

// A heading, a label, a unit or an indicator's status, as opposed to a number that ends in its unit.
const isWord = (text) => /^[^\d]*\p{L}/u.test(text);

// Such a table is read as a file is, since pasted cell by cell its means would become runs and its tonnes kilograms.
function isLabelled(table, columns) {
  const takesWords = (column) => column?.querySelector("[data-cell]:not([data-cell=mass], [data-cell=number])") || column?.dataset.figure?.endsWith(".outcome");
  const isNoted = (text, column) => isWord(text) && !takesWords(columns[column]);
  return table.length > 1 && table.some((row) => row.some((text, column) => isNoted(text, column) || /^(合计|总计|小计|平均|均值|total\b|mean\b|average\b)/i.test(text)));
}

async function warnOfTotals(id, text) {
  const warning = await warningAbout(id, clipboardFile(text));
  if (warning && blockNamed(id)) tell(blockNamed(id), warning, "warning");
}

function paste(start, table, text) {
  const block = blockOf(start);
  const top = Number(rowOf(start).dataset.row);
  const found = columnsFor(start, table);
  // A computed column has no input.
  const inputsAt = (row) => (found ?? []).map((column) => inputsIn(row.cells[column.cellIndex])[0]);
  const [, ...rest] = inputsAt(rowOf(start));
  const takesFiles = Boolean(block.querySelector("[type=file]"));
  if (takesFiles && isLabelled(table, found ?? [])) {
    const refusal = (cause) => words.notPasted.replace("{cause}", () => cause ?? words.pasteOffline);
    return fillFromFile(block.dataset.block, clipboardFile(text), refusal);
  }
  if (!found) return tell(block, words.unclearColumns, "bad");
  const width = Math.max(...table.map((row) => row.findLastIndex(Boolean) + 1));
  if (width > rest.length + 1) {
    // A series that was written across goes down its column. It may be one run's row instead, so it overwrites nothing.
    const isSeries = table.length === 1 && width > 2 && !rest.some((input) => input?.dataset.cell === "mass");
    if (!isSeries || !rowsIn(block).slice(top + 1, top + width).every(isBlank)) return tell(block, words.tooWide, "bad");
    table = table[0].map((text) => [text]);
  }
  if (top + table.length > block.dataset.most) return tell(block, words.tooLong.replace("{count}", block.dataset.most), "bad");
  const rows = growTo(block, top + table.length);
  const cells = table.flatMap((texts, index) => {
    const inputs = inputsAt(rows[top + index]);
    return texts.map((text, column) => [inputs[column], text]).filter(([input, text]) => input && text);
  });
  const unknown = cells.find(([input, text]) => textFor(input, text) === undefined);
  if (unknown) return tell(block, words.noChoice.replace("{text}", () => unknown[1]), "bad");
  const computed = found.filter((column, index) => !isTyped(column) && table.some((row) => row[index])).map(nameOf);
  const note = computed.length ? words.computedLeftOut.replace("{columns}", () => computed.join(" · ")) : "";
  fill(block, cells.map(([input, text]) => [input, textFor(input, text)]), note);
  const isColumnOfMasses = start.dataset.cell === "mass" && table.length > 2 && table.every((row) => !row.slice(1).some(Boolean));
  if (takesFiles && isColumnOfMasses) warnOfTotals(block.dataset.block, table.map(([mass]) => mass).join("\n"));
}

root.addEventListener("paste", (event) => {
  const input = event.target.closest?.("[data-cell]") ?? document.activeElement;
  if (!input.matches("[data-cell]") || !rowOf(input)) return;
  const text = event.clipboardData.getData("text/plain");
  const table = parseTable(text);
  if (table.flat().length < 2) return;
  event.preventDefault();
  paste(input, table, text);
});

async function fillFromFile(id, file, refusal, source) {
  const answer = await previewFile(id, file).catch(() => ({}));
  // The block may have been drawn again meanwhile.
  const block = blockNamed(id);
  if (!answer || !block) return;
  if (!answer.cells) return tell(block, refusal(answer.message), "bad");
  // The server chose the first free row without knowing of these.
  if (block.querySelector(".unsaved")) return tell(block, words.gridNotSaved, "bad");
  growTo(block, answer.rows);
  fill(block, Object.entries(answer.cells).map(([key, text]) => [inputNamed(key), text]), answer.note, source);
}

root.addEventListener("change", async (event) => {
  const picker = event.target;
  if (picker.type !== "file" || !picker.files.length) return;
  const [block, file] = [blockOf(picker), picker.files[0]];
  // A web server drops a far larger request without a word that the page could show.
  if (file.size > Number(picker.dataset.mostBytes)) tell(block, words.fileTooLarge, "bad");
  else await fillFromFile(block.dataset.block, file, (cause) => cause ?? words.fileFailed, `file:${file.name}`);
  picker.value = "";
});
