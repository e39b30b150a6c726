// Scheduling real-sized files by hand, with a row for each pass and real input.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openEditor } from "./harness.js";
import { HEADER, SHARED, assertSameFabric, userOf } from "./user.js";

/** @param {number} width @param {(needle: number) => string} lines */
const rightward = (width, lines) => Array.from({ length: width }, (_, index) => lines(index + 1)).join("");
/** @param {number} width @param {(needle: number) => string} lines */
const leftward = (width, lines) => rightward(width, (n) => lines(width + 1 - n));

/** @param {number} width @param {string} rows */
const piece = (width, rows) => `${HEADER}in 3\n${leftward(width, (n) => `tuck - f${n} 3\n`)}${rows}out 3\n`;

/** Garter in which every purl goes to the back bed and returns by itself. */
const GARTER = piece(
  44,
  (
    rightward(44, (n) => `knit + f${n} 3\n`) + leftward(44, (n) => `xfer f${n} b${n}\nknit - b${n} 3\nxfer b${n} f${n}\n`)
  ).repeat(8),
);

/** Eyelets whose two decreases are made one after the other, each with its own passes at racking 0. */
const LACE = piece(
  44,
  (
    rightward(44, (n) => `knit + f${n} 3\n`) +
    "xfer f10 b10\nxfer f11 b11\nrack 1\nxfer b10 f11\nrack 0\nxfer b11 f11\nxfer f20 b20\nxfer f19 b19\n" +
    "rack -1\nxfer b20 f19\nrack 0\nxfer b19 f19\n" +
    leftward(44, (n) => `knit - f${n} 3\n`)
  ).repeat(12),
);

/** @param {string} name */
function corpusFile(name) {
  const path = join(SHARED, "corpus", name);
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/**
 * Opens a program, and gives the gestures of a walk through it.
 * @param {import("node:test").TestContext} t
 * @param {string} text
 */
async function walkThrough(t, text) {
  const { page } = await openEditor(t);
  const user = userOf(page);
  page.setDefaultTimeout(60_000);
  await user.open(text);
  return {
    page,
    user,
    /** Drags an instruction straight onto the row of another. @param {string} dragged @param {string} other */
    async dragOnto(dragged, other) {
      await user.locate(other);
      const from = await user.locate(dragged);
      const { y } = await user.locate(other);
      assert.deepEqual(await user.locate(dragged), from, "both are in view");
      await user.drag(from, { x: from.x, y });
      await page.mouse.up();
      await user.hears("Drag in time: same fabric");
    },
    async repeat() {
      await user.press("Repeat");
      await user.hears(/Repeat: same fabric.* places? took it/);
    },
    /** @param {number} most */
    async exportsWithin(most) {
      const { passes } = await user.stats();
      assert.ok(passes <= most, `${passes} passes`);
      await assertSameFabric(text, (await user.download("Export")).text);
    },
  };
}

for (const [name, text, last, most] of /** @type {const} */ ([
  ["garter", GARTER, 44, 1 + 4 * 8],
  ["novice-enlarged.k", corpusFile("paper/novice-enlarged.k"), 30, 250],
])) {
  test(`two drags and two repeats gather the purls of ${name}`, { skip: !text }, async (t) => {
    const walk = await walkThrough(t, text ?? "");
    await walk.dragOnto(`xfer f.${last - 1} `, `xfer f.${last} `);
    await walk.repeat();
    await walk.dragOnto(`xfer b.${last} `, `xfer b.${last - 1} `);
    const before = (await walk.user.stats()).passes;
    await walk.repeat();
    await walk.user.press("Undo");
    assert.equal((await walk.user.stats()).passes, before);
    await walk.user.press("Redo");
    await walk.exportsWithin(most);
  });
}

for (const [name, text, most] of /** @type {const} */ ([
  ["eyelets", LACE, 1 + 6 * 12],
  ["Lily.k", corpusFile("swatches/Lily.k"), 290],
])) {
  test(`savings, made and repeated, schedule the lace of ${name}`, { skip: !text }, async (t) => {
    const walk = await walkThrough(t, text ?? "");
    for (let gestures = 3; (await walk.user.stats()).passes > most; gestures += 3) {
      assert.ok(gestures <= 25);
      await walk.user.press("Find a saving");
      await walk.user.hears(/Pass \d+ can go: .* That saves \d/);
      await walk.user.press("Make it");
      await walk.user.hears(/Save pass \d+: same fabric/);
      await walk.user.press("Repeat");
      await walk.user.hears(/took it/);
    }
    await walk.exportsWithin(most);
  });
}

test("a long file opens with 25 passes and 40 needles to click, on an axis that a script can change", async (t) => {
  const { page, user } = await walkThrough(t, LACE);
  assert.equal(await user.button("By pass").getAttribute("aria-pressed"), "true");
  const passes = await page.evaluate(() => window.reknit.passes().map(({ ids }) => ids));
  assert.equal(passes.length, (await user.stats()).passes);
  const [course = [], top = []] = [passes[1], passes[24]];
  const ids = [...course.slice(0, 40), ...top.slice(0, 1), ...course.slice(0, 1)];
  const places = await page.evaluate((ids) => ids.map((id) => window.reknit.locate(id)), ids);
  const [first, second] = places;
  assert.deepEqual(places.at(-1), first, "the view has not moved");
  assert.ok(first && second && second.x - first.x >= 10 && second.y === first.y);
  for (const index of [0, 39, 40]) {
    await page.mouse.click(places[index]?.x ?? 0, places[index]?.y ?? 0);
    assert.deepEqual(await page.evaluate(() => window.reknit.selection()), [ids[index]]);
  }

  await page.evaluate(() => window.reknit.rows("instructions"));
  assert.deepEqual(await page.evaluate(() => window.reknit.selection()), [ids[40]]);
  const [lower, upper] = await page.evaluate((ids) => ids.map((id) => window.reknit.locate(id)), course.slice(0, 2));
  assert.ok(lower && upper && upper.y < lower.y);
  await assert.rejects(page.evaluate(() => window.reknit.rows(/** @type {"passes"} */ ("courses"))), /rows takes/);
  assert.match((await page.evaluate(() => window.reknit.apply("repeat"))).reason ?? "", /no move to repeat/);
});

test("the pictures are saved on the axis in view, and have a key", async (t) => {
  const { user } = await walkThrough(t, LACE);
  await user.press("Save");
  assert.match((await user.download("Graph")).text, />rack why</);
  await user.press("By instruction");
  await user.press("Save");
  assert.doesNotMatch((await user.download("Graph")).text, />rack why</);
  await user.press("Key");
  await user.sees("Transfer to the front; to the back");
});
