// The browser, and watching what a page does in it.

import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium, firefox } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The built site under test. */
export const SITE = resolve(process.env.REKNIT_SITE ?? resolve(ROOT, "dist"));

/** Set FIREFOX to its command, such as firefox-esr, to test in Firefox and not in Chromium. */
export const IS_FIREFOX = Boolean(process.env.FIREFOX);

export function launch() {
  if (!existsSync(resolve(SITE, "index.html"))) throw new Error(`no site in ${SITE}: run scripts/build-site`);
  const chosen = process.env.FIREFOX || process.env.CHROMIUM;
  const names = chosen ? [chosen] : ["chromium", "chromium-browser", "google-chrome"];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath = names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(existsSync);
  if (!executablePath) throw new Error(`no ${names[0]} found: run scripts/setup, or set CHROMIUM to its path`);
  if (IS_FIREFOX) {
    // The channel drives an ordinary Firefox, over WebDriver BiDi. With no name lookups it stays on loopback.
    return firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs: { "network.dns.disabled": true } });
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

export const VIEWPORT = { width: 1440, height: 900 };
