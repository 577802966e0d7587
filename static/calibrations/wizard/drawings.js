// Every block that the server has drawn for this page, so that any of them can come back without it.
import { all } from "./dom.js";

/** @import { Block, State, Step, Texts } from "./state.js" */

/** @type {Map<string, string>} */
const drawings = new Map();

/** @param {Block} block */
export const drawingName = ({ id, signature }) => `${id} ${signature}`;

/** @param {State} state */
export function keepDrawings({ steps, html = {} }) {
  for (const block of steps.flatMap((step) => step.blocks)) {
    if (block.id in html) drawings.set(drawingName(block), html[block.id]);
  }
}

/**
 * @param {string} name
 * @param {string} html
 */
export function keepDrawing(name, html) {
  drawings.set(name, html);
}

/**
 * @param {Block[]} blocks
 * @returns {Texts} Their HTML by id.
 */
export function drawingsOf(blocks) {
  const found = blocks.map((block) => [block.id, drawings.get(drawingName(block))]);
  return Object.fromEntries(found.filter(([, html]) => html));
}

/**
 * The blocks of these steps that the page lacks, or has in another form.
 * @param {Step[]} steps
 */
export function missingDrawings(steps) {
  const shown = new Map(all("[data-block]").map(({ dataset }) => [dataset.block, Number(dataset.signature)]));
  // Signature 0 asks the server for a block whose lists are out of date. An old drawing would not do.
  const isMissing = (/** @type {Block} */ { id, signature }) => ![signature, 0].includes(shown.get(id) ?? -1);
  return drawingsOf(steps.flatMap((step) => step.blocks).filter(isMissing));
}
