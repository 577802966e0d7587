// A refused form shows its first error, wherever the page or the dialog was scrolled to.

/** @param {ParentNode} within */
function showFirstError(within) {
  const error = within.querySelector(".alert-danger, .is-invalid");
  if (!(error instanceof HTMLElement)) return;
  error.closest("details")?.setAttribute("open", "");
  if (error.matches(".is-invalid")) error.focus({ preventScroll: true });
  error.scrollIntoView({ block: "center", behavior: "instant" });
}

// By then the page's own scripts have placed the focus.
document.addEventListener("DOMContentLoaded", () => showFirstError(document));
document.addEventListener("htmx:afterSettle", (event) => {
  const isSentForm = event instanceof CustomEvent && event.detail.requestConfig?.verb === "post";
  if (isSentForm && event.target instanceof Element) showFirstError(event.target);
});
