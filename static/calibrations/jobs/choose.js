// An instrument that was just added in the dialog is the one that the job is for.
document.body.addEventListener("entry-added", ({ detail }) => {
  if (detail.kind === "instrument") location.search = `?instrument=${detail.id}`;
});
