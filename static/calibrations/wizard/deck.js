// Marks the deck of an eccentricity test from its grid alone, so it needs no connection.
import { all, blockOf, inputsIn, root, rowsIn, valueOf as textOf } from "./dom.js";

export function paintDecks() {
  for (const deck of all("[data-deck]")) {
    const rows = rowsIn(blockOf(deck)).filter(positionOf);
    // Outside the grid, it is the turn of the first place that still lacks its reading.
    const inTurn =
      rows.find((row) => row.contains(document.activeElement)) ?? rows.find((row) => !isRead(row));
    for (const spot of all("[data-spot]", deck)) {
      // A rolling load stands on each spot once from either direction.
      const own = rows.filter((row) => positionOf(row) === spot.dataset.spot);
      spot.classList.toggle("done", own.length > 0 && own.every(isRead));
      spot.classList.toggle("in-turn", inTurn !== undefined && own.includes(inTurn));
    }
    for (const caption of all("[data-in-turn]", deck))
      caption.textContent = inTurn ? placeInWords(inTurn) : "";
  }
}

/** @param {Element} row */
function positionOf(row) {
  return inputsIn(row).find(({ name }) => name.endsWith(".position"))?.value;
}

/** @param {Element} row */
function isRead(row) {
  const readings = inputsIn(row).filter(
    ({ name, dataset }) => name.includes(".reading.") && dataset.lap !== "0",
  );
  return readings.every((input) => textOf(input).trim());
}

/** @param {Element} row */
function placeInWords(row) {
  const chosen = Array.from(row.querySelectorAll("option:checked"), (option) => option.textContent);
  return chosen.filter(Boolean).join(" · ");
}

for (const type of ["focusin", "input"]) root.addEventListener(type, paintDecks);
