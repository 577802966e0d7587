// The bar at the top stays in view with whatever blocks a save. Its height tells scrolling what to keep clear of.
const bar = document.getElementById("save-bar");

if (bar) {
  const measure = () => document.documentElement.style.setProperty("--save-bar", `${bar.offsetHeight}px`);
  new ResizeObserver(measure).observe(bar);
}
