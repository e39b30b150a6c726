// Resizing panes and putting them away, and the page on a tablet and a phone.

import assert from "node:assert/strict";
import { test } from "node:test";
import { IS_FIREFOX, nextDownload } from "./browser.js";
import { openEditor, started } from "./harness.js";
import { assertSameFabric, example, userOf } from "./user.js";

/** @typedef {import("playwright-core").Page} Page */

const BY_TOUCH = { skip: IS_FIREFOX && "its driver has no touch" };

/** @param {import("node:test").TestContext} t @param {number} width @param {number} height */
const openByTouch = (t, width, height) =>
  openEditor(t, { context: { viewport: { width, height }, hasTouch: true, isMobile: true } });

/** @param {import("playwright-core").Locator} locator */
async function boxOf(locator) {
  const box = await locator.boundingBox();
  assert.ok(box, `${locator} is not in view`);
  return box;
}

/**
 * The controls that reach past the window. Only the rules' bar may scroll.
 * @param {Page} page @param {number} width
 */
const overflowing = (page, width) =>
  page.evaluate((width) => {
    const all = [...document.querySelectorAll("button:not(nav *), nav, .pane, aside, dialog[open], :popover-open")];
    const isOut = (/** @type {DOMRect} */ box) => box.left < 0 || box.right > width + 0.5;
    return all.filter((element) => isOut(element.getBoundingClientRect())).map((element) => element.outerHTML.slice(0, 120));
  }, width);

test("panes are resized and put away, and stay so", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const [panel, graph] = [page.getByRole("complementary"), page.locator(".views > .pane").first()];
  const moveDivider = async (/** @type {string} */ name, /** @type {number} */ x) => {
    const box = await boxOf(page.getByRole("separator", { name }));
    await user.drag({ x: box.x, y: box.y + 100 }, { x, y: box.y + 100 });
    await page.mouse.up();
  };
  const widths = async () => [Math.round((await boxOf(graph)).width / 10), Math.round((await boxOf(panel)).width / 10)];
  await moveDivider("Width of the panel", 1000);
  await moveDivider("Width of the views", 700);
  const chosen = await widths();
  assert.ok(Math.abs(chosen[0] - 70) <= 3 && chosen[1] === 44, `${chosen}`);
  await user.select("xfer f.2 b.2");
  await page.locator("#selected", { hasText: "xfer" }).waitFor();

  await page.reload();
  await started(page);
  assert.deepEqual(await widths(), chosen);
  await page.getByRole("separator", { name: "Width of the panel" }).press("ArrowRight");
  assert.equal((await widths())[1], 41);
  await user.press("Put away: Panel");
  await user.press("Put away: Yarn");

  await page.reload();
  await started(page);
  assert.ok((await boxOf(graph)).width > 1300 && !(await panel.isVisible()));
  await user.press("Fit");
  await user.press("Put away: Instructions");
  await page.getByRole("application", { name: "Fenced tangle" }).waitFor();
  await user.press("Bring back: Instructions");
  await page.keyboard.press("2");
  await user.sees("Newest first");
});

test("a tablet has everything in view, and a rule is applied by touch", BY_TOUCH, async (t) => {
  const { page } = await openByTouch(t, 820, 1180);
  const user = userOf(page);
  await user.open(example("purl-row.k"));
  await user.button("Machine").tap();
  await user.button("Kniterate").tap();
  assert.deepEqual(await overflowing(page, 820), []);
  const before = await user.texts();
  await user.button("Keep selecting").tap();
  for (const text of ["xfer b.3 f.3", "xfer f.2 b.2"]) {
    const { x, y } = await user.locate(text);
    await page.touchscreen.tap(x, y);
  }
  await user.button("Swap").tap();
  await user.hears("Proved");
  assert.notDeepEqual(await user.texts(), before);

  const [panel, divider] = [page.getByRole("complementary"), page.getByRole("separator", { name: "Height of the panel" })];
  const [{ height }, grip] = [await boxOf(panel), await boxOf(divider)];
  const screen = await page.context().newCDPSession(page);
  const finger = (/** @type {number} */ up) => [{ x: 410, y: grip.y + 8 - up }];
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: finger(0) });
  await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: finger(120) });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.waitForFunction((least) => (document.querySelector("aside")?.clientHeight ?? 0) > least, height + 100);
});

test("a phone opens, looks, optimizes and exports", BY_TOUCH, async (t) => {
  const { page } = await openByTouch(t, 390, 760);
  const user = userOf(page);
  const tap = async (/** @type {string} */ name) => {
    await user.button(name).tap();
    assert.deepEqual(await overflowing(page, 390), [], `after ${name}`);
  };
  await tap("Open");
  await user.chooseFile("Choose a file", "rib.k", example("rib.k"));
  await user.hears("Opened rib.k");
  for (const [tab, shown] of [["Yarn$", "Fenced tangle"], ["Panel", "Program text"], ["Instructions", "Instruction graph"]]) {
    await page.locator(".pane-tabs").getByRole("button", { name: new RegExp(tab) }).tap();
    const { width, height } = await boxOf(page.getByLabel(shown));
    assert.ok(width > 340 && height > 150, `${shown}: ${width} by ${height}`);
  }
  for (const name of ["Machine", "Shima", "Optimize"]) await tap(name);
  await user.hears(/Proved.*passes on Shima/);
  const [{ name, text }] = await Promise.all([nextDownload(page), tap("Export")]);
  assert.equal(name, "rib-shima.k");
  await assertSameFabric(example("rib.k"), text);
});
