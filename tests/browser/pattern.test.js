// The pattern page, and the chart beside a compiled program.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { IS_FIREFOX, ROOT, openEditor, started } from "./harness.js";
import { assertSameFabric, userOf } from "./user.js";

const RIB = "Row rib: *k1, p1* until 0 remain\nPattern CO 5;\n** Work Row rib ** 3 times BO\ncount";
const SOUND_RIB = RIB.replace("until 0 remain", "until 1 remain k1");

/** @param {string} file */
const sample = (file) => readFileSync(join(ROOT, "assets/patterns", file), "utf8");

/** @param {import("playwright-core").Page} page */
function knitterOf(page) {
  const [user, area] = [userOf(page), page.getByLabel("Pattern text")];
  const knitter = {
    ...user,
    area,
    chart: page.getByRole("application", { name: /^Chart/ }),
    async begin() {
      await user.press("Pattern");
      await user.focusIsOn("#pattern-text");
    },
    /** @param {string} text */
    async retype(text) {
      await area.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    /** @param {RegExp} text */
    printed: (text) => page.locator(".printed", { hasText: text }).waitFor(),
    /** Waits for the caption of the chart that shows. @param {string} words */
    pointsAt: (words) => page.locator(".stitch:visible", { hasText: words }).waitFor(),
    /** Waits for just this to be selected in the pattern. @param {string} text */
    hasSelected: (text) =>
      page.waitForFunction((text) => {
        const it = /** @type {HTMLTextAreaElement} */ (document.querySelector("#pattern-text"));
        return it.value.slice(it.selectionStart, it.selectionEnd) === text;
      }, text),
    picture: () => knitter.chart.evaluate((/** @type {HTMLCanvasElement} */ it) => it.toDataURL()),
    /** @param {string} name @param {string | Buffer} contents */
    async openFile(name, contents) {
      await user.press("Open");
      await user.chooseFile("Choose a file", name, contents);
      await page.getByRole("button", { name, pressed: true }).waitFor();
    },
  };
  return knitter;
}

test("typing updates the chart, the output and the errors, and the text outlasts a reload", async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  await knitter.begin();
  await knitter.sees("14 stitches by 10 rows");
  await knitter.retype("Pattern CO 4;\nRow a: k4;\nRow b: p3\nBO count");
  await page.getByRole("link", { name: /line 3 Row 2 works 3 stitches, but 4 are on the needle/ }).click();
  await knitter.hasSelected("Row");
  await knitter.sees("as it was before the error");
  await page.keyboard.press("End");
  await page.keyboard.type(", k1");
  await knitter.sees("4 stitches by 2 rows");
  await knitter.printed(/^2/);

  await page.keyboard.type(" ");
  const text = await knitter.area.inputValue();
  await page.reload();
  await started(page);
  await knitter.sees("4 stitches by 2 rows");
  assert.equal(await knitter.area.inputValue(), text);
  assert.deepEqual(await knitter.download("Save$"), { name: "pattern.rows", text });
  const picture = await knitter.download("Save SVG");
  assert.equal(picture.name, "pattern-chart.svg");
  assert.match(picture.text, /^<svg[^]*>purl<\/text>/);
});

test("the keyboard alone leads from a pattern to a cell's instructions", async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  await page.keyboard.press("Shift+E");
  await page.locator("#pattern-text:focus").waitFor();
  await knitter.retype(SOUND_RIB);
  await knitter.sees("5 stitches by 3 rows");
  const tabToChart = async () => {
    for (let tabs = 0; !(await knitter.chart.evaluate((it) => it === document.activeElement)); tabs++) {
      assert.ok(tabs < 40);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ArrowLeft");
    await knitter.pointsAt("Row 1, stitch 2: purl");
  };
  await tabToChart();
  await page.keyboard.press("Enter");
  await knitter.hasSelected("p");
  await page.keyboard.press("ControlOrMeta+Enter");
  await knitter.hears("Compiled pattern.rows for Shima");
  await knitter.pointsAt("Click a cell");
  await tabToChart();
  const lines = await page.locator(".line.selected").allTextContents();
  assert.deepEqual(lines, ["xfer f4 b4 ; r1 s2", "knit - b4 3 ; r1 s2", "xfer b4 f4 ; r1 s2"]);
});

