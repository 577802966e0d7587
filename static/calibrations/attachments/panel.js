// Brings each panel of attachments to life: choosing files, renaming and removing.
import { part, post } from "./requests.js";
import { upload } from "./uploads.js";

/** @param {HTMLElement} panel */
export function activate(panel) {
  const form = panel.querySelector(".adding");
  if (!(form instanceof HTMLFormElement)) return;

  for (const source of ["camera", "files"]) {
    const picker = /** @type {HTMLInputElement} */ (part(form, `[name=${source}]`));
    part(form, `[data-pick=${source}]`).addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => uploadChosen(panel, picker));
  }
  panel.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.target instanceof HTMLFormElement && event.target !== form) change(panel, event);
  });

  const showConnection = () => {
    part(panel, "[data-while-offline]").hidden = navigator.onLine;
  };
  window.addEventListener("online", showConnection);
  window.addEventListener("offline", showConnection);
  showConnection();
}

/**
 * @param {HTMLElement} panel
 * @param {HTMLInputElement} picker
 */
function uploadChosen(panel, picker) {
  const nameInput = /** @type {HTMLInputElement} */ (part(panel, ".adding [name=name]"));
  const name = nameInput.value.trim();
  const files = Array.from(picker.files ?? []);
  for (const line of panel.querySelectorAll("[data-state=done]")) line.remove();
  for (const [index, file] of files.entries()) {
    upload(panel, file, name && files.length > 1 ? `${name} ${index + 1}` : name);
  }
  // An input that still held the file would not report the same one chosen again.
  picker.value = "";
  nameInput.value = "";
}

/**
 * Renames or removes, as the button that was pressed says.
 * @param {HTMLElement} panel
 * @param {SubmitEvent} event
 */
async function change(panel, event) {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const address = event.submitter?.getAttribute("formaction") ?? form.action;
  const { state, message } = await post(panel, address, new FormData(form));
  const problem = part(form, "[data-problem]");
  problem.textContent = message;
  problem.hidden = state === "done";
}

for (const panel of document.querySelectorAll("[data-attachments]")) {
  activate(/** @type {HTMLElement} */ (panel));
}
