// Rerouting by hand, and edits and comparisons that are proved.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openEditor } from "./harness.js";
import { HEADER, assertSameFabric, userOf } from "./user.js";

const CABLE = "xfer f2 b2\nxfer f3 b3\nrack 1\nxfer b2 f3\nrack -1\nxfer b3 f2\n";
const OTHER_CABLE = "xfer f2 b2\nxfer f3 b3\nrack -1\nxfer b3 f2\nrack 1\nxfer b2 f3\n";
const LONG_WAY = "xfer f3 b3\nrack -1\nxfer b3 f2\nrack 0\nxfer f5 b5\nrack 1\nxfer b5 f6\n";
const SHORT_WAY = "xfer f3 b3\nxfer f5 b5\nrack -1\nxfer b3 f2\nrack 1\nxfer b5 f6\n";

/** Two courses, with these transfers between them. @param {string} transfers */
function around(transfers) {
  const needles = [1, 2, 3, 4, 5, 6];
  const first = needles.map((n) => `tuck + f${n} 3\n`).join("");
  const second = needles.toReversed().map((n) => `knit - f${n} 3\n`).join("");
  return `${HEADER}in 3\n${first}${transfers}rack 0\n${second}out 3\n`;
}

test("Reroute lists routes with their passes, and the one that is picked is proved", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(around(LONG_WAY));
  const before = (await user.stats()).passes;
  await user.select("xfer f.3 b.3");
  await user.press("Reroute");
  await user.sees("Saves 1 pass");
  await user.press("Route 1:");
  await user.hears("Proved");
  assert.equal((await user.stats()).passes, before - 1);
  await assertSameFabric(around(LONG_WAY), await user.knitout());
});

test("a route of one's own that crosses a cable the other way is refused, and drawn", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(around(CABLE));
  const before = await user.knitout();
  await user.select("xfer f.2 b.2", "xfer f.3 b.3", "xfer b.2 f.3", "xfer b.3 f.2");
  await page.keyboard.press("u");
  await page.getByLabel("Your route").fill(OTHER_CABLE);
  await user.press("Try my route");
  await user.hears("Refused");
  await user.press("See the mistake");
  await user.hears("the strands cross differently");
  assert.equal(await user.knitout(), before);
});

test("an edit of the text extends the proof, or shows where the fabric changes", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  const retype = async (/** @type {string} */ text) => {
    await user.press("Edit text");
    await page.getByRole("dialog").getByLabel("Program text").fill(text);
    await user.press("Start a new proof, or extend this one");
  };
  await user.open(around(LONG_WAY));
  await retype(around(SHORT_WAY));
  await user.hears(/Proved.*Edit text/);
  await retype(around(CABLE));
  await user.hears("Differs");
  await user.button("Close comparison").waitFor();
});

test("Compare proves another file, and takes its schedule", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(around(LONG_WAY));
  await user.press("Compare");
  await user.chooseFile("With another file", "short.k", around(SHORT_WAY));
  await user.hears("Proved");
  await user.press("Extend the proof to it");
  assert.ok((await user.knitout()).includes(SHORT_WAY));
});
