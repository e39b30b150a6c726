// What a user does in the editor, with real input, and the programs that the tests do it to.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, nextDownload } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

export const HEADER = ";!knitout-2\n;;Carriers: 1 2 3 4 5 6 7 8 9 10\n";
export const SHARED = join(ROOT, "../shared");

/** @param {string} file */
export const example = (file) => readFileSync(join(ROOT, "assets/examples", file), "utf8");

/**
 * Purls that each go to the back bed and come home.
 * @param {number} width
 * @param {number} rows
 */
export function purls(width, rows) {
  const needles = Array.from({ length: width }, (_, index) => index + 1);
  const row = (/** @type {number} */ index) =>
    (index % 2 ? needles : needles.toReversed())
      .map((n) => `xfer f${n} b${n}\nknit ${"-+"[index % 2]} b${n} 3\nxfer b${n} f${n}\n`)
      .join("");
  const castOn = needles.map((n) => `tuck + f${n} 3\n`).join("");
  return `${HEADER}in 3\n${castOn}${Array.from({ length: rows }, (_, index) => row(index)).join("")}out 3\n`;
}

/**
 * Has the referee, where there is one, say that two programs make the same fabric.
 * @param {string} before
 * @param {string} after
 */
export async function assertSameFabric(before, after) {
  const path = join(SHARED, "tools/referee.mjs");
  if (!existsSync(path)) return;
  const { compare, parse } = await import(pathToFileURL(path).href);
  assert.equal(compare(parse(before), parse(after)) ?? "same", "same");
}

/** @param {Page} page */
export function userOf(page) {
  page.setDefaultTimeout(15_000);
  const user = {
    /** @param {string} text @param {string} [name] */
    open: (text, name = "test.k") => page.evaluate(([t, n]) => window.reknit.open(t, n), [text, name]),
    texts: () => page.evaluate(() => window.reknit.instructions().map(({ text }) => text)),
    stats: () => page.evaluate(() => window.reknit.stats()),
    knitout: () => page.evaluate(() => window.reknit.knitout()),
    /** @param {string} name how its name starts */
    button: (name) => page.getByRole("button", { name: new RegExp(`^${name}`) }),
    /** @param {string} name */
    press: (name) => user.button(name).click(),

    /** Waits for the verdict to say so. @param {RegExp | string} words */
    hears: (words) => page.locator("#verdict", { hasText: words }).waitFor(),
    /** Waits for these words to be in view. @param {RegExp | string} words */
    sees: (words) => page.getByText(words).first().waitFor(),

    /** Unlike `:focus`, this holds in a window that is not the active one. @param {string} selector */
    focusIsOn: (selector) => page.waitForFunction((selector) => document.activeElement?.matches(selector), selector),

    /** The centre of the first instruction whose text starts so. @param {string} start */
    locate: (start) =>
      page.evaluate((start) => {
        const found = window.reknit.instructions().find(({ text }) => text.startsWith(start));
        if (!found) throw new Error(`no ${start}`);
        return window.reknit.locate(found.id);
      }, start),

    /** Clicks the first, and shift-clicks the others. @param {string[]} starts */
    async select(...starts) {
      for (const start of starts) {
        const { x, y } = await user.locate(start);
        await page.mouse.click(x, y);
        await page.keyboard.down("Shift");
      }
      await page.keyboard.up("Shift");
    },

    /** Leaves the button down. @param {{x: number, y: number}} from @param {{x: number, y: number}} to */
    async drag(from, to) {
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(to.x, to.y, { steps: 3 });
    },

    /** @param {string} name */
    async openExample(name) {
      await user.press("Open");
      await page.getByRole("link", { name }).click();
    },

    /** @param {string} button */
    async download(button) {
      const [download] = await Promise.all([nextDownload(page), user.press(button)]);
      return download;
    },

    /** @param {string} button @param {string} name @param {string | Buffer} contents */
    async chooseFile(button, name, contents) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), user.press(button)]);
      await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
    },
  };
  return user;
}