test("a cell and its instructions light each other after Optimize and a reload", async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  const first = await knitter.knitout();
  await knitter.openFile("seed.rows", Buffer.from(`\ufeff${SOUND_RIB.replaceAll("\n", "\r\n")}`, "utf16le"));
  await knitter.press("Kniterate");
  await knitter.press("Compile");
  await knitter.hears("for Kniterate");
  const compiled = await knitter.knitout();
  assert.match(compiled, /;;Machine: Kniterate/);
  await knitter.press("Undo");
  assert.equal(await knitter.knitout(), first);
  await knitter.chart.waitFor({ state: "hidden" });
  await knitter.press("Redo");
  await knitter.press("Optimize");
  await knitter.hears("Proved");
  await knitter.sees("Saved in this browser");
  await page.reload();
  await started(page);
  await knitter.pointsAt("Click a cell");

  const plain = await knitter.picture();
  const { x, y } = await knitter.locate("knit - b.2");
  await page.mouse.move(x, y);
  await knitter.pointsAt("Row 1, stitch 4: purl");
  assert.notEqual(await knitter.picture(), plain);

  await knitter.chart.click();
  await knitter.pointsAt("Row 2, stitch 3: purl");
  await page.locator(".line.selected", { hasText: "; r2 s3" }).first().waitFor();
  await knitter.press("Edit pattern");
  await knitter.sees("5 stitches by 3 rows");
  assert.equal(await knitter.area.inputValue(), SOUND_RIB);
});

test("the page's own open compiles each swatch, and Optimize saves passes on the same fabric", async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  for (const name of ["rib.rows", "seed.rows", "lace.kp", "cable.kp"]) {
    await knitter.open(sample(name), name);
    const [before, { passes }] = [await knitter.knitout(), await knitter.stats()];
    assert.ok(before.includes(`pattern: ${name}`));
    await page.evaluate(() => window.reknit.apply("optimize"));
    assert.ok((await knitter.stats()).passes < passes, name);
    await assertSameFabric(before, await knitter.knitout());
  }
  const kept = await knitter.knitout();
  assert.match(JSON.stringify(await knitter.open(RIB, "odd.rows")), /"applied":false.*could not compile odd.rows/i);
  await page.getByRole("link", { name: /Error, line 1/ }).waitFor();
  assert.equal(await knitter.knitout(), kept);
});

test("newer typing ends a runaway pattern, and one left alone meets its limit", { skip: IS_FIREFOX && "its driver cannot reach workers" }, async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  await knitter.begin();
  await knitter.press("KP");
  await knitter.sees("12 stitches by 4 rows");
  await knitter.retype("int i = 1; loop (i) { }");
  await page.getByRole("link", { name: /limit of 10000000 steps/ }).waitFor({ timeout: 120_000 });

  // How long the steps take depends on the machine, so the worker is kept busy from outside.
  const [worker] = page.workers();
  const ended = worker.waitForEvent("close");
  await worker.evaluate(() => {
    const post = postMessage;
    // Only `Reply::Started` is a single byte.
    Object.assign(globalThis, { postMessage: (/** @type {Uint8Array} */ data) => data.length === 1 && post(data) });
  });
  await knitter.retype('print("first");');
  await page.waitForTimeout(500);
  await knitter.retype('print("second");');
  await ended;
  await knitter.printed(/^second$/);
});

