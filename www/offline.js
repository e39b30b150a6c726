// The page's side of service-worker.js. Where service workers are not allowed, the page works online only.

/** How long a slow network may hold up the start. A version that arrives later is taken at the next load. */
const PATIENCE_MS = 1500;

export async function keepOffline() {
  try {
    await navigator.serviceWorker.register("service-worker.js");
  } catch (error) {
    console.info(`Reknit will not work offline here: ${error}`);
  }
}

/**
 * Moves to a new version of the site, if there is one and no other tab is using the old one.
 * @returns {Promise<boolean>} whether it did, in which case this page is of the old version and must reload
 */
export async function takeNewVersion() {
  try {
    if (!navigator.serviceWorker.controller) return false;
    const registration = await navigator.serviceWorker.ready;
    await Promise.race([download(registration), new Promise((done) => setTimeout(done, PATIENCE_MS))]);
    return registration.waiting !== null && (await activate(registration.waiting));
  } catch {
    return false;
  }
}

/** @param {ServiceWorkerRegistration} registration */
async function download(registration) {
  // Being offline is no fault.
  await registration.update().catch(() => {});
  const worker = registration.installing;
  if (worker) await new Promise((done) => worker.addEventListener("statechange", done));
}

/**
 * @param {ServiceWorker} worker
 * @returns {Promise<boolean>}
 */
function activate(worker) {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(false);
    worker.addEventListener("statechange", () => resolve(worker.state !== "redundant"));
    worker.postMessage("activate", [port2]);
  });
}
