// Autosave: reloads, lost tabs, two tabs at once, and storage that fails.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openEditor, prepare, started } from "./harness.js";
import { purls, userOf } from "./user.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {Page} page */
async function saved(page) {
  await userOf(page).sees("Saved in this browser");
  return userOf(page).knitout();
}

/** @param {Page} page @param {string} url */
async function restored(page, url) {
  await page.goto(url);
  await userOf(page).hears("Restored");
  return userOf(page).knitout();
}

test("work and its steps come back after a reload, and in a new tab after this one is lost", async (t) => {
  const { page, context, url } = await openEditor(t);
  const user = userOf(page);
  await user.openExample("rib.k");
  const original = await user.knitout();
  await user.press("Optimize");
  const optimized = await saved(page);
  assert.equal(await restored(page, url), optimized);
  await page.close({ runBeforeUnload: false });

  const next = await context.newPage();
  assert.equal(await restored(next, url), optimized);
  await userOf(next).press("Undo");
  assert.equal(await saved(next), original);
  assert.equal(await restored(next, url), original);
  await userOf(next).press("Redo");
  assert.equal(await userOf(next).knitout(), optimized);
});

test("two tabs keep their own work, and earlier work stays in the list", async (t) => {
  const { page: first, context, url } = await openEditor(t);
  await userOf(first).open(purls(3, 2), "shared.k");
  const untouched = await saved(first);
  const second = await context.newPage();
  await restored(second, url);
  await userOf(second).press("Optimize");
  const optimized = await saved(second);
  assert.notEqual(optimized, untouched);
  assert.deepEqual([await restored(first, url), await restored(second, url)], [untouched, optimized]);

  await userOf(first).open(purls(4, 2), "later.k");
  await saved(first);
  await userOf(first).press("Open");
  await first.getByRole("link", { name: /shared\.k.*1 step/ }).click();
  await userOf(first).hears("Restored");
  assert.equal(await userOf(first).knitout(), optimized);
});

const FAULTS = {
  blocked: "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError') }",
  full: "IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError') }",
};
for (const [fault, script] of Object.entries(FAULTS)) {
  test(`storage that is ${fault} is reported, and the editor goes on`, async (t) => {
    const { page, url } = await prepare(t);
    await page.addInitScript(script);
    await page.goto(url);
    await started(page);
    const user = userOf(page);
    await user.press("Optimize");
    await user.sees(`Not saved: this browser's storage is ${fault}`);
    assert.equal((await user.stats()).passes, 4);
  });
}

test("text that is being edited outlasts its tab, until it is discarded", async (t) => {
  const { page, context, url } = await openEditor(t);
  await userOf(page).press("Edit text");
  await page.locator("#draft").fill("xfer f1 <unfinished>");
  const program = await saved(page);
  await page.close({ runBeforeUnload: false });

  const next = await context.newPage();
  const user = userOf(next);
  assert.equal(await restored(next, url), program);
  await user.hears("under Edit text");
  await user.press("Edit text");
  assert.equal(await next.locator("#draft").inputValue(), "xfer f1 <unfinished>");
  await user.press("Discard changes");
  await saved(next);
  await restored(next, url);
  await user.press("Edit text");
  assert.match(await next.locator("#draft").inputValue(), /^;!knitout-2/);
});

test("typing is saved beside a file that is being mended", async (t) => {
  const { page, url } = await openEditor(t);
  const user = userOf(page);
  await user.press("Edit text");
  await page.locator("#draft").fill("mine");
  await user.press("Close");
  await user.open("knot");
  await user.press("Mend the text");
  await page.locator("#draft").fill("theirs");
  await page.locator(".draft .finding", { hasText: "theirs" }).waitFor();
  await saved(page);
  await restored(page, url);
  for (const text of ["theirs", "mine"]) {
    await user.press("Edit text");
    assert.equal(await page.locator("#draft").inputValue(), text);
    await user.press("Discard changes");
  }
});