test("readk reads what is open, and savek downloads only on a click", { skip: IS_FIREFOX && "its driver opens a file chooser only once" }, async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  let downloads = 0;
  page.on("download", () => downloads++);
  await knitter.openFile("part.kp", "knit part = { row1: k, p, k; }");
  await knitter.openFile("whole.kp", 'knit a = readk("part.kp"); knit b = { a, a; } savek(b, INSTRUCTION); print("<b>x</b>");');
  await knitter.sees("6 stitches by 1 row");
  await knitter.printed(/^<b>x<\/b>$/);
  assert.equal(downloads, 0);
  assert.match((await knitter.download("Download b.kp")).text, /row1: k, p, k, k, p, k;/);
});

test("a pasted or dropped pattern opens beside the typed one, which another tab follows", { skip: IS_FIREFOX && "a paste made by a script has no text there" }, async (t) => {
  const { page, context } = await openEditor(t);
  const knitter = knitterOf(page);
  const other = await context.newPage();
  await other.goto(page.url());
  await started(other);
  await knitter.begin();
  await knitter.retype(SOUND_RIB);
  await page.keyboard.press("Escape");
  await page.evaluate(() => {
    const [clipboardData, dataTransfer] = [new DataTransfer(), new DataTransfer()];
    clipboardData.setData("text/plain", "knit a = { row1: k, k; }");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    dataTransfer.items.add(new File(["Pattern CO 7; Row a: k7 BO"], "pattern.rows"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await knitter.sees("7 stitches by 1 row");
  const second = knitterOf(other);
  await second.begin();
  await second.button("pasted.kp").waitFor();
  await second.press("pattern-2.rows");
  await second.sees("5 stitches by 3 rows");

  other.once("dialog", (dialog) => dialog.dismiss());
  await second.press("Close");
  assert.equal(await second.area.inputValue(), SOUND_RIB);
});

test("the last lesson is done by clicking in the chart, in the smallest window", async (t) => {
  const { page } = await openEditor(t, { context: { viewport: { width: 1024, height: 700 } } });
  const knitter = knitterOf(page);
  await knitter.press("Lessons");
  await page.getByRole("link", { name: "From a pattern" }).click();
  await knitter.pointsAt("Click a cell");
  const clickThirdOf = async (/** @type {number} */ row) => {
    await knitter.chart.focus();
    const box = await knitter.chart.boundingBox();
    assert.ok(box);
    // The chart is 8 cells by 6, and centred with a little more room below it than above.
    const cell = Math.floor((22 * box.height) / (6 * 22 + 54.5));
    await page.mouse.click(box.x + box.width / 2 + 1.5 * cell, box.y + box.height / 2 + (3 - row) * cell);
    await knitter.pointsAt(`Row ${row}, stitch 3: purl`);
  };
  await clickThirdOf(1);
  await knitter.sees("One purl takes three instructions");
  await knitter.press("Optimize");
  await knitter.sees("two rows above");
  await clickThirdOf(3);
  await knitter.sees("Only its knit is left");
});

test("a large chart pans and zooms", async (t) => {
  const { page } = await openEditor(t);
  const knitter = knitterOf(page);
  await knitter.openFile("big.rows", "Pattern CO 200; ** Row a: k200 ** 200 times BO");
  await knitter.sees("200 stitches by 200 rows");
  const box = await knitter.chart.boundingBox();
  assert.ok(box);
  const at = { x: box.x + 200, y: box.y + 200 };
  const place = async () => {
    await page.mouse.move(0, 0);
    await page.locator(".pattern-foot .stitch:empty").waitFor({ state: "attached" });
    await page.mouse.move(at.x, at.y);
    await knitter.pointsAt("Row");
    return ((await page.locator(".pattern-foot .stitch").innerText()).match(/\d+/g) ?? []).map(Number);
  };
  const start = await place();
  await knitter.drag(at, { x: at.x + 90, y: at.y + 90 });
  await page.mouse.up();
  assert.deepEqual(await place(), start.map((count) => count + 10));
  await knitter.press("Zoom into");
  await knitter.press("Zoom into");
  assert.notDeepEqual(await place(), start.map((count) => count + 10));
  await knitter.press("Fit");
  assert.deepEqual(await place(), start);
});
