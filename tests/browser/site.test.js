// The site as a host serves it: starting, working offline, and moving to a new version.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { IS_FIREFOX, ROOT, SITE, kept, openEditor, prepare, started } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const MARKED = ["index.html", "reknit.js", "worker.js"];

/** @param {string} site */
const stamp = (site) => execFileSync(join(ROOT, "scripts/stamp-site"), [site]);

/**
 * A copy of the site, and a way to publish an edition of it, whose name ends several of its files.
 * @param {import("node:test").TestContext} t
 */
function copyOfSite(t) {
  const site = mkdtempSync(join(tmpdir(), "reknit-site-"));
  t.after(() => rmSync(site, { recursive: true }));
  const publish = (/** @type {string} */ edition) => {
    cpSync(SITE, site, { recursive: true });
    for (const name of MARKED) {
      appendFileSync(join(site, name), name.endsWith(".js") ? `\n// edition:${edition}` : `<!-- edition:${edition} -->`);
    }
    stamp(site);
  };
  publish("first");
  return { site, publish };
}

/**
 * The editions of the page itself and of the files that it would be given now.
 * @param {Page} page
 */
async function editions(page) {
  const texts = await page.evaluate(async (names) => {
    const files = await Promise.all(names.map(async (name) => (await fetch(name)).text()));
    return [new XMLSerializer().serializeToString(document), ...files];
  }, MARKED);
  return [...new Set(texts.map((text) => /edition:(\w+)/.exec(text)?.[1]))];
}

/**
 * Has the browser look for a new version, so that no test depends on how soon a page would find it.
 * @param {Page} page
 * @returns {Promise<string | undefined>} the state that the new service worker comes to
 */
function lookForUpdate(page) {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing ?? registration.waiting;
    if (worker?.state === "installing") await new Promise((done) => worker.addEventListener("statechange", done));
    return worker?.state;
  });
}

/** @param {Page} page */
async function reload(page) {
  await page.reload({ waitUntil: "commit" });
  await started(page);
}

test("starts under a path, with a title and an icon", async (t) => {
  const { page } = await openEditor(t);
  assert.match(await page.title(), /Reknit/);
  const width = await page.evaluate(async () => {
    const icon = new Image();
    icon.src = /** @type {HTMLLinkElement} */ (document.querySelector("link[rel=icon]")).href;
    await icon.decode();
    return icon.naturalWidth;
  });
  assert.ok(width > 0);
});

test("says so without WebAssembly", async (t) => {
  const { page, url } = await prepare(t);
  await page.addInitScript("delete globalThis.WebAssembly");
  await page.goto(url);
  assert.match(await page.getByRole("alert").innerText(), /needs WebAssembly/);
});

test("says so without JavaScript", { skip: IS_FIREFOX && "its driver cannot turn JavaScript off" }, async (t) => {
  const { page, url } = await prepare(t, { context: { javaScriptEnabled: false } });
  await page.goto(url);
  assert.match(await page.locator("body").innerText(), /needs JavaScript/);
});

test("says so when the module is damaged", async (t) => {
  const { site } = copyOfSite(t);
  writeFileSync(join(site, "reknit_bg.wasm"), "not a module");
  await assert.rejects(openEditor(t, { site, allow: /CompileError|start\.js/ }), /Reknit could not start/);
});

test("starts where there are no service workers", async (t) => {
  const { page, url } = await prepare(t);
  await page.addInitScript("delete Navigator.prototype.serviceWorker");
  await page.goto(url);
  await assert.doesNotReject(started(page));
});

test("the module starts in a worker", async (t) => {
  const { site } = copyOfSite(t);
  const probe = `import start from "./reknit.js";
    start().then(() => "started", String).then((probed) => postMessage({ probed }));`;
  writeFileSync(join(site, "probe.js"), probe);
  const { page } = await openEditor(t, { site });
  const answer = await page.evaluate(() => {
    const worker = new Worker("probe.js", { type: "module" });
    return new Promise((resolve) => (worker.onmessage = ({ data }) => data?.probed && resolve(data.probed)));
  });
  assert.equal(answer, "started");
});

