// A cell's value as people read it.
import { inputNamed, words } from "./dom.js";

/**
 * A choice by its words and a tick by its sign, and not by their codes.
 * @param {string} key
 * @param {string} text
 */
export function named(key, text) {
  const input = inputNamed(key);
  if (text && input?.type === "checkbox") return "✓";
  const options = input instanceof HTMLSelectElement ? Array.from(input.options) : [];
  return options.find((option) => option.value === text)?.text || text || words.blank;
}
