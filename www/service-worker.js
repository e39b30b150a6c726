// Keeps one whole version of the site, so that it works offline and never mixes old files with new.

// scripts/stamp-site fills in these two.
const VERSION = "";
/** @type {Record<string, string>} The SHA-256 of each file. */
const FILES = {};

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Copies of the site under other paths share this origin's caches.
const PREFIX = `reknit ${scope} `;
const CACHE = PREFIX + VERSION;

/** @param {string} name */
async function download(name) {
  const response = await fetch(name, { cache: "reload" });
  const body = await response.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", body));
  const hash = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
  // A host in the middle of an upload has files of both versions. The next visit tries again.
  if (hash !== FILES[name]) throw new Error(`${name} is not of version ${VERSION}`);
  // A new response, because a page cannot be answered with one that was redirected.
  return new Response(body, { headers: { "Content-Type": response.headers.get("Content-Type") ?? "" } });
}

async function install() {
  const names = Object.keys(FILES);
  const responses = await Promise.all(names.map(download));
  const cache = await caches.open(CACHE);
  await Promise.all(names.map((name, index) => cache.put(name, responses[index])));
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {string} url */
function fileAt(url) {
  const [path] = url.split(/[?#]/);
  const name = path.slice(scope.length) || "index.html";
  return path.startsWith(scope) && Object.hasOwn(FILES, name) ? name : undefined;
}

/**
 * Another tab may yet start a worker from the old files, so the old version stays while one is open.
 * @param {MessagePort} refusals
 */
async function activateIfAlone(refusals) {
  const windows = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (windows.filter(({ url }) => fileAt(url)).length > 1) refusals.postMessage("in use");
  else await worker.skipWaiting();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => event.waitUntil(activateIfAlone(event.ports[0])));
worker.addEventListener("fetch", (event) => {
  // Anything else, such as the file that `reknit edit` offers, goes to the server each time.
  const name = fileAt(event.request.url);
  if (name === undefined || event.request.method !== "GET") return;
  event.respondWith(caches.match(name, { cacheName: CACHE }).then((kept) => kept ?? fetch(event.request)));
});
