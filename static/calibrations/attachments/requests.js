// Sends one change of a panel to the server, and shows the list that comes back.

/**
 * @typedef {object} Outcome
 * @property {"done" | "refused" | "offline"} state
 * @property {string} message
 */

/**
 * An element that the panel's template always has.
 * @param {ParentNode} within
 * @param {string} selector
 */
export const part = (within, selector) => /** @type {HTMLElement} */ (within.querySelector(selector));

/**
 * A sentence in the page's language, from the `data-` attributes of the panel's form.
 * @param {HTMLElement} panel
 * @param {string} name
 */
export const wording = (panel, name) => part(panel, ".adding").dataset[name] ?? "";

/**
 * @param {HTMLElement} panel
 * @param {string} address
 * @param {FormData} body
 * @returns {Promise<Outcome>}
 */
export async function post(panel, address, body) {
  body.set("user", panel.dataset.user ?? "");
  let answer = await exchange(panel, address, body);
  // Logging in again in another tab changes the token.
  if (answer.csrf_token) {
    panel.dataset.token = answer.csrf_token;
    answer = await exchange(panel, address, body);
  }
  const { status, message, list } = answer;
  if (status === 200 && list && message) {
    part(panel, "[data-list]").innerHTML = list;
    panel.dispatchEvent(new Event("attachments-changed", { bubbles: true }));
    return { state: "done", message };
  }
  if (status === 0) return { state: "offline", message: wording(panel, "offline") };
  const cause = { 401: "login", 413: "tooLarge" }[status] ?? "failed";
  return { state: "refused", message: message ?? wording(panel, cause) };
}

/**
 * The status is 0 where no answer came. A proxy's own error page is no JSON, and gives the status alone.
 * @param {HTMLElement} panel
 * @param {string} address
 * @param {FormData} body
 * @returns {Promise<{status: number, message?: string, list?: string, csrf_token?: string}>}
 */
async function exchange(panel, address, body) {
  const headers = { Accept: "application/json", "X-CSRFToken": panel.dataset.token ?? "" };
  try {
    const response = await fetch(address, { method: "POST", headers, body });
    return { ...(await response.json().catch(() => ({}))), status: response.status };
  } catch {
    return { status: 0 };
  }
}
