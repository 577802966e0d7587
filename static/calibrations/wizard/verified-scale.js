// Puts the scale that was picked in the dialog into the control instrument's list, which offers no others.
import { blockOf, inputNamed } from "./dom.js";

document.getElementById("dialog")?.addEventListener("click", ({ target }) => {
  const picked = target instanceof Element && target.closest("[data-scale]");
  const list = inputNamed("control._standard");
  if (!(picked instanceof HTMLButtonElement && list instanceof HTMLSelectElement)) return;
  if (!list.querySelector(`[value="${picked.value}"]`))
    list.add(new Option(picked.dataset.scale, picked.value));
  list.value = picked.value;
  // The server draws the list again, so that the copy kept for offline use has the scale too.
  blockOf(list).dataset.signature = "0";
  list.dispatchEvent(new Event("input", { bubbles: true }));
});
