// The box in a table's heading ticks or unticks all its rows.
document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.matches("[data-tick-all]"))) return;
  for (const box of target.closest("table")?.querySelectorAll("tbody [type=checkbox]:enabled") ?? []) {
    /** @type {HTMLInputElement} */ (box).checked = target.checked;
  }
});
