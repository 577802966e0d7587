// Changes that the server has not confirmed. They are kept in localStorage, so they outlive the tab.
// Each tab has its own entry for a cell, and any tab may deliver it.
import { changesOf, firstEntries } from "./retyping.js";

const PREFIX = "weighlab.outbox ";
const memory = new Map(); // Where storage is full or forbidden
let lastSequence = 0;

export const newTab = () => Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
export const tab = newTab();
export const isDurable = () => memory.size === 0;

const slot = (entry) => PREFIX + JSON.stringify([entry.owner, entry.url, entry.key, entry.tab]);

function stored() {
  try {
    return Object.entries(localStorage).filter(([name]) => name.startsWith(PREFIX));
  } catch {
    return [];
  }
}

export function entries(wanted = () => true) {
  const all = new Map([...stored(), ...memory]);
  return Array.from(all.values(), (text) => JSON.parse(text))
    .filter(wanted)
    .sort((a, b) => a.sequence - b.sequence);
}

export function current(entry) {
  try {
    return JSON.parse(memory.get(slot(entry)) ?? localStorage.getItem(slot(entry)));
  } catch {
    return null;
  }
}

export function store(entry) {
  try {
    localStorage.setItem(slot(entry), JSON.stringify(entry));
    memory.delete(slot(entry));
  } catch {
    memory.set(slot(entry), JSON.stringify(entry));
  }
}

export function remove(entry) {
  memory.delete(slot(entry));
  try {
    localStorage.removeItem(slot(entry));
  } catch {
    // Nothing can have been stored there.
  }
}

export function nextSequence(after = 0) {
  lastSequence = Math.max(lastSequence + 1, after + 1, Date.now());
  return lastSequence;
}

const BATCH = 5000;
const PATIENCE = 15000;

// Sends what waits for one sheet. Resolves to the answer, with `status` 0 where none came.
// `keep` may store the answer first, so that at no moment is a reading on this device in neither place.
export async function deliver({ url, owner, token, keepalive = false, keep, complete = (answer) => answer, ...rest }) {
  const sent = firstEntries(entries((entry) => entry.url === url && entry.owner === owner), BATCH);
  const options = { keepalive, signal: AbortSignal.timeout(PATIENCE) };
  const headers = { Accept: "application/json", "Content-Type": "application/json" };
  let answer;
  try {
    if (!token) {
      // Logging in again changes the token.
      const first = await read(await fetch(url, { ...options, headers }));
      if (first.status !== 200) return first;
      ({ token } = first);
    }
    const changes = changesOf(sent);
    const body = JSON.stringify({ owner, changes, reason: sent.findLast((entry) => entry.reason)?.reason, ...rest });
    const response = await fetch(url, { ...options, method: "POST", headers: { ...headers, "X-CSRFToken": token }, body });
    answer = { ...(await read(response)), token };
  } catch {
    return { status: 0 };
  }
  if (answer.status !== 200) return answer;
  answer = complete(answer);
  await keep?.(answer);
  for (const entry of sent) if (current(entry)?.sequence === entry.sequence) remove(entry);
  return answer;
}

// A page where JSON was due, such as a hotspot's login, is no answer of ours.
async function read(response) {
  const isJson = response.headers.get("Content-Type")?.includes("json");
  return isJson ? { ...(await response.json()), status: response.status } : { status: response.ok ? 0 : response.status };
}
