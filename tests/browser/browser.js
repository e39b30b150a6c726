// The browser, and watching what a page does in it.

import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium, firefox } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The built site under test. */
export const SITE = resolve(process.env.REKNIT_SITE ?? resolve(ROOT, "dist"));

export const VIEWPORT = { width: 1440, height: 900 };

/** Set FIREFOX to its command, such as firefox-esr, to test in Firefox and not in Chromium. */
export const IS_FIREFOX = Boolean(process.env.FIREFOX);

/** Firefox's driver does not report downloads, so they are looked for here. */
const firefoxDownloads = IS_FIREFOX ? mkdtempSync(resolve(tmpdir(), "reknit-downloads-")) : "";
if (IS_FIREFOX) process.on("exit", () => rmSync(firefoxDownloads, { recursive: true }));

/**
 * The next file that the page downloads.
 * @param {import("playwright-core").Page} page
 */
export async function nextDownload(page) {
  if (!IS_FIREFOX) {
    const download = await page.waitForEvent("download");
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }
  for (let tries = 0; tries < 100; tries++) {
    await page.waitForTimeout(150);
    const [name, ...partial] = readdirSync(firefoxDownloads);
    const text = name && !partial.length && !name.endsWith(".part") && readFileSync(resolve(firefoxDownloads, name), "utf8");
    if (!text) continue;
    rmSync(resolve(firefoxDownloads, name));
    return { name, text };
  }
  throw new Error("nothing was downloaded");
}

export function launch() {
  if (!existsSync(resolve(SITE, "index.html"))) throw new Error(`no site in ${SITE}: run scripts/build-site`);
  const chosen = process.env.FIREFOX || process.env.CHROMIUM;
  const names = chosen ? [chosen] : ["chromium", "chromium-browser", "google-chrome"];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath = names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(existsSync);
  if (!executablePath) throw new Error(`no ${names[0]} found: run scripts/setup, or set CHROMIUM to its path`);
  if (IS_FIREFOX) {
    const firefoxUserPrefs = {
      "network.dns.disabled": true,
      "browser.download.alwaysOpenPanel": false,
      "browser.cache.disk.enable": false,
      "browser.cache.memory.enable": false,
    };
    // The channel drives an ordinary Firefox, over WebDriver BiDi.
    return firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs, downloadsPath: firefoxDownloads });
  }
  return chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/**
 * Collects console errors, uncaught exceptions, and requests for anything outside the site.
 * @param {import("playwright-core").BrowserContext} context
 * @param {string} url the site's address
 * @returns {string[]} a list that grows as they happen
 */
export function watch(context, url) {
  /** @type {string[]} */
  const problems = [];
  const inside = [new URL(".", url).href, "blob:", "data:"];
  context.on("console", (message) => {
    if (message.type() === "error") problems.push(`console: ${message.text()} (${message.location().url})`);
  });
  context.on("weberror", (error) => problems.push(`uncaught: ${error.error().stack}`));
  context.on("request", (request) => {
    if (!inside.some((start) => request.url().startsWith(start))) problems.push(`outside: ${request.url()}`);
  });
  return problems;
}

/**
 * Waits until the editor has started, and throws the page's own words if it cannot.
 * @param {import("playwright-core").Page} page
 */
export async function started(page) {
  await page.locator("body:not(:has(#starting)), #starting[role=alert]").waitFor({ state: "attached" });
  const [complaint] = await page.locator("#starting").allTextContents();
  if (complaint !== undefined) throw new Error(complaint);
}

/**
 * Waits until the service worker has the site and answers for the page.
 * @param {import("playwright-core").Page} page
 */
export const kept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
