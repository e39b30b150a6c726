// Cargo's runner for the tests that are compiled to WebAssembly: node wasm-runner.js TESTS.wasm [FILTER]
// wasm-bindgen-test-runner serves them, and the browser of the other tests runs them, so no WebDriver is needed.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { VIEWPORT, launch } from "./browser.js";

const PATIENCE = 300_000;

const env = { ...process.env, NO_HEADLESS: "1", WASM_BINDGEN_TEST_ADDRESS: "127.0.0.1:0" };
const server = spawn("wasm-bindgen-test-runner", process.argv.slice(2), { env, stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => server.kill());

async function address() {
  for await (const line of createInterface(server.stdout)) {
    const [url] = line.match(/http:\/\/127\.0\.0\.1:\d+/) ?? [];
    if (url) return url;
    console.log(line);
  }
  throw new Error("wasm-bindgen-test-runner served no tests");
}

const url = await address();
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: VIEWPORT });
  page.on("pageerror", (error) => console.error(error));
  await page.goto(url);
  const output = page.locator("#output");
  await output.filter({ hasText: "test result:" }).waitFor({ timeout: PATIENCE }).catch(console.error);
  const report = (await output.textContent()) ?? "";
  console.log(report);
  process.exitCode = report.includes("test result: ok") ? 0 : 1;
} finally {
  await browser.close();
  server.kill();
}
