// Every way in and out, machines, comparison and the worker.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { IS_FIREFOX, openEditor, prepare, started } from "./harness.js";
import { HEADER, SHARED, assertSameFabric, example, purls, userOf } from "./user.js";

const PAPER = join(SHARED, "corpus/paper");

test("every file of the paper opens, and exports the same fabric", { skip: !existsSync(PAPER) }, async (t) => {
  const user = userOf((await openEditor(t)).page);
  for (const name of readdirSync(PAPER)) {
    const text = readFileSync(join(PAPER, name), "utf8");
    assert.equal((await user.open(text, name)).applied, true, name);
    await assertSameFabric(text, await user.knitout());
  }
});

test("a file opens by picker, drop and paste, and its name stays text", async (t) => {
  const { page } = await openEditor(t, { context: { permissions: ["clipboard-read", "clipboard-write"] } });
  const user = userOf(page);
  await user.press("Open");
  await user.chooseFile("Choose a file", "<b>wide.k", Buffer.from(`\ufeff${purls(3, 1).replaceAll("\n", "\r\n")}`, "utf16le"));
  await user.hears("Opened <b>wide.k");

  const dataTransfer = await page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "dropped.k"));
    return data;
  }, purls(4, 1));
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await user.hears("Opened dropped.k");

  // A page may write to the clipboard only just after a click.
  await user.press("Fit");
  await page.evaluate((text) => navigator.clipboard.writeText(text), purls(5, 1));
  await page.keyboard.press("Control+v");
  await user.hears("Opened pasted.k");
  assert.equal((await user.stats()).xfers, 10);
});

test("text that comes with a picture of itself is pasted as text", { skip: IS_FIREFOX && "a paste made by a script has no text there" }, async (t) => {
  const { page } = await openEditor(t);
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    clipboardData.items.add(new File(["\0"], "image.png", { type: "image/png" }));
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, purls(2, 1));
  await userOf(page).hears("Opened pasted.k");
});

test("?open= fetches the server's file, and leaves the address", async (t) => {
  const { page, url } = await prepare(t);
  await page.route("**/opened", (route) => route.fulfill({ body: purls(3, 1) }));
  await page.goto(`${url}?open=my%20piece.k`);
  await userOf(page).hears("Opened my piece.k");
  assert.equal(page.url(), url);
});

test("an invalid file lists its errors, keeps the work, and can be mended as you type", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const before = await user.knitout();
  assert.equal((await user.open(`${HEADER}in 1\ntuck + f1 1\nknot + f2 1\nxfer f1 b2\nout 1\n`)).applied, false);
  await user.sees("Error, line 6");
  assert.equal(await user.knitout(), before);

  await page.getByRole("link", { name: "Error, line 5" }).click();
  const area = await page.locator("#draft").elementHandle();
  await page.waitForFunction((area) => area instanceof HTMLTextAreaElement && area.selectionEnd > area.selectionStart, area);
  await page.keyboard.type("rack -1");
  await user.sees("No errors");
  await user.press("Start a new proof");
  await user.hears("A new proof starts");
  assert.equal((await user.stats()).xfers, 1);
  await user.press("Undo");
  assert.equal(await user.knitout(), before);
});

test("work is saved as a file, a link, formal text and pictures", async (t) => {
  const { page, context } = await openEditor(t, { context: { permissions: ["clipboard-read", "clipboard-write"] } });
  const user = userOf(page);
  await user.press("Optimize");
  await user.select("knit - b.3");
  const optimized = await user.knitout();
  const save = async (/** @type {string} */ button) => (await user.press("Save"), user.download(button));
  const [whole, part] = [await save("Graph$"), await save("Graph of the selection")];
  assert.deepEqual([whole, part].map(({ text }) => text.includes(":xfer") && text.includes(":inhook")), [true, false]);
  assert.match((await save("Tangle$")).name, /^purl-row-tangle\.svg$/);

  await user.press("Save");
  await user.press("Copy a link");
  await user.hears("Copied a link");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  for (const { name, text } of [await save("Work and proof"), await save("Formal knitout")]) {
    await user.open(purls(2, 2));
    await user.open(text, name);
    assert.equal(await user.knitout(), optimized, name);
  }
  const other = await context.newPage();
  await other.goto(link.slice(0, -9));
  await userOf(other).hears("damaged or cut short");
  await other.goto(`${link.split("#")[0]}#work=${deflateSync(" ".repeat(2 << 20)).toString("base64url")}`);
  await userOf(other).hears("too large for a link");
  await other.goto(link);
  await userOf(other).hears("checked its 1 step again");
  assert.equal(await userOf(other).knitout(), optimized);
});

test("a machine's findings lead to their place, and the export takes its spelling", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.press("Checks");
  await user.press("Custom");
  await page.getByLabel("Needles on a bed").press("Control+a");
  await page.keyboard.type("1");
  await user.press("Use these limits");
  await page.getByRole("link", { name: /2 needles wide/ }).click();
  await page.locator("#selected", { hasText: /selected|tuck/ }).filter({ hasNotText: "Nothing" }).waitFor();
  await user.press("Kniterate");
  await user.press("Save");
  assert.doesNotMatch((await user.download("Knitout for Kniterate")).text, /^inhook/m);
  await user.hears("No difference found");
});

test("Compare proves the original, and finds the stitch where another file parts", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.press("Optimize");
  await user.press("Compare");
  await user.press("With the original");
  await user.hears(/Proved.*make the same fabric/);
  await user.press("Compare");
  await user.chooseFile("With another file", "other.k", example("purl-row.k").replace("knit - b2", "tuck - b2"));
  await user.hears("A difference found");
  assert.deepEqual(await page.locator(".line.refused").allInnerTexts(), ["knit - b2 3"]);
  await user.press("Close comparison");
  await user.sees("time ↑");
});

test("long work runs in a worker, and can be cancelled", async (t) => {
  const { page, context, url } = await prepare(t, { context: { serviceWorkers: "block" } });
  // The worker is held back, so that Cancel is in time on any computer.
  let release = () => {};
  const gate = new Promise((resolve) => (release = () => resolve(undefined)));
  await context.route("**/worker.js", (route) => gate.then(() => route.continue()));
  await page.goto(url);
  await started(page);
  const user = userOf(page);
  await user.open(purls(30, 20));
  const before = await user.stats();
  await user.press("Optimize");
  await page.getByRole("progressbar").waitFor();
  await user.press("Cancel");
  await user.hears("Optimize was cancelled");
  release();
  await page.locator(".total:not(.stale)", { hasText: "lower bound" }).waitFor();
  assert.deepEqual(await user.stats(), before);

  const hasEnded = page.waitForEvent("worker").then((worker) => new Promise((done) => worker.once("close", done)));
  await user.press("Optimize");
  await user.hears("Proved");
  await hasEnded;
  assert.ok((await user.stats()).passes < 30);
  await user.press("Steps");
  await page.getByRole("button", { name: /kernel step/ }).click();
  await user.sees(/^Squish \d+ transfers/);
  await assertSameFabric(purls(30, 20), (await user.download("Export")).text);
  await user.hears("No difference found");
});

test("a worker that cannot start is reported", async (t) => {
  const { page, context, url } = await prepare(t, { context: { serviceWorkers: "block" }, allow: /worker\.js/ });
  await context.route("**/worker.js", (route) => route.abort());
  await page.goto(url);
  await started(page);
  const user = userOf(page);
  await user.open(purls(30, 20));
  assert.match((await page.evaluate(() => window.reknit.apply("optimize"))).reason ?? "", /background work failed/);
});
