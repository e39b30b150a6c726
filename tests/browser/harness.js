// What a browser test starts with. Each test gets its own server and a browser profile with nothing stored.

import assert from "node:assert/strict";
import { after } from "node:test";
import { SITE, VIEWPORT, launch, started, watch } from "./browser.js";
import { serve } from "./server.js";

export { IS_FIREFOX, ROOT, SITE, kept, started } from "./browser.js";

/**
 * @typedef {object} Options
 * @property {string} [site] a folder to serve instead of the built site
 * @property {string} [url] the address of a server that is already running
 * @property {RegExp} [allow] problems that this test causes on purpose
 * @property {import("playwright-core").BrowserContextOptions} [context] viewport, colour scheme and the like
 */

const browser = await launch();
after(() => browser.close());

/**
 * A blank page and the site's address. The test fails on any console error, uncaught exception or outside
 * request.
 * @param {import("node:test").TestContext} t
 * @param {Options} [options]
 */
export async function prepare(t, options = {}) {
  const { url, stop } = options.url ? { url: options.url, stop: async () => {} } : await serve(options.site ?? SITE);
  const context = await browser.newContext({ viewport: VIEWPORT, ...options.context });
  const problems = watch(context, url);
  t.after(async () => {
    await context.close();
    await stop();
    assert.deepEqual(problems.filter((problem) => !options.allow?.test(problem)), []);
  });
  return { page: await context.newPage(), context, url, problems, stopServer: stop };
}

/**
 * The same, with the editor started in the page.
 * @param {import("node:test").TestContext} t
 * @param {Options} [options]
 */
export async function openEditor(t, options) {
  const prepared = await prepare(t, options);
  await prepared.page.goto(prepared.url);
  await started(prepared.page);
  return prepared;
}
