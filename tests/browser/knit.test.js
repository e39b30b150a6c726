// The dialog that takes a person to the machine, and K-code coming back in.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openEditor } from "./harness.js";
import { HEADER, purls, userOf } from "./user.js";

const RIB = "Row rib: *k1, p1* until 0 remain\nPattern CO 12;\n** Work Row rib ** 6 times BO\n";

/** @param {string} kcode @param {number} carrier */
const rowsOf = (kcode, carrier) => kcode.split(`Kn-Kn ${carrier} `).length - 1;

/** @param {import("playwright-core").Page} page */
async function chooseKniterate(page) {
  await page.getByRole("dialog").getByRole("button", { name: "Kniterate", exact: true }).click();
}

test("a typed pattern goes to a K-code download with waste yarn, and that file opens again", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.press("Pattern");
  await page.getByLabel("Pattern text").press("ControlOrMeta+a");
  await page.keyboard.insertText(RIB);
  await user.sees("12 stitches by 6 rows");
  await user.press("Compile");
  await user.hears(/compiled/i);
  await user.press("Optimize");
  await user.hears(/Optimize/);
  const { stitches } = await user.stats();

  await user.press("Knit…");
  await user.sees("Nothing made with Reknit has yet been knitted on a machine");
  await chooseKniterate(page);
  await page.getByLabel("Rows", { exact: true }).fill("30");
  await page.getByLabel("Waste carrier").selectOption("5");
  await page.getByRole("row", { name: "Carrier 5 waste yarn" }).waitFor();
  await user.sees(/The piece is on needles 1\d\d to 1\d\d/);
  const { name, text } = await user.download("Download command.kc");
  assert.equal(name, "command.kc");
  assert.ok(rowsOf(text, 5) >= 30 && rowsOf(text, 5) < 70 && rowsOf(text, 6) === 0);
  await page.getByRole("dialog").getByText(`${text.match(/^(>>|<<)/gm)?.length} passes, about`).waitFor();

  await page.keyboard.press("Escape");
  await user.press("Open");
  await user.chooseFile("Choose a file", name, text.replaceAll("\n", "\r\n"));
  await user.hears(/opened command\.kc/i);
  assert.ok((await user.stats()).stitches >= stitches + 30 * 20);
  await user.press("Knit…");
  assert.equal(await page.getByLabel("Start with waste yarn").isChecked(), false);
  assert.equal(rowsOf((await user.download("Download command.kc")).text, 5), rowsOf(text, 5));
});

test("a program that breaks a limit gets no K-code, and Shima gets knitout", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(`${HEADER}in 3\ntuck + f1 3\nrack 6\nxfer f1 b-5\nout 3\n`);
  await user.press("Knit…");
  await chooseKniterate(page);
  await user.sees("No K-code is written");
  await page.getByRole("dialog").getByRole("link", { name: /Error, line 6/ }).waitFor();
  assert.ok(await user.button("Download command.kc").isDisabled());

  await page.getByRole("dialog").getByRole("button", { name: "Shima Seiki" }).click();
  await user.sees("knitout-to-dat.js");
  assert.match((await user.download("Download knitout")).text, /;;Machine: SWG091N2/);
});

test("a large program's file is made in the worker, and follows the latest choice", async (t) => {
  const { page } = await openEditor(t);
  const user = userOf(page);
  await user.open(purls(40, 40));
  await user.press("Knit…");
  await chooseKniterate(page);
  await page.getByLabel("Start with waste yarn").uncheck();
  await page.getByRole("dialog").getByRole("link", { name: /no waste section/ }).waitFor();
  const { text } = await user.download("Download command.kc");
  assert.deepEqual([rowsOf(text, 3), rowsOf(text, 6)], [40 * 40, 0]);
});