test("a worker is given the messages that came before it had started, in order", async (t) => {
  const { site } = copyOfSite(t);
  const slowEcho = `export default async () => {
    await new Promise((done) => setTimeout(done, 100));
    onmessage = ({ data }) => postMessage(data);
  };`;
  writeFileSync(join(site, "reknit.js"), slowEcho);
  stamp(site);
  const { page } = await openEditor(t, { site });
  const echoes = await page.evaluate(() => {
    const worker = new Worker("worker.js", { type: "module" });
    for (const data of [1, 2, 3]) worker.postMessage(data);
    /** @type {number[]} */
    const heard = [];
    return new Promise((resolve) => (worker.onmessage = ({ data }) => heard.push(data) === 3 && resolve(heard)));
  });
  assert.deepEqual(echoes, [1, 2, 3]);
});

test("works offline after one visit, at any of its addresses", async (t) => {
  const { page, url, stopServer } = await openEditor(t, { allow: /fetching the script/ });
  await kept(page);
  await stopServer();
  // The browser's own cache would hide a file that the service worker lacks.
  if (!IS_FIREFOX) await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  for (const address of [url, `${url}index.html`, `${url}?from=elsewhere#top`]) {
    await page.goto(address);
    await started(page);
  }
  assert.ok(await page.evaluate(async () => (await fetch("worker.js")).ok));
});

test("takes a new version whole at the next load, and drops the old one", async (t) => {
  const { site, publish } = copyOfSite(t);
  const { page } = await openEditor(t, { site });
  await kept(page);
  publish("second");
  assert.equal(await lookForUpdate(page), "installed");
  assert.deepEqual(await editions(page), ["first"]);
  await reload(page);
  assert.deepEqual(await editions(page), ["second"]);
  assert.equal((await page.evaluate(() => caches.keys())).length, 1);
});

test("finds a new version by itself", async (t) => {
  const { site, publish } = copyOfSite(t);
  const { page } = await openEditor(t, { site });
  await kept(page);
  publish("second");
  // The first load takes it, unless the download is slow.
  for (let loads = 0; loads < 10 && (await editions(page))[0] === "first"; loads++) await reload(page);
  assert.deepEqual(await editions(page), ["second"]);
});

test("keeps the old version while another tab uses it", async (t) => {
  const { site, publish } = copyOfSite(t);
  const { page, context, url } = await openEditor(t, { site });
  await kept(page);
  publish("second");
  await lookForUpdate(page);
  const other = await context.newPage();
  await other.goto(url);
  await started(other);
  assert.deepEqual([await editions(page), await editions(other)], [["first"], ["first"]]);
});

test("does not take a version that is half uploaded", async (t) => {
  const { site, publish } = copyOfSite(t);
  const { page } = await openEditor(t, { site, allow: /worker\.js is not of version/ });
  await kept(page);
  const oldFile = readFileSync(join(site, "worker.js"));
  publish("second");
  writeFileSync(join(site, "worker.js"), oldFile);
  assert.equal(await lookForUpdate(page), "redundant");
  await reload(page);
  assert.deepEqual(await editions(page), ["first"]);
});

test("the same files make the same version", async (t) => {
  const { site, publish } = copyOfSite(t);
  const { page } = await openEditor(t, { site });
  await kept(page);
  publish("first");
  assert.equal(await lookForUpdate(page), undefined);
});

test("the harness notices console errors, exceptions and requests outside the site", async (t) => {
  const { page, problems } = await openEditor(t, { allow: /on-purpose/ });
  const thrown = page.context().waitForEvent("weberror");
  await page.evaluate(async () => {
    console.error("on-purpose");
    await fetch("/on-purpose");
    setTimeout(() => {
      throw new Error("on-purpose");
    });
  });
  await thrown;
  assert.deepEqual(new Set(problems.map((problem) => problem.split(":")[0])), new Set(["console", "outside", "uncaught"]));
});
