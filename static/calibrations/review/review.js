// Folding the budgets, a Monte Carlo check that gets no answer, wide grids, and comments that outlive a reload.
document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-unfold]")) {
    const budgets = [...target.closest("section").querySelectorAll("details")];
    const open = budgets.some((budget) => !budget.open);
    for (const budget of budgets) budget.open = open;
  } else if (target.matches("a[href^='#budget-']")) {
    // Not every browser opens a <details> for a link into it.
    document.querySelector(target.hash).closest("details").open = true;
  }
});

for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, ({ detail: { target } }) => {
    if (target.matches(".simulation")) target.replaceChildren(document.querySelector(".no-answer").content.cloneNode(true));
  });
}

// A grid wider than the page scrolls, and the keyboard must reach it to do so.
const widths = new ResizeObserver((entries) => {
  for (const { target } of entries) target.tabIndex = target.scrollWidth > target.clientWidth ? 0 : -1;
});
for (const block of document.querySelectorAll(".paper-block")) widths.observe(block);

const comments = document.getElementById("comments");
if (comments) {
  const key = `review-comments/${comments.dataset.keep}`;
  comments.value ||= sessionStorage.getItem(key) ?? "";
  comments.addEventListener("input", () => sessionStorage.setItem(key, comments.value));
}
