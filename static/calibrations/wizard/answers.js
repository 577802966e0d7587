// The server sends only what has changed since the answer that a request names. See pages/jobs/answers.py.

/** @typedef {import("./state").State} State */
/** @typedef {import("./state").Texts} Texts */
/** @typedef {Record<string, string | null>} Changes */

/**
 * @param {State} earlier
 * @param {Partial<State> & {changes?: {cells: Changes, figures: Changes}}} answer
 */
export function wholeAnswer(earlier, { changes, ...parts }) {
  if (!changes) return parts;
  return {
    ...earlier,
    ...parts,
    cells: changed(earlier.cells, changes.cells),
    figures: changed(earlier.figures, changes.figures),
  };
}

/**
 * @param {Texts} texts
 * @param {Changes} changes
 */
function changed(texts, changes) {
  return Object.fromEntries(Object.entries({ ...texts, ...changes }).filter(([, text]) => text !== null));
}
