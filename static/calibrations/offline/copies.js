// The copies of a technician's jobs on this device. Pages write them here, and worker.js serves them.
// One cache holds one user's copies in one release and language, with the scripts that belong to them.

/**
 * As calibrations/offline/_views.py lists it. `keptAt` is when its copy was made.
 * @typedef {{ id: number, stamp: string, title: string, details: string, sheets: Sheet[], keptAt?: number }} Job
 * @typedef {{ label: string, url: string }} Sheet
 * @typedef {{ user: number, edition: string, jobs: Job[] }} Listing
 */

const PREFIX = "weighlab ";
const START = "/offline/";
const JOBS = "/offline/jobs/";
const MOST_JOBS = 200;
const PATIENCE = 60_000;
const IMPORTS = /^(?:import|export)\b[^;"(=]*"(\.[^"]+)";/gm;

/** Browsers allow all this only under HTTPS and on localhost. */
export const isPossible = "serviceWorker" in navigator;
export const { user = "", login = "" } = document.getElementById("offline-script")?.dataset ?? {};
// With the login's name, as another lab may answer at this address with a user of the same number.
const OWN = `${PREFIX}${user}-${login} `;

export async function removeOthersCopies() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && !name.startsWith(OWN));
  await Promise.all(others.map((name) => caches.delete(name)));
}

/** The jobs that would open now with no connection, the latest copy first. */
export async function keptJobs() {
  const jobs = (await Promise.all((await ownCaches()).map(jobsIn))).flat();
  jobs.sort((a, b) => (b.keptAt ?? 0) - (a.keptAt ?? 0));
  return jobs.filter((job) => job === jobs.find(({ id }) => id === job.id));
}

/**
 * @param {string} query
 * @returns {Promise<Listing>}
 */
export async function listJobs(query) {
  const listing = await (await download(`${JOBS}?${query}`)).json();
  if (String(listing.user) !== user) throw new Error("Someone else is logged in.");
  return listing;
}

/**
 * Copies these jobs afresh, renews the other copies that are out of date, and removes those of jobs that are
 * no longer drafts. It fails if anything could not be fetched, and the former copy then stays.
 * @param {number[]} added
 * @returns {Promise<void>}
 */
export function keepJobs(added = []) {
  return navigator.locks.request(OWN, async () => {
    const kept = (await keptJobs()).map(({ id }) => id);
    const ids = [...new Set([...added, ...kept])].slice(0, MOST_JOBS);
    if (!ids.length) return;
    const { edition, jobs } = await listJobs(`ids=${ids}`);
    for (const id of kept) if (!jobs.some((job) => job.id === id)) await dropCopies(id);
    await navigator.serviceWorker.register("/offline.js");
    await navigator.serviceWorker.ready;
    await fillCache(await caches.open(OWN + edition), jobs, added);
    const former = (await caches.keys()).filter((name) => name.startsWith(OWN) && name !== OWN + edition);
    await Promise.all(former.map((name) => caches.delete(name)));
  });
}

/**
 * @param {number} id
 * @returns {Promise<void>}
 */
export function removeJob(id) {
  return navigator.locks.request(OWN, () => dropCopies(id));
}

/**
 * Keeps the server's latest answer at an address under a sheet, wherever there is a copy of that sheet.
 * @param {string} sheet
 * @param {string} address
 * @param {object} answer
 */
export async function keepAnswer(sheet, address, answer) {
  const json = JSON.stringify(answer);
  for (const cache of await ownCaches()) {
    if (await cache.match(`${sheet}steps/`)) await cache.put(address, new Response(json));
  }
}

/** @param {string} address */
export async function keptAnswer(address) {
  return (await (await ownCaches()).at(-1)?.match(address))?.json();
}

async function ownCaches() {
  const names = isPossible ? await caches.keys() : [];
  return Promise.all(names.filter((name) => name.startsWith(OWN)).map((name) => caches.open(name)));
}

/**
 * @param {Cache} cache
 * @returns {Promise<Job[]>}
 */
async function jobsIn(cache) {
  return Promise.all((await cache.matchAll(JOBS, { ignoreSearch: true })).map((entry) => entry.json()));
}

/** @param {number} id */
async function dropCopies(id) {
  for (const cache of await ownCaches()) {
    await cache.delete(`${JOBS}?id=${id}`);
    for (const request of await cache.keys()) {
      if (new URL(request.url).pathname.startsWith(`/jobs/${id}/`)) await cache.delete(request);
    }
  }
}

/**
 * @param {Cache} cache
 * @param {Job[]} jobs
 * @param {number[]} added
 */
async function fillCache(cache, jobs, added) {
  if (added.length || !(await cache.match(START))) await keepPage(cache, START);
  const stamps = new Map((await jobsIn(cache)).map(({ id, stamp }) => [id, stamp]));
  /** @type {unknown[]} */
  const failures = [];
  for (const job of jobs.filter(({ id, stamp }) => added.includes(id) || stamps.get(id) !== stamp)) {
    await keepJob(cache, job).catch((failure) => failures.push(failure));
  }
  if (failures.length) throw new AggregateError(failures);
}

/**
 * The job is listed last, so that one which is listed is whole.
 * @param {Cache} cache
 * @param {Job} job
 */
async function keepJob(cache, job) {
  for (const { url } of job.sheets) {
    await cache.put(`${url}variants/`, await download(`${url}variants/`));
    await keepPage(cache, `${url}steps/`);
  }
  await cache.put(`${JOBS}?id=${job.id}`, new Response(JSON.stringify({ ...job, keptAt: Date.now() })));
}

/**
 * @param {Cache} cache
 * @param {string} address
 */
async function keepPage(cache, address) {
  const response = await download(`${address}?copy`);
  const html = await response.text();
  const tags = new DOMParser().parseFromString(html, "text/html").querySelectorAll("[src], link[href]");
  const files = Array.from(tags, (tag) => tag.getAttribute("src") ?? tag.getAttribute("href") ?? "");
  await keepFiles(cache, new Set(files.filter((file) => file.startsWith("/static/"))));
  const headers = new Headers(response.headers);
  // They told of the bytes on the wire.
  for (const name of ["Content-Length", "Content-Encoding"]) headers.delete(name);
  await cache.put(address, new Response(html, { headers }));
}

/**
 * @param {Cache} cache
 * @param {Set<string>} files It grows by the modules that they import, and the loop goes on to those.
 */
async function keepFiles(cache, files) {
  for (const file of files) {
    let response = await cache.match(file);
    if (!response) {
      response = await download(file);
      await cache.put(file, response.clone());
    }
    if (!file.endsWith(".js")) continue;
    for (const [, module] of (await response.text()).matchAll(IMPORTS)) {
      files.add(new URL(module, location.origin + file).pathname);
    }
  }
}

/**
 * A redirect leads to the login page, or away from a job that was submitted meanwhile.
 * @param {string} address
 */
async function download(address) {
  const signal = AbortSignal.timeout(PATIENCE);
  const response = await fetch(address, { cache: "no-cache", redirect: "error", signal });
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response;
}
