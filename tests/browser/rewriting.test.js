// Rewriting with the mouse, the keyboard and fingers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { IS_FIREFOX, openEditor } from "./harness.js";
import { assertSameFabric, example, purls, userOf } from "./user.js";

test("five Swaps take a two-purl row from 5 passes to 3, and the result downloads", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const castOn = 1;
  assert.equal((await user.stats()).passes, castOn + 5);
  const swaps = [
    ["xfer b.3", "xfer f.2"],
    ["xfer b.3", "knit - b.2"],
    ["xfer b.3", "xfer b.2"],
    ["knit - b.3", "xfer f.2"],
    ["xfer f.3", "xfer f.2"],
  ];
  for (const pair of swaps) {
    await user.select(...pair);
    await page.locator(".rule.lit", { hasText: "Swap" }).click();
    await user.hears("Proved");
  }
  assert.equal((await user.stats()).passes, castOn + 3);
  const { name, text } = await user.download("Export");
  assert.equal(name, "purl-row.k");
  assert.match(text, /xfer f2 b2\n(;.*\n)?xfer f3 b3\nknit - b3 3\nknit - b2 3\nxfer b2 f2\nxfer b3 f3\n/);
  await user.hears("No difference found");
  await assertSameFabric(example("purl-row.k"), text);

  await user.press("Steps");
  await page.getByRole("link", { name: /Open purl-row/ }).press("Enter");
  await page.locator(".step.current", { hasText: "Open purl-row" }).waitFor();
  await user.focusIsOn(".step.current");
  assert.equal((await user.stats()).passes, castOn + 5);
  await user.press("Redo");
  await user.hears("Redone: Swap");
});

test("the swap of Fig. 13(b) to (c) is refused, with the reason", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.openExample("crossing.k");
  const before = await user.texts();
  await user.select("miss + f.1 2", "xfer f.1");
  await user.press("Swap");
  await user.hears(/Carrier 2 crosses needle 1 here; after the transfer it would pass in front of/);
  assert.equal(await page.locator(".line.refused").count(), 2);
  assert.deepEqual(await user.texts(), before);
});

test("each fixed name belongs to one button, and the calls answer", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  assert.equal((await page.evaluate(() => window.reknit.apply("optimize"))).applied, true);
  await user.press("Steps");
  const rules = ["Swap", "Merge", "Squish", "Slide", "Conjugate left", "Conjugate right"];
  for (const name of [...rules, "Optimize", "Undo", "Redo", "Export"]) {
    assert.equal(await page.getByRole("button", { name }).count(), 1, name);
    assert.equal(await user.button(name).count(), 1, name);
  }
  const [moved, refused] = await page.evaluate(async () => {
    const { reknit } = window;
    reknit.select(reknit.instructions().filter(({ text }) => text.startsWith("knit - b.3")).map(({ id }) => id));
    return [await reknit.apply("conjugate-right"), await reknit.apply("slide")];
  });
  assert.deepEqual([moved.applied, refused.applied], [true, false]);
  assert.match(refused.reason ?? "", /tuck/);
  assert.match((await page.evaluate(() => window.reknit.apply("purl").then(({ reason }) => reason))) ?? "", /The rules are/);
  await user.open(example("sheet.k"));
  assert.ok((await user.texts()).some((text) => text.startsWith("miss")), "implied misses are listed");
});

test("a drag names its blocker in both views, and Escape cancels it", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const before = await user.texts();
  const from = await user.locate("xfer f.2");
  await user.drag(from, { x: from.x, y: (await user.locate("in ")).y });
  await user.hears("Drop here");
  assert.equal(await page.locator(".callout", { hasText: "f2" }).count(), 2);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  assert.deepEqual(await user.texts(), before);
});

test("a box selects, and hover and selection reach the text and the machine state", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const [low, high] = [await user.locate("xfer b.3"), await user.locate("xfer f.2")];
  await page.mouse.move(low.x, low.y);
  await page.locator(".line.hovered", { hasText: "xfer b3 f3" }).waitFor();
  await page.keyboard.down("Shift");
  await user.drag({ x: low.x + 80, y: low.y }, high);
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await user.sees("2 instructions selected");
  assert.deepEqual(await page.locator(".line.selected").allInnerTexts(), ["xfer b3 f3", "xfer f2 b2"]);
  await user.press("Formal");
  await page.locator(".line", { hasText: "knit - b.2" }).click();
  await user.sees("Carrier 3 between 1 and 2, yarn from b2");
});

