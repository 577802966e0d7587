// Shows a file's readings before they fill a grid. The server reads the file, and draws the dialog.
import { element, root, words } from "./dom.js";
import { send } from "./sheet.js";

/**
 * @typedef {object} Answer The server's, with only those keys that the request calls for.
 * @property {string} [html] The preview.
 * @property {Record<string, string>} [cells] The text for each cell, once rows are chosen.
 * @property {number} [rows] The rows that the grid then has.
 * @property {string} [note] What was left out, or what should be checked.
 * @property {string} [message] Why the file was refused.
 */

/** @typedef {(choices: [string, string][]) => Promise<Answer>} Reader */

/**
 * Gives a function that has the server read this file. Without a connection, its answer is empty.
 * @param {string} blockId
 * @param {File} file
 * @returns {Reader}
 */
function readerOf(blockId, file) {
  return async (choices) => {
    const body = new FormData();
    body.append("block", blockId);
    body.append("file", file);
    for (const [name, value] of choices) body.append(name, value);
    try {
      const headers = { Accept: "application/json" };
      const { token } = await (await fetch(root.dataset.url ?? "", { headers })).json();
      const request = { method: "POST", headers: { ...headers, "X-CSRFToken": token }, body };
      return await (await fetch(root.dataset.fileUrl ?? "", request)).json();
    } catch {
      return {};
    }
  };
}

/**
 * Resolves with the cells that the technician accepts, with a refusal, or with null if they cancel.
 * @param {string} blockId
 * @param {File} file
 * @returns {Promise<Answer | null>}
 */
export async function previewFile(blockId, file) {
  // The server starts at the first free row, so it must have all that was typed.
  await send();
  // A copy, since an indicator may go on writing to its file between the preview and the filling.
  const read = readerOf(blockId, new File([await file.arrayBuffer()], file.name));
  const answer = await read([["answer", "preview"]]);
  return answer.html ? new Promise((resolve) => openDialog(read, answer.html ?? "", resolve)) : answer;
}

/**
 * What should be checked in a column of pasted numbers, if anything.
 * @param {string} blockId
 * @param {File} file
 */
export async function warningAbout(blockId, file) {
  return (await readerOf(blockId, file)([["answer", "warning"]])).note ?? "";
}

/**
 * @param {Reader} read
 * @param {string} html
 * @param {(answer: Answer | null) => void} done
 */
function openDialog(read, html, done) {
  const dialog = /** @type {HTMLDialogElement} */ (element("dialog", "panel file-preview"));
  /** @type {Answer | null} */
  let accepted = null;

  /** @param {string} selector */
  const part = (selector) => /** @type {HTMLInputElement} */ (dialog.querySelector(selector));
  const boxes = () =>
    /** @type {HTMLInputElement[]} */ (Array.from(dialog.querySelectorAll("[name=keep]:enabled")));

  function showCount() {
    const count = boxes().filter((box) => box.checked).length;
    part("[data-count]").textContent = String(count);
    part("[data-fill]").disabled = count === 0;
    part("[data-all]").checked = count > 0 && count === boxes().length;
  }

  /**
   * Sends the dialog's choices. They stand still meanwhile, so that what is filled is what was seen.
   * @param {"preview" | "cells"} wanted
   */
  async function ask(wanted) {
    const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
    /** @type {[string, string][]} */
    const choices = [["answer", wanted]];
    for (const select of form.querySelectorAll("select")) choices.push([select.name, select.value]);
    const kept = boxes().filter((box) => box.checked);
    choices.push(["keep", kept.map((box) => box.value).join(",")]);
    form.inert = true;
    const answer = await read(choices);
    form.inert = false;
    if (!answer.html && !answer.cells) {
      // The lists go back to the sheet and the vehicle whose rows are shown.
      if (wanted === "preview") form.reset();
      showCount();
      part("[data-problem]").textContent = answer.message ?? words.fileFailed ?? "";
      part("[data-problem]").hidden = false;
      part("[data-cancel]").focus();
    }
    return answer;
  }

  dialog.addEventListener("change", async ({ target }) => {
    if (target instanceof HTMLSelectElement) {
      const answer = await ask("preview");
      if (!answer.html) return;
      dialog.innerHTML = answer.html;
      dialog.querySelector("select")?.focus();
      part(`[name=${target.name}]`)?.focus();
    } else if (target === part("[data-all]")) {
      for (const box of boxes()) box.checked = part("[data-all]").checked;
    }
    showCount();
  });
  dialog.addEventListener("submit", async (event) => {
    event.preventDefault();
    const answer = await ask("cells");
    if (!answer.cells || !dialog.open) return;
    accepted = answer;
    dialog.close();
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target === part("[data-cancel]")) dialog.close();
  });
  dialog.addEventListener("close", () => {
    dialog.remove();
    done(accepted);
  });

  dialog.setAttribute("aria-labelledby", "file-preview-title");
  dialog.innerHTML = html;
  document.body.append(dialog);
  showCount();
  dialog.showModal();
  part("[data-fill]").focus();
  // In a long file, the first row that needs a look may lie below the fold.
  dialog
    .querySelector("tbody .notice.bad, tbody tr:has(:checked) .notice")
    ?.scrollIntoView({ block: "nearest" });
}
