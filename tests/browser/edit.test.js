// The built site as `reknit edit` serves it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, SITE, kept, openEditor } from "./harness.js";
import { userOf } from "./user.js";

const BINARY = process.env.REKNIT_BINARY ?? join(ROOT, "target/debug/reknit");
const SITE_ARGUMENTS = process.env.REKNIT_HOLDS_EDITOR ? [] : ["--site", SITE];

/** @param {number} needle */
const program = (needle) => `;!knitout-2\n;;Carriers: 1 2 3\nin 1\ntuck + f${needle} 1\nout 1\n`;

/**
 * @param {import("node:test").TestContext} t
 * @param {string} text the file to open
 * @param {string} port
 */
async function edit(t, text, port) {
  const child = spawn(BINARY, ["edit", "-", ...SITE_ARGUMENTS, "--port", port], { stdio: ["pipe", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const stop = () => (child.kill(), exited);
  t.after(stop);
  child.stdin.end(text);
  const [line] = await Promise.race([once(child.stdout, "data"), exited]);
  return { url: String(line).trim(), stop };
}

test("the page gets the file of the server that is running now, not one kept from before", async (t) => {
  const first = await edit(t, program(1), "0");
  const { page } = await openEditor(t, { url: first.url });
  const user = userOf(page);
  const opened = async () => (await user.hears("Opened input.k"), user.knitout());
  assert.match(await opened(), /tuck \+ f1 1/);
  await kept(page);

  await first.stop();
  const second = await edit(t, program(2), new URL(first.url).port);
  await page.goto(second.url);
  assert.match(await opened(), /tuck \+ f2 1/);
});
