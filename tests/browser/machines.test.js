// Choosing a machine, and optimizing and exporting for it.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openEditor, started } from "./harness.js";
import { SHARED, assertSameFabric, example, userOf } from "./user.js";

const SWATCH = join(SHARED, "corpus/swatches/Bud-Stitch.k");

/** @param {number} count */
const grouped = (count) => count.toLocaleString("en");

test("a real file is opened, optimized for a chosen machine and exported, by mouse", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  page.setDefaultTimeout(90_000);
  const text = existsSync(SWATCH) ? readFileSync(SWATCH, "utf8") : example("rib.k");
  await user.press("Open");
  await user.chooseFile("Choose a file", "swatch.k", text);
  await user.hears("Opened swatch.k");
  await user.press("Machine");
  await user.press("Kniterate");
  const before = (await user.stats()).kniterate.passes;
  await page.locator(".total", { hasText: `${grouped(before)} passes on Kniterate` }).waitFor();

  await user.press("Optimize");
  await user.hears("Proved");
  const after = (await user.stats()).kniterate.passes;
  assert.ok(after < before);
  await user.hears(`${grouped(before)} → ${grouped(after)} passes on Kniterate`);
  await user.press("Steps");
  await page.locator(".step.current", { hasText: grouped(after) }).waitFor();

  const exported = await user.download("Export .k for Kniterate");
  assert.equal(exported.name, "swatch-kniterate.k");
  assert.match(exported.text, /^;;Carriers: 1 2 3 4 5 6$/m);
  assert.doesNotMatch(exported.text, /^inhook/m);
  await assertSameFabric(text, exported.text);
});

test("with no machine both are in view, a choice is remembered, and a finding offers its export", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(example("rib.k"), "rib.k");
  const { passes, shima, kniterate } = await user.stats();
  await user.sees(`Shima ${shima.passes} · Kniterate ${kniterate.passes}`);
  await page.locator(".total", { hasText: new RegExp(`^${passes} passes$`) }).waitFor();
  await user.press("Machine");
  await page.keyboard.press("Escape");
  await user.button("Kniterate").waitFor({ state: "hidden" });
  await user.press("Machine");
  await user.press("Kniterate");
  await user.sees("Saved in this browser");

  await page.reload();
  await started(page);
  await user.hears(`${kniterate.passes} passes on Kniterate`);
  await user.press("Checks");
  const mend = page.getByRole("complementary").getByRole("button", { name: "Export .k for Kniterate" });
  const [download] = await Promise.all([page.waitForEvent("download"), mend.first().click()]);
  assert.equal(download.suggestedFilename(), "rib-kniterate.k");
  await user.press("See the passes");
  await user.sees(`of ${kniterate.passes} passes on Kniterate`);
});
