// The dialog that htmx fills, buttons that copy, and guards against double clicks and huge files.
const dialog = document.getElementById("dialog");

document.body.addEventListener("htmx:afterSwap", (event) => {
  if (event.detail.target === dialog && !dialog.open) dialog.showModal();
});
// htmx shows nothing when a request fails, and a button that does nothing tells nobody why.
for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.body.addEventListener(failure, ({ detail }) => {
    window.alert(detail.xhr.status === 401 ? dialog.dataset.expired : dialog.dataset.failed);
  });
}
// Sent by the server in an HX-Trigger header, with the kind, id and name of the new registry entry.
document.body.addEventListener("entry-added", () => dialog.close());
dialog.addEventListener("click", (event) => {
  if (event.target.closest("[data-close]")) dialog.close();
});

// navigator.clipboard exists only under https, and many labs serve plain http on their own network.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", () => {
    window.getSelection().selectAllChildren(document.getElementById(button.dataset.copy));
    if (document.execCommand("copy")) button.textContent = button.dataset.done;
  });
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-once]") || event.defaultPrevented) return;
  if (form.ariaBusy === "true") event.preventDefault();
  form.ariaBusy = "true";
});
window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-once]")) form.ariaBusy = "false";
});

// The web server would refuse such a request with a bare error page, and the rest of the form would be lost.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("form [type=file][name]:not([multiple])")) return;
  const isTooLarge = target.files[0]?.size >= dialog.dataset.mostMb * 2 ** 20;
  target.setCustomValidity(isTooLarge ? dialog.dataset.tooLarge : "");
  if (isTooLarge) target.reportValidity();
});
