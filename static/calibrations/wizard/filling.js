// Filling many cells at once: from the clipboard, or from a weighing indicator's file.
import { blockOf, growTo, inputNamed, inputsIn, isBlank, isShown, root, rowOf, rowsIn, setValue, words } from "./dom.js";
import { recordAll, send, showTyping } from "./sheet.js";

function tell(block, text, level) {
  const message = block.querySelector(".filling");
  message.className = `filling notice ${level}`;
  message.textContent = text;
  message.hidden = false;
}

function fill(block, pairs, note = "") {
  for (const [input, text] of pairs) setValue(input, text);
  recordAll(block, pairs.map(([input]) => input), { left: true });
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

function paste(start, table) {
  const block = blockOf(start);
  const top = Number(rowOf(start).dataset.row);
  const columnsOf = (row) => inputsIn(row).filter(isShown);
  const left = columnsOf(rowOf(start)).indexOf(start);
  const rest = columnsOf(rowOf(start)).slice(left + 1);
  const width = Math.max(...table.map((row) => row.findLastIndex(Boolean) + 1));
  if (width > rest.length + 1) {
    // A series that was written across goes down its column. It may be one run's row instead, so it overwrites nothing.
    const isSeries = table.length === 1 && width > 2 && !rest.some((input) => input.dataset.cell === "mass");
    if (!isSeries || !rowsIn(block).slice(top + 1, top + width).every(isBlank)) return tell(block, words.tooWide, "bad");
    table = table[0].map((text) => [text]);
  }
  if (top + table.length > block.dataset.most) return tell(block, words.tooLong.replace("{count}", block.dataset.most), "bad");
  const rows = growTo(block, top + table.length);
  const cells = table.flatMap((texts, index) => {
    const columns = columnsOf(rows[top + index]);
    return texts.map((text, column) => [columns[left + column], text]).filter(([, text]) => text);
  });
  const unknown = cells.find(([input, text]) => textFor(input, text) === undefined);
  if (unknown) return tell(block, words.noChoice.replace("{text}", () => unknown[1]), "bad");
  fill(block, cells.map(([input, text]) => [input, textFor(input, text)]));
}

root.addEventListener("paste", (event) => {
  const input = event.target.closest?.("[data-cell]") ?? document.activeElement;
  if (!input.matches("[data-cell]") || !rowOf(input)) return;
  const table = parseTable(event.clipboardData.getData("text/plain"));
  if (table.flat().length < 2) return;
  event.preventDefault();
  paste(input, table);
});

async function readFile(block, file) {
  // The server starts at the first free row, so it must have all that was typed.
  await send();
  const headers = { Accept: "application/json" };
  const { token } = await (await fetch(root.dataset.url, { headers })).json();
  const body = new FormData();
  body.append("block", block.dataset.block);
  body.append("file", file);
  return (await fetch(root.dataset.fileUrl, { method: "POST", headers: { ...headers, "X-CSRFToken": token }, body })).json();
}

root.addEventListener("change", async (event) => {
  const picker = event.target;
  if (picker.type !== "file" || !picker.files.length) return;
  const { block: id } = blockOf(picker).dataset;
  const answer = await readFile(blockOf(picker), picker.files[0]).catch(() => ({}));
  const block = root.querySelector(`[data-block="${CSS.escape(id)}"]`);
  picker.value = "";
  if (!answer.cells) return tell(block, answer.message ?? words.fileFailed, "bad");
  growTo(block, answer.rows);
  fill(block, Object.entries(answer.cells).map(([key, text]) => [inputNamed(key), text]), answer.note);
});
