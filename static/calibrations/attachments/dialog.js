// On the wizard's page, the tab of the attachments opens them over the readings.
import { send } from "../wizard/sheet.js";
import { activate } from "./panel.js";
import { part } from "./requests.js";

const tab = part(document, "#attachments-tab");
const template = /** @type {HTMLTemplateElement} */ (part(document, "#attachments-dialog"));
const dialog = /** @type {HTMLDialogElement} */ (document.adoptNode(part(template.content, "dialog")));
activate(part(dialog, "[data-attachments]"));

tab.addEventListener("click", (event) => {
  event.preventDefault();
  document.body.append(dialog);
  dialog.showModal();
});

// The change raised the job's version, which the wizard must name when it submits.
dialog.addEventListener("attachments-changed", () => send());

// With the dialog closed, the tab is all that can say that a file has not arrived.
new MutationObserver(() => {
  part(tab, ".tag").hidden = !dialog.querySelector("[data-unsent-file]");
}).observe(dialog, { subtree: true, childList: true });
