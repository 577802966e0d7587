// Which of a grid's columns a pasted block has: only those that are typed, or the computed ones too.
// Nothing is computed here. The two are told apart by size, as an error is far smaller than its load.
import { inputsIn, isShown, rowOf } from "./dom.js";

/** @import { Input } from "./dom.js" */
/** @typedef {HTMLTableCellElement} Column Its cell in the row at which the paste starts. */

const LIGHT = /\.(added|extra|E|Ec|error|error_percent|limit|U|u_c|k|change|difference|gravity)$/;
const HEAVY = /\.(load|actual_load|nominal|I|P|mass|mean|total|before|after|readings\.\d+)$/;
// Of the largest number in the row.
const MOST_LIGHT = 0.25;
const NUMBER = /^[±+−-]?\s*(\d[\d, ]*\.?\d*)\s*(t|吨|kg|%|\(CMC\))?$/;

/**
 * The columns that the block's own fall on. Null where they may or may not include computed ones.
 * @param {Input} start
 * @param {string[][]} table
 * @returns {Column[] | null}
 */
export function columnsFor(start, table) {
  const row = /** @type {HTMLTableRowElement} */ (rowOf(start));
  const shown = Array.from(row.cells).filter(isShown);
  const onScreen = shown.slice(shown.findIndex((column) => column.contains(start)));
  const typed = onScreen.filter(isTyped);
  const width = Math.max(...table.map((texts) => texts.map(Boolean).lastIndexOf(true) + 1));
  /** @param {Column[]} columns */
  const misfitsOf = (columns) => (width > columns.length ? Infinity : misfits(columns, table));

  const isFirst = shown.find(isTyped) === typed[0] && start.dataset.cell !== "text";
  if (isFirst && width > 2 && isNumbered(table, row) && !misfitsOf(shown)) return shown;
  if (onScreen.slice(0, width).every(isTyped)) return typed;
  const [asTyped, asOnScreen] = [misfitsOf(typed), misfitsOf(onScreen)];
  // Too wide, or a series that was written across.
  if (asTyped === Infinity) return asOnScreen ? typed : onScreen;
  if (asTyped === asOnScreen) return null;
  return asTyped < asOnScreen ? typed : onScreen;
}

/** @param {Column} column */
export const isTyped = (column) => inputsIn(column).length > 0;

/**
 * As its heading has it.
 * @param {Column} column
 */
export function nameOf(column) {
  const heading = column.closest("table")?.tHead?.lastElementChild?.children[column.cellIndex];
  return (heading?.querySelector("var") ?? heading?.querySelector(".name") ?? heading)?.textContent ?? "";
}

/**
 * Whether the block starts with the numbers of the rows that it goes into.
 * @param {string[][]} table
 * @param {HTMLTableRowElement} row
 */
function isNumbered(table, row) {
  return table.every(([first], index) => first === String(Number(row.dataset.row) + index + 1));
}

/**
 * How many columns would mostly get what cannot be theirs. One slip in a column decides nothing.
 * @param {Column[]} columns
 * @param {string[][]} table
 */
function misfits(columns, table) {
  const isName = (/** @type {number} */ index) => columns[index]?.querySelector("[data-cell=text]");
  const sizes = table.map((texts) => texts.map((text, index) => (isName(index) ? 0 : sizeOf(text))));
  const shares = sizes.map((row) =>
    row.map((size) => size / (Math.max(...row.map((each) => each || 0)) || 1)),
  );
  return columns.filter((column, index) => {
    const given = shares.flatMap((row, at) => (/\d/.test(table[at][index] ?? "") ? [row[index]] : []));
    return given.filter((share) => !suits(column, share)).length > given.length / 2;
  }).length;
}

/**
 * @param {Column} column
 * @param {number} share NaN for what is no number.
 */
function suits(column, share) {
  const [input] = inputsIn(column);
  const key = input?.name ?? column.dataset.figure ?? "";
  if (LIGHT.test(key)) return share < MOST_LIGHT;
  if (HEAVY.test(key)) return share >= MOST_LIGHT;
  return input?.dataset.cell !== "number" || share < MOST_LIGHT;
}

/** @param {string} text */
function sizeOf(text) {
  const [, digits, unit] = NUMBER.exec(text.normalize("NFKC")) ?? [];
  return Number(digits?.replace(/[, ]/g, "")) * (unit === "t" || unit === "吨" ? 1000 : 1);
}
