// Opens, rewrites, pans and zooms each file in Chromium, on both axes, and draws its fabric: node benches/browser.js FILE.k...

import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { SITE, VIEWPORT, launch, started } from "../tests/browser/browser.js";
import { serve } from "../tests/browser/server.js";

const REWRITES = 21;
const FRAMES = 40;
/** Long enough for the worker's first survey and the autosave, so that they count toward memory. */
const SETTLE_MS_PER_MB = 2500;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/**
 * The ids of two transfers, from the middle on, that can be swapped.
 * @param {string} text
 */
async function findPair(text) {
  await window.reknit.open(text, "benchmark.k");
  const all = window.reknit.instructions();
  const middle = all.slice(all.length >> 1).slice(0, 20_000);
  for (const [index, { id, text }] of middle.entries()) {
    const next = middle[index + 1];
    if (!next || !text.startsWith("xfer")) continue;
    window.reknit.select([id, next.id]);
    if ((await window.reknit.apply("swap")).applied) return [id, next.id];
  }
  return [];
}

/**
 * Until it is drawn on that axis, which for the other than the default takes a second drawing.
 * @param {{ text: string, axis: "passes" | "instructions" }} how
 */
async function timeOpening({ text, axis }) {
  const start = performance.now();
  await window.reknit.open(text, "benchmark.k");
  window.reknit.rows(axis);
  return performance.now() - start;
}

/**
 * Swaps one pair back and forth. Each time runs until the result is drawn.
 * @param {{ pair: number[], count: number }} how
 */
async function timeRewrites({ pair, count }) {
  if (pair[0] === undefined) return [];
  window.reknit.select(pair);
  window.reknit.locate(pair[0]);
  const times = [];
  while (times.length < count) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    const { applied, reason } = await window.reknit.apply("swap");
    if (!applied) throw new Error(reason);
    times.push(performance.now() - start);
  }
  return times;
}

/**
 * Turns the wheel once a frame, back and forth, and gives the frames a second.
 * @param {{ frames: number, zoom: boolean }} how
 */
async function framesPerSecond({ frames, zoom }) {
  const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const at = { clientX: left + width / 2, clientY: top + height / 2, cancelable: true };
  const start = await new Promise(requestAnimationFrame);
  let end = start;
  for (let frame = 0; frame < frames; frame++) {
    const deltaY = (frame < frames / 2 ? 1 : -1) * (zoom ? 1 : 12);
    canvas.dispatchEvent(new WheelEvent("wheel", { ...at, deltaY, ctrlKey: zoom }));
    end = await new Promise(requestAnimationFrame);
  }
  return (1000 * frames) / (end - start);
}

/**
 * The most memory that a page's process has had, with its worker. Only Linux tells.
 * @param {import("playwright-core").Browser} browser
 */
async function peakMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const pages = processInfo.filter(({ type }) => type === "renderer");
  const statuses = await Promise.all(pages.map(({ id }) => readFile(`/proc/${id}/status`, "utf8").catch(() => "")));
  return Math.max(...statuses.map((status) => Number(status.match(/VmHWM:\s*(\d+)/)?.[1]) / 1024));
}

/**
 * From the click until the cloth has been painted. NaN if it has too many stitches to be drawn.
 * @param {import("playwright-core").Page} page
 */
async function timeFabric(page) {
  const start = performance.now();
  await page.getByRole("button", { name: "Fabric", exact: true }).click();
  await page.getByRole("application", { name: "Fabric", exact: true }).waitFor();
  const isDone = () => !document.querySelector(".fabric-notice")?.textContent?.startsWith("Laying out");
  await page.waitForFunction(isDone, null, { timeout: 120_000 });
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const taken = performance.now() - start;
  return (await page.locator(".fabric-notice").count()) ? NaN : taken;
}

/** @param {string} url */
async function visit(url) {
  const browser = await launch();
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.goto(url);
  await started(page);
  return { browser, page };
}

/**
 * @param {string} url
 * @param {string} file
 * @param {"passes" | "instructions"} axis
 */
async function measure(url, file, axis) {
  const text = await readFile(file, "utf8");
  // In a browser of its own, since the list of every instruction would count as the editor's memory.
  const scout = await visit(url);
  const pair = await scout.page.evaluate(findPair, text);
  await scout.browser.close();

  const { browser, page } = await visit(url);
  const open = await page.evaluate(timeOpening, { text, axis });
  const settle = () => page.waitForTimeout(1000 + (SETTLE_MS_PER_MB * text.length) / 1e6);
  await settle();

  await page.getByRole("button", { name: "Fit", exact: true }).click();
  const [pans, zooms] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  // From the whole program down to a few rows, about three times closer at each level.
  const rowCount = axis === "passes" ? (await page.evaluate(() => window.reknit.stats())).passes : text.length / 15;
  for (let closeness = 1; closeness < rowCount / 10; closeness *= 1.4 ** 3) {
    pans.push(await page.evaluate(framesPerSecond, { frames: FRAMES, zoom: false }));
    zooms.push(await page.evaluate(framesPerSecond, { frames: FRAMES, zoom: true }));
    await page.getByRole("button", { name: "Zoom in" }).click({ clickCount: 3 });
  }
  const rewrites = await page.evaluate(timeRewrites, { pair, count: REWRITES });
  await page.evaluate(() => window.reknit.apply("optimize"));
  await settle();
  const megabytes = await peakMegabytes(browser);
  const fabric = await timeFabric(page);
  await browser.close();
  return {
    "open, ms": Math.round(open),
    "rewrite, ms": Number(median(rewrites).toFixed(1)),
    "slowest pan, fps": Math.round(Math.min(...pans)),
    "slowest zoom, fps": Math.round(Math.min(...zooms)),
    "pan by level, fps": pans.map(Math.round).join(" "),
    "fabric, ms": Math.round(fabric),
    "peak, MB": Math.round(megabytes),
  };
}

const { url, stop } = await serve(SITE);
/** @type {Record<string, object>} */
const rows = {};
for (const file of process.argv.slice(2)) {
  for (const axis of /** @type {const} */ (["passes", "instructions"])) {
    rows[`${basename(file)}, by ${axis}`] = await measure(url, file, axis);
  }
}
await stop();
console.table(rows);
