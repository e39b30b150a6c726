// Lessons, the player, the mistake and the gallery, with real input.

import assert from "node:assert/strict";
import { test } from "node:test";
import { IS_FIREFOX, openEditor, prepare, started } from "./harness.js";
import { HEADER, userOf } from "./user.js";

/**
 * Follows a lesson's own link.
 * @param {import("node:test").TestContext} t
 * @param {string} name
 * @param {import("./harness.js").Options} [options]
 */
async function lesson(t, name, options) {
  const { page, url } = await prepare(t, options);
  await page.goto(`${url}#lesson=${name}`);
  await started(page);
  const user = userOf(page);
  await user.sees("Task 1 of");
  return { page, user };
}

test("the purl row is played with the mouse, survives a reload, and is handed in", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.press("All lessons");
  await page.getByRole("link", { name: "Swap, and the purl row" }).click();
  await user.sees("Passes: 9 · par 5");
  assert.match(page.url(), /#lesson=swap$/);

  await user.press("Optimize");
  await user.hears("Optimize is off");
  await user.select("xfer b.3", "xfer f.2");
  await user.press("Swap");
  await user.sees("Task 2 of 2");
  await user.sees("Saved in this browser");
  await page.reload();
  await started(page);
  await user.sees("Task 2 of 2");

  const drags = { "xfer f.2": "xfer f.3", "xfer f.1": "xfer f.3", "xfer b.3": "xfer b.1", "xfer b.2": "xfer b.1" };
  for (const [moved, beside] of Object.entries(drags)) {
    const from = await user.locate(moved);
    await user.drag(from, { x: from.x, y: (await user.locate(beside)).y });
    await page.mouse.up();
  }
  await user.sees("Lesson complete");
  const { name, text } = await user.download("Hand in");
  assert.deepEqual([name, JSON.parse(text).steps.length, (await user.stats()).passes], ["swap.reknit", 5, 5]);

  await user.press("Next lesson");
  await user.sees("A swap that is refused");
  await page.reload();
  await started(page);
  await user.sees("Task 1 of 4");
  await user.press("Lessons");
  await page.getByRole("link", { name: /purl row.*Done$/ }).waitFor();
});

test("a refused swap shows its mistake, and Show me finishes the lesson", async (t) => {
  const { page, user } = await lesson(t, "refused");
  await user.select("xfer f.3", "xfer f.2");
  await user.press("Swap");
  await user.select("miss", "xfer f.2");
  await user.press("Swap");
  const before = await user.texts();
  await user.press("See the mistake");
  await user.hears("Inside the rings");
  await user.sees("Task 4 of 4");
  assert.deepEqual(await user.texts(), before);
  await user.press("Show me");
  await user.sees("Lesson complete");
  await user.press("Lessons");
  await page.getByRole("link", { name: /refused.*Done with Show me/ }).waitFor();
});

test("a lesson and its player work by keyboard alone", { skip: IS_FIREFOX && "its driver cannot ask for reduced motion" }, async (t) => {
  const { page, user } = await lesson(t, "passes", { context: { reducedMotion: "reduce", colorScheme: "dark" } });
  const keys = async (/** @type {string[]} */ ...all) => {
    for (const key of all) await page.keyboard.press(key);
  };
  await keys("h");
  await user.sees("Click the number 2");
  await keys("Home", "PageUp", "PageUp", "p");
  await user.hears("the carriage must turn round");
  await keys("Shift+P");
  await user.sees("0 of 5 passes");
  await keys("Tab", "Tab", "Enter", "Enter", "Enter", "Enter");
  await user.sees("a pass does only one kind of work");
  await keys("Enter");
  await user.sees("Task 3 of 3");
  await keys("Escape");
  await page.getByRole("slider", { includeHidden: true }).waitFor({ state: "detached" });
  await keys("End", "ArrowDown", "ArrowDown", "ArrowDown");
  await user.sees("Lesson complete");
});

test("the race is won by the optimized program", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.openExample("colourwork.k");
  await user.press("Optimize");
  await user.hears("Proved");
  await user.press("See the passes");
  await page.getByRole("slider").fill(String((await user.stats()).passes));
  await page.locator(".track", { hasText: /After.*Finished/ }).waitFor();
  assert.match(await page.locator(".track").first().innerText(), /Before\s+\d+ of \d+ passes/);
});

test("a teacher's lesson is mended in the page, stays text, and needs no storage", async (t) => {
  const { page, url } = await prepare(t);
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("blocked", "SecurityError");
        },
      });
    }
  });
  await page.goto(url);
  await started(page);
  const user = userOf(page);
  const own = `Lesson: <b>Mine</b>\nTask: Click <img src=x>\nGoal: select tuck\nKnitout:\n${HEADER}in 3\ntuck + f1 3\n`;
  await user.press("Lessons");
  await user.chooseFile("Choose a lesson file", "mine.lesson", own.replace("select tuck", "select knit"));
  await user.hears("Line 3: the program has no instruction");
  await user.press("Mend the text");
  await page.getByRole("textbox").fill(own);
  await user.press("Start a new proof");
  await user.sees("Click <img src=x>");
  await user.select("tuck");
  await user.sees("Lesson complete");

  await page.evaluate(() => (location.hash = "#lesson=tangle"));
  await user.sees("Reading the tangle");
  for (const start of ["knit - f.1", "xfer", "miss + b.2"]) await user.select(start);
  await user.press("Lessons");
  await page.getByRole("link", { name: /tangle.*Done$/ }).waitFor();
});
