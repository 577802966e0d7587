// A cell that is retyped before the server has had it keeps each value that it was left with.
// So a reading that was replaced offline reaches the audit trail too, and is judged like any other.

/** @import { Entry } from "./outbox.js" */

/** @param {Entry | null} unsent What still waits for the cell that is being changed. */
export function earlierValues(unsent) {
  if (!unsent) return [];
  const { earlier = [], left, value, sequence, source } = unsent;
  return left && value !== earlier.at(-1)?.value ? [...earlier, { value, sequence, source }] : earlier;
}

/**
 * As many as make no more than `most` changes.
 * @param {Entry[]} entries
 * @param {number} most
 */
export function firstEntries(entries, most) {
  let count = 0;
  return entries.filter(({ earlier = [] }) => {
    count += earlier.length + 1;
    return count <= most;
  });
}

/**
 * In the order in which they were made.
 * @param {Entry[]} entries
 */
export function changesOf(entries) {
  return entries
    .flatMap(({ key, base, tab, settles, earlier = [], value, sequence, source, left }) => [
      ...earlier.map((former) => ({ key, base, tab, ...former, left: true })),
      { key, base, tab, settles, value, sequence, source, left },
    ])
    .sort((a, b) => a.sequence - b.sequence);
}
