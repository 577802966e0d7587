// Enter follows the order in which readings are taken. The arrow keys move as in a spreadsheet.
import { holdAt, isWanted, openChoice } from "./blanks.js";
import { all, blockOf, focus, growTo, inputsIn, isBlank, isShown, root, rowOf, rowsIn, valueOf } from "./dom.js";

const lapOf = (input) => Number(input.dataset.lap);

// Every stop of a step in order, the current cell among them, and then the button that ends the step.
export function route(section, here = null) {
  const stops = all("[data-block]", section).flatMap((block) => {
    const fields = inputsIn(block).filter((input) => !rowOf(input));
    const hasGrid = "stem" in block.dataset;
    // Loads that were proposed or carried over need no second look on the way.
    const isSettled = (input) => hasGrid && "setup" in input.dataset && valueOf(input);
    return [...fields, ...gridRoute(block, here)].filter((input) => input === here || ((lapOf(input) || isWanted(input)) && !isSettled(input) && isShown(input)));
  });
  return [...stops, section.querySelector("[data-end]")];
}

function gridRoute(block, here) {
  const rows = rowsIn(block);
  const isOpen = "openEnded" in block.dataset;
  const hereRow = here && rowOf(here);
  const isDone = isOpen && hereRow && blockOf(here) === block && isBlank(hereRow);
  const isDue = (row, index) => index < Number(block.dataset.due) || (isOpen && (!index || !isBlank(rows[index - 1])));
  const live = rows.filter((row, index) => !isBlank(row) || row === hereRow || (!isDone && isDue(row, index)));
  const cellsOf = (row) => (isDone && row === hereRow ? [here] : inputsIn(row));
  // A cell outside every lap leads on to the next one of the first.
  const lapAmong = (input) => lapOf(input) || 1;
  const laps = [...new Set(live.flatMap(inputsIn).map(lapAmong))].sort((a, b) => Math.abs(a) - Math.abs(b));
  return laps.flatMap((lap) => {
    const inOrder = lap > 0 ? live : live.filter((row) => row === hereRow || !isBlank(row)).reverse();
    return inOrder.flatMap(cellsOf).filter((input) => lapAmong(input) === lap);
  });
}

function along(input, direction) {
  const stops = route(input.closest("[data-step]"), input);
  return stops[stops.indexOf(input) + direction];
}

function vertical(input, direction) {
  const row = rowOf(input);
  if (!row) return along(input, direction);
  const index = Number(row.dataset.row) + direction;
  const target = growTo(blockOf(input), isBlank(row) ? 0 : index + 1)[index];
  return target && inputsIn(target)[inputsIn(row).indexOf(input)];
}

function horizontal(input, direction) {
  const row = rowOf(input);
  const { selectionStart: start, selectionEnd: end, value } = input;
  const isAtEdge = input.type !== "text" || end - start === value.length || (start === end && start === (direction < 0 ? 0 : value.length));
  if (!row || !isAtEdge) return null;
  const cells = inputsIn(row).filter(isShown);
  return cells[cells.indexOf(input) + direction];
}

function destination(input, { key, shiftKey }) {
  const isParagraph = input.tagName === "TEXTAREA";
  if (key === "Enter") return isParagraph && shiftKey ? null : along(input, shiftKey ? -1 : 1);
  if (shiftKey || isParagraph) return null;
  if (key === "ArrowLeft" || key === "ArrowRight") return horizontal(input, key === "ArrowLeft" ? -1 : 1);
  if (input.tagName === "SELECT") return null;
  return key === "ArrowUp" || key === "ArrowDown" ? vertical(input, key === "ArrowUp" ? -1 : 1) : null;
}

// With Chinese labels no letter picks an option, so a digit picks it by its place.
function pickByDigit(select, key) {
  const option = select.options[Number(key)];
  if (!/^[1-9]$/.test(key) || !option) return false;
  select.value = option.value;
  select.dispatchEvent(new Event("input", { bubbles: true }));
  return true;
}

root.addEventListener("keydown", (event) => {
  const input = event.target;
  // Enter and the arrows belong to the input method while it is choosing a word.
  if (!input.matches("[data-cell]") || event.isComposing || event.keyCode === 229) return;
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  if (input.tagName === "SELECT" && pickByDigit(input, event.key)) return event.preventDefault();
  const target = destination(input, event);
  if (!target) return;
  event.preventDefault();
  const choice = event.key === "Enter" && !event.shiftKey && openChoice(input, target);
  if (choice) holdAt(choice);
  focus(choice || target);
});
