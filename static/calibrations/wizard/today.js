// The day of the work starts blank, since only the technician knows it. On the day itself it takes one press.
import { focus, inputNamed, root } from "./dom.js";
import { route } from "./keys.js";

root.addEventListener("click", ({ target }) => {
  const input = inputNamed("date");
  const step = input?.closest("[data-step]");
  if (!(target instanceof HTMLElement && "today" in target.dataset && input && step)) return;
  // From this device's clock, since the page may be a copy that was kept days ago.
  input.value = new Date().toLocaleDateString("sv", { timeZone: target.dataset.today });
  input.dispatchEvent(new Event("input", { bubbles: true }));
  const stops = route(step, input);
  const later = stops.slice(stops.indexOf(input) + 1);
  focus(later.find((stop) => !("value" in stop && stop.value)) ?? input);
});
