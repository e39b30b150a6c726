// The Fabric view, and its links to the other views.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openEditor } from "./harness.js";
import { purls, userOf } from "./user.js";

/** @param {import("playwright-core").Page} page */
async function showFabric(page) {
  await userOf(page).press("Fabric");
  const canvas = page.getByRole("application", { name: "Fabric", exact: true });
  await canvas.waitFor();
  await page.locator(".fabric-notice").waitFor({ state: "detached" });
  return canvas;
}

test("a click on a stitch selects its instructions, and a selection rings its stitch", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(purls(5, 4));
  await (await showFabric(page)).click();
  await user.sees(/^After \d+: knit . b3/);
  const ring = page.locator(".rings .selected");
  const middle = await ring.getAttribute("cx");
  await user.select("knit - b.5");
  await page.locator(`.rings .selected:not([cx="${middle}"])`).waitFor();
  assert.ok(Number(await ring.getAttribute("cx")) > Number(middle));
});

test("the picture of a large piece is the same after Optimize, and another on the reverse", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const picture = async () => (await user.download("SVG")).text;
  await user.open(purls(40, 40));
  await showFabric(page);
  const front = await picture();
  await user.press("Optimize");
  await user.hears("Proved");
  assert.equal(await picture(), front);
  await user.press("Turn over");
  assert.notEqual(await picture(), front);
});

test("Compare rings the stitch where two fabrics part", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(purls(5, 4));
  await showFabric(page);
  await user.press("Compare");
  await user.chooseFile("With another file", "other.k", purls(5, 4).replace("knit + b3", "tuck + b3"));
  await user.hears("Differs");
  await page.getByRole("application", { name: "The other fabric" }).waitFor();
  await page.locator(".rings .marked").nth(1).waitFor();
});
