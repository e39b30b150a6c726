// The four case studies of the paper's §8, with real input.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openEditor } from "./harness.js";
import { assertSameFabric, example, userOf } from "./user.js";

/**
 * Opens an example, and gives a way to export it that has the fabric checked.
 * @param {import("node:test").TestContext} t
 * @param {string} file
 */
async function study(t, file) {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.openExample(file);
  const exported = async () => {
    const { text } = await user.download("Export");
    await user.hears("No difference found");
    await assertSameFabric(example(file), text);
    return text;
  };
  return { page, user, exported, before: await user.stats() };
}

/** The needles that stitches are made on. @param {string} text @param {string} bed */
const needles = (text, bed) =>
  [...new Set(Array.from(text.matchAll(new RegExp(`^(?:knit|tuck) . ${bed}(\\d+)`, "gm")), (match) => Number(match[1])))].sort((a, b) => a - b);

test("pass optimization: two drags, and then a whole swatch at one click", async (t) => {
  const { page, user, exported } = await study(t, "purl-row.k");
  for (const [moved, beside] of [["xfer f.2", "xfer f.3"], ["xfer b.3", "xfer b.2"]]) {
    const from = await user.locate(moved);
    await user.drag(from, { x: from.x, y: (await user.locate(beside)).y });
    await user.hears("Drop here");
    await page.mouse.up();
  }
  await user.hears("6 → 4 passes");
  await exported();

  await user.openExample("rib.k");
  const before = await user.stats();
  await user.press("Optimize");
  await user.hears("Proved");
  const after = await user.stats();
  assert.ok(after.passes < before.passes / 4 && after.xfers < before.xfers / 4, JSON.stringify(after));
  await assertSameFabric(example("rib.k"), (await user.download("Export")).text);
});

test("half gauge: a needle's stitches are dragged aside, and then the sheet is regauged", async (t) => {
  const { page, user, exported, before } = await study(t, "sheet.k");
  const column = (await user.locate("tuck - f.6")).x - (await user.locate("tuck - f.4")).x;
  await user.select("tuck - f.6");
  await page.keyboard.press("n");
  const from = await user.locate("tuck - f.6");
  await user.drag(from, { x: from.x + column / 2, y: from.y });
  await page.mouse.up();
  await user.hears("Move 1 right");
  const moved = await exported();
  assert.deepEqual(needles(moved, "f"), [1, 2, 3, 4, 5, 7]);
  assert.doesNotMatch(moved, /xfer/);

  await user.press("Undo");
  await user.press("Rearrange");
  await user.press("Regauge");
  await user.hears("Regauge by 2");
  assert.deepEqual(await user.stats().then(({ passes, xfers }) => [passes, xfers]), [before.passes, 0]);
  assert.deepEqual(needles(await exported(), "f"), [2, 4, 6, 8, 10, 12]);
});

test("sheet stacking, refused when the carriers would link the sheets", async (t) => {
  const { page, user, exported } = await study(t, "two-sheets.k");
  const stack = async (/** @type {string} */ carrier) => {
    await user.press("Rearrange");
    await page.getByLabel("Carrier").selectOption({ label: carrier });
    await page.getByLabel("Needles to the right").fill("-6");
    await user.press("Move piece");
  };
  await stack("4");
  await user.hears("Proved");
  const text = await exported();
  assert.deepEqual([needles(text, "b"), (await user.stats()).xfers], [needles(text, "f"), 0]);

  await user.open(example("two-sheets.k").replace(/ 4$/gm, " 2"));
  await stack("2");
  await user.hears("would link the two yarns");
});

test("the pleated tube goes from one needle in four to one in three, with no spare transfer", async (t) => {
  const { page, user, exported, before } = await study(t, "pleated-tube.k");
  await user.press("Rearrange");
  await user.press("Remove spare transfers");
  await user.hears("same fabric");
  await user.press("Rearrange");
  await page.getByLabel("Factor").fill("3/4");
  await page.keyboard.press("Enter");
  await user.hears("Regauge by 3/4: same fabric");
  const back = needles(await exported(), "b");
  assert.equal(Number(back.at(-1)) - Number(back.at(-2)), 3);
  assert.ok((await user.stats()).xfers < before.xfers);
});
