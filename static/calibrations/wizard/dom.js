// The wizard's elements, and the rows of its grids.
export const root = document.getElementById("wizard");
export const words = JSON.parse(document.getElementById("wizard-words").textContent);

export const all = (selector, within = root) => Array.from(within.querySelectorAll(selector));
export const inputsIn = (element) => all("[data-cell]", element);
export const blockOf = (element) => element.closest("[data-block]");
export const rowOf = (element) => element.closest("[data-row]");
export const rowsIn = (block) => all("[data-row]", block);
export const isShown = (element) => !element.closest("[hidden], details:not([open])") && element.offsetParent !== null;
export const isBlank = (row) => inputsIn(row).every((input) => !valueOf(input).trim());

export const valueOf = (input) => (input.type === "checkbox" ? (input.checked ? "yes" : "") : input.value);

// A search of the page for each of a thousand rows would take a thousand times as long.
let inputsByKey = new Map();
export function inputNamed(key) {
  if (!inputsByKey.get(key)?.isConnected) inputsByKey = new Map(inputsIn(root).map((input) => [input.name, input]));
  return inputsByKey.get(key) ?? null;
}

export function setValue(input, text) {
  if (input.type === "checkbox") input.checked = Boolean(text);
  else if (input.value !== text) input.value = text;
}

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Rows are made here and not on the server, so a grid can grow while the connection is down.
export function growTo(block, count) {
  const template = block.querySelector("template");
  if (!template) return [];
  const rows = rowsIn(block);
  for (let index = rows.length; index < Math.min(count, block.dataset.most); index++) {
    const row = template.content.firstElementChild.cloneNode(true);
    row.dataset.row = index;
    row.firstElementChild.textContent = index + 1;
    for (const input of inputsIn(row)) {
      input.name = input.name.replace("{}", index);
      input.setAttribute("aria-label", `${input.getAttribute("aria-label")}, ${index + 1}`);
    }
    for (const figure of all("[data-figure]", row)) figure.dataset.figure = figure.dataset.figure.replace("{}", index);
    template.parentElement.append(row);
    rows.push(row);
  }
  return rows;
}

export function focus(target) {
  target.closest("details")?.setAttribute("open", "");
  target.focus();
  if (target.type === "text") target.select();
  target.scrollIntoView({ block: "nearest" });
}
