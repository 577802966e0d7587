// What each step needs, under its instruction.
import { element, root } from "./dom.js";

/** @param {import("./state.js").Step[]} steps */
export function paintNeeds(steps) {
  for (const { id, needs } of steps) {
    const list = root.querySelector(`[data-step="${id}"] .needs ul`);
    if (!list?.parentElement) continue;
    list.replaceChildren(...needs.map((need) => element("li", "", need)));
    list.parentElement.hidden = needs.length === 0;
  }
}