test("the wheel zooms at the pointer, and Fit goes back", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const gap = async () => (await user.locate("knit - b.3")).y - (await user.locate("xfer b.3")).y;
  const [at, before] = [await user.locate("knit - b.3"), await gap()];
  await page.mouse.move(at.x, at.y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const now = await user.locate("knit - b.3");
  assert.ok(Math.hypot(now.x - at.x, now.y - at.y) < 1 && (await gap()) > 1.3 * before);
  await user.press("Fit");
  assert.ok((await gap()) <= before + 0.01);
});

test("fingers select and pinch, on a dense screen", { skip: IS_FIREFOX && "its driver has no touch" }, async (t) => {
  const { page, context } = await openEditor(t, { context: { hasTouch: true, deviceScaleFactor: 2 } });
  const user = userOf(page);
  const { x, y } = await user.locate("knit - b.3");
  await page.touchscreen.tap(x, y);
  await user.sees("After 6: knit - b3 3");
  const before = y - (await user.locate("xfer b.3")).y;
  const screen = await context.newCDPSession(page);
  const fingers = (/** @type {number} */ apart) => [{ id: 0, x, y: y - apart }, { id: 1, x, y: y + apart }];
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
  await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(60) });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  const after = (await user.locate("knit - b.3")).y - (await user.locate("xfer b.3")).y;
  assert.ok(Math.abs(after / before - 1.5) < 0.05, `${before} to ${after}`);
  const density = await page.locator("canvas").first().evaluate((canvas) => Number(canvas.getAttribute("width")) / canvas.clientWidth);
  assert.ok(Math.abs(density - 2) < 0.01);
});

test("the purl row can be done from the keyboard alone", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const keys = async (/** @type {string} */ list) => {
    for (const key of list.split(" ")) await page.keyboard.press(key);
  };
  await keys("g");
  await page.getByLabel("Line of the text").waitFor();
  await keys("1 1 Enter");
  await page.locator("dialog").waitFor({ state: "hidden" });
  await keys("Shift+ArrowUp s");
  await user.hears("Swap: same fabric");
  await keys("Escape End ArrowDown ArrowDown ArrowDown Alt+ArrowUp Home PageUp PageUp PageUp PageUp Alt+ArrowDown");
  await user.hears("→ 4 passes");
  await keys("Control+z");
  await user.hears("Undone: Move earlier");
  await keys("?");
  await user.sees("Move as far as it goes");
  await keys("Escape");
  await page.locator("dialog").waitFor({ state: "hidden" });
});

test("the layout holds at 1024 by 700", async (t) => {
  const { page } = await openEditor(t, { context: { viewport: { width: 1024, height: 700 }, colorScheme: "dark" } });
  await userOf(page).open(example("rib.k"), `${"a very long name ".repeat(9)}.k`);
  const outside = await page.evaluate(() =>
    [...document.querySelectorAll("button, canvas, footer")]
      .filter((element) => element.getBoundingClientRect().right > innerWidth || element.getBoundingClientRect().bottom > innerHeight)
      .map((element) => element.outerHTML),
  );
  assert.deepEqual(outside, []);
});

test("a long text scrolls with few lines in the page, and follows the selection", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(purls(30, 20));
  await page.locator(".line", { hasText: "in 3" }).hover();
  await page.mouse.wheel(0, 1_000_000);
  await page.locator(".line", { hasText: "out 3" }).waitFor();
  assert.ok((await page.locator(".line").count()) < 50);
  await user.press("Select");
  await page.getByLabel("Line of the text").fill("900");
  await user.press("Go to line");
  await page.locator('.line.selected[data-line="900"]').waitFor();
});

test("both views ease to a rewrite, which is made at once", async (t) => {
  const { page } = await openEditor(t);
  const before = await userOf(page).knitout();
  const pictures = () =>
    page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return [...document.querySelectorAll("canvas")].slice(0, 2).map((canvas) => canvas.toDataURL());
    });
  const seen = [await pictures()];
  const stopClock = (/** @type {number} */ time) => page.evaluate((time) => void (Date.now = () => time), time);
  await stopClock(0);
  await page.evaluate(() => window.reknit.apply("optimize"));
  assert.notEqual(await userOf(page).knitout(), before);
  for (const time of [60, 1000]) {
    await stopClock(time);
    seen.push(await pictures());
  }
  assert.deepEqual([0, 1].map((view) => new Set(seen.map((both) => both[view])).size), [3, 3]);
});
