/**
 * Has the browser ask before the page is left, whenever something would be lost by it.
 * @param {() => boolean} isAtRisk
 */
export function askBeforeLeaving(isAtRisk) {
  window.addEventListener("beforeunload", (event) => {
    if (!isAtRisk()) return;
    event.preventDefault();
    // Before version 119, Chrome asks only if this is set.
    event.returnValue = true;
  });
}
