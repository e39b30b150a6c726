// Takes a picture of the built site: node scripts/screenshot.js OUT.png [FILE to open] [WIDTHxHEIGHT]

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { SITE, VIEWPORT, launch, started, watch } from "../tests/browser/browser.js";
import { serve } from "../tests/browser/server.js";

const [path, ...rest] = process.argv.slice(2);
if (!path) throw new Error("usage: node scripts/screenshot.js OUT.png [FILE] [WIDTHxHEIGHT]");
const size = rest.find((word) => /^\d+x\d+$/.test(word));
const file = rest.find((word) => word !== size);
const [width, height] = size?.split("x").map(Number) ?? [VIEWPORT.width, VIEWPORT.height];

const browser = await launch();
const { url, stop } = await serve(SITE);
const context = await browser.newContext({ viewport: { width, height } });
const problems = watch(context, url);
try {
  const page = await context.newPage();
  await page.goto(url);
  await started(page);
  if (file) {
    const opened = [readFileSync(file, "utf8"), basename(file)];
    await page.evaluate(([text, name]) => Reflect.get(window, "reknit").open(text, name), opened);
  }
  await page.screenshot({ path });
} finally {
  for (const problem of problems) console.error(problem);
  await browser.close();
  await stop();
}
