// The service worker. It asks the server first, and answers from what copies.js keeps only when that fails.
// It is not a module, as not every browser takes one here, so the names below repeat those of copies.js.
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const PREFIX = "weighlab ";
const START = "/offline/";
const WIZARD = /^(\/jobs\/\d+\/sheets\/[\w-]+\/)steps\//;
const STATE = /(<script id="wizard-state"[^>]*>)(.*?)(<\/script>)/s;
// What a proxy answers while the server behind it is down.
const UNREACHABLE = [502, 503, 504];
const PATIENCE = 10_000;

/** The cache of each page that was opened from a copy, by the page's id. @type {Map<string, Cache>} */
const sources = new Map();

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  const source = sources.get(event.clientId);
  if (request.method === "POST" && pathname === "/logout/") {
    event.respondWith(logOut(request));
  } else if (request.method === "GET" && request.mode === "navigate") {
    event.respondWith(openPage(event, pathname));
  } else if (source && pathname.startsWith("/static/") && request.destination) {
    // A copy gets the scripts that it was kept with, whatever the server has by now.
    event.respondWith(source.match(pathname).then((kept) => kept ?? fetch(request)));
  }
});

/**
 * Unsent readings are in localStorage, which nothing here touches.
 * @param {Request} request
 */
async function logOut(request) {
  try {
    return await fetch(request);
  } finally {
    await Promise.all((await cacheNames()).map((name) => caches.delete(name)));
  }
}

/**
 * @param {FetchEvent} event
 * @param {string} pathname
 */
async function openPage(event, pathname) {
  const fresh = fetch(event.request);
  const sheet = WIZARD.exec(pathname)?.[1];
  // Any other page may be slow for a good reason, such as a PDF being made.
  const isUrgent = sheet || pathname === START || pathname === "/";
  const late = new Promise((resolve) => isUrgent && setTimeout(resolve, PATIENCE, "late"));
  const answer = await Promise.race([fresh, late]).catch(() => null);
  if (answer instanceof Response && !(isUrgent && UNREACHABLE.includes(answer.status))) return answer;
  // While the server may yet answer for a job, the start page is no substitute.
  const copy = sheet ? await findCopy(`${sheet}steps/`) : null;
  const shown = copy ?? (sheet && answer === "late" ? null : await findCopy(START));
  if (!shown) return fresh;
  sources.set(event.resultingClientId, shown.cache);
  return copy ? withLatestState(copy.page, await copy.cache.match(sheet ?? "")) : shown.page;
}

/** @param {string} address */
async function findCopy(address) {
  for (const name of (await cacheNames()).reverse()) {
    const cache = await caches.open(name);
    const page = await cache.match(address);
    if (page) return { cache, page };
  }
  return null;
}

async function cacheNames() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX));
}

/**
 * The copy of a wizard, with the readings that were saved since it was made.
 * @param {Response} page
 * @param {Response | undefined} saved
 */
async function withLatestState(page, saved) {
  if (!saved) return page;
  const latest = await saved.text();
  const html = (await page.text()).replace(STATE, (whole, start, state, end) => {
    const isNewer = JSON.parse(latest).version > JSON.parse(state).version;
    return isNewer ? start + latest.replaceAll("<", "\\u003c") + end : whole;
  });
  return new Response(html, { headers: page.headers });
}
