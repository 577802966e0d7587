// On a phone the error and the limit lie beyond the screen's edge, so they are repeated under the row in use.
import { all, blockOf, element, root, rowOf, words } from "./dom.js";

/** @import { Texts } from "./state.js" */

const phone = window.matchMedia("(max-width: 767px)");
// A corrected error is the one that is judged, so it comes first.
const ERRORS = ["Ec", "E", "error"];

/** The key of the cell last typed in. Enter has left its row by the time that the result arrives. */
let lastTyped = "";

/** @param {Texts} figures */
export function paintRowResult(figures) {
  const input = document.activeElement;
  const row = input?.matches("[data-cell]") && rowOf(input);
  // Rows must not move under a finger that is on its way to a button.
  if (!input || !row) return;
  for (const old of all(".row-result")) old.remove();
  if (!phone.matches) return;
  const former = blockOf(row).querySelector(`[name="${CSS.escape(lastTyped)}"]`);
  const results = [input, former].flatMap((each) => (each && resultOf(each, figures)) || []);
  const result = results.find(({ isKnown }) => isKnown) ?? results[0];
  if (!result) return;
  const cell = element("td", "", element("output", "", result.text));
  cell.setAttribute("colspan", String(row.cells.length));
  row.after(element("tr", "row-result", cell));
}

/**
 * @param {Element} input
 * @param {Texts} figures
 */
function resultOf(input, figures) {
  const row = rowOf(input);
  const paths = upwards(input.getAttribute("name") ?? "");
  const keys = paths.flatMap((path) => ERRORS.map((name) => `${path}.${name}`));
  const columns = keys.flatMap((key) => row?.querySelector(`td[data-figure="${CSS.escape(key)}"]`) ?? []);
  const column = columns.find((each) => each.textContent) ?? columns[0];
  if (!row || !(column instanceof HTMLTableCellElement)) return null;
  const heading = row.closest("table")?.tHead?.lastElementChild?.children[column.cellIndex];
  const [name, unit] = [".name", ".unit"].map((part) => heading?.querySelector(part)?.textContent);
  // The figure of a row that is not saved yet belongs to its former readings.
  const isWaiting = Boolean(row.querySelector(".unsaved"));
  const error = isWaiting || !column.textContent ? "…" : `${column.textContent} ${unit}`;
  const limit = [...paths.map((path) => figures[`${path}.limit`]), figures.limit].find(Boolean);
  const parts = [words.row.replace("{number}", row.cells[0].textContent), `${name} ${error}`];
  if (limit) parts.push(`${words.limit} ±${limit} ${unit}`);
  return { text: parts.join(" · "), isKnown: isWaiting || Boolean(column.textContent) };
}

/** @param {string} key */
function upwards(key) {
  const names = key.split(".");
  return names.map((_name, index) => names.slice(0, names.length - index).join("."));
}

root.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement) lastTyped = target.name;
});
