// The customer picker. htmx fetches the matches; this lets a click or the keyboard choose one.
// Safari gives a pressed button no focus, which would hide the list before the click arrives.
document.addEventListener("mousedown", (event) => {
  if (event.target.closest(".picker button")) event.preventDefault();
});

document.addEventListener("click", (event) => {
  const match = event.target.closest(".picker button");
  if (!match) return;
  const box = match.closest(".picker").querySelector("input");
  box.value = match.value;
  box.focus();
  match.parentElement.remove();
});

document.addEventListener("keydown", (event) => {
  const picker = event.target.closest(".picker");
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!picker || !step || event.isComposing) return;
  event.preventDefault();
  const stops = [...picker.querySelectorAll("input, button")];
  stops[stops.indexOf(event.target) + step]?.focus();
});
