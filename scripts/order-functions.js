// Rewrites a WebAssembly module with similar functions side by side: node scripts/order-functions.js FILE.wasm
//
// gzip looks back only 32 KB, and wasm-bindgen orders functions by size, which parts the ones that are alike.
// The functions get their ranks for names, and wasm-opt then moves them.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [CUSTOM_SECTION, CODE_SECTION, FUNCTION_NAMES] = [0, 10, 1];
/** Functions are alike if they share phrases of this many bytes. */
const PHRASE = 6;
/** A phrase that more functions have is near at hand in any order. */
const COMMON = 60;
/** How many of the latest bytes a candidate is compared with. */
const WINDOW = 24_000;
/** Keeps a tiny function from winning by one shared phrase. */
const HANDICAP = 20;

/**
 * Takes a number in LEB128, and gives what follows it.
 * @param {Buffer} bytes
 * @returns {[number, Buffer]}
 */
function readNumber(bytes) {
  const length = bytes.findIndex((byte) => byte < 128) + 1;
  return [bytes.subarray(0, length).reduceRight((sum, byte) => sum * 128 + (byte & 127), 0), bytes.subarray(length)];
}

/** @type {(value: number) => number[]} */
const number = (value) => (value < 128 ? [value] : [128 | (value & 127), ...number(value >> 7)]);

/** @param {Uint8Array} bytes */
const sized = (bytes) => Buffer.concat([Buffer.from(number(bytes.length)), bytes]);

/** @type {(id: number, contents: Uint8Array) => Buffer} */
const section = (id, contents) => Buffer.concat([Buffer.of(id), sized(contents)]);

/**
 * Splits a run of items, each of which has `tag` bytes and then its size.
 * @param {Buffer} bytes
 * @param {number} tag
 */
function* items(bytes, tag) {
  while (bytes.length) {
    const [size, rest] = readNumber(bytes.subarray(tag));
    yield { id: bytes.readUInt8(), contents: rest.subarray(0, size) };
    bytes = rest.subarray(size);
  }
}

/**
 * Always takes next the function that has the largest share of its phrases among the latest bytes.
 * @param {Buffer[]} bodies
 */
function ranks(bodies) {
  /** @typedef {{ rank: number, size: number, shared: number, phrases: Phrase[] }} Body */
  /** @typedef {{ owners: Body[], recent: number }} Phrase */
  /** @type {Map<number, Phrase>} */
  const phrases = new Map();
  const all = bodies.map((bytes) => {
    /** @type {Body} */
    const body = { rank: 0, size: bytes.length, shared: 0, phrases: [] };
    for (let at = 0; at + PHRASE <= bytes.length; at++) {
      const key = bytes.readUIntLE(at, PHRASE);
      const phrase = phrases.get(key) ?? { owners: [], recent: 0 };
      phrases.set(key, phrase);
      if (phrase.owners.at(-1) === body) continue;
      phrase.owners.push(body);
      body.phrases.push(phrase);
    }
    return body;
  });
  /** @type {(body: Body, change: 1 | -1) => number} */
  const count = (body, change) => {
    for (const phrase of body.phrases) {
      const wasRecent = phrase.recent > 0;
      phrase.recent += change;
      if (wasRecent === phrase.recent > 0 || phrase.owners.length >= COMMON) continue;
      for (const owner of phrase.owners) owner.shared += change;
    }
    return change * body.size;
  };
  /** @param {Body} body */
  const likeness = (body) => body.shared / (body.phrases.length + HANDICAP);
  const [waiting, latest] = [[...all], /** @type {Body[]} */ ([])];
  for (let rank = 0, size = 0; waiting.length; rank++) {
    const next = waiting.reduce((best, body) => (likeness(body) > likeness(best) ? body : best));
    waiting.splice(waiting.indexOf(next), 1);
    next.rank = rank;
    latest.push(next);
    size += count(next, 1);
    while (size > WINDOW && latest.length > 1) size += count(/** @type {Body} */ (latest.shift()), -1);
  }
  return all.map(({ rank }) => rank);
}

const [file] = process.argv.slice(2);
if (!file) throw new Error("usage: node scripts/order-functions.js FILE.wasm");
const module = readFileSync(file);
const sections = [...items(module.subarray(8), 1)].filter(({ id }) => id !== CUSTOM_SECTION);
const code = sections.find(({ id }) => id === CODE_SECTION);
if (!code) throw new Error(`${file} has no code`);
const bodies = [...items(readNumber(code.contents)[1], 0)].map(({ contents }) => contents);
const imports = WebAssembly.Module.imports(new WebAssembly.Module(module)).filter(({ kind }) => kind === "function");

const names = ranks(bodies).map((rank, index) =>
  Buffer.concat([Buffer.from(number(imports.length + index)), sized(Buffer.from(`f${1e6 + rank}`))]),
);
const nameList = section(FUNCTION_NAMES, Buffer.concat([Buffer.from(number(names.length)), ...names]));
sections.push({ id: CUSTOM_SECTION, contents: Buffer.concat([sized(Buffer.from("name")), nameList]) });
const named = Buffer.concat([module.subarray(0, 8), ...sections.map(({ id, contents }) => section(id, contents))]);

// Those that Rust turns on for wasm32.
const features = ["bulk-memory", "multivalue", "nontrapping-float-to-int", "reference-types", "sign-ext"];
const options = [...features.map((name) => `--enable-${name}`), "--reorder-functions-by-name"];
const ordered = `${file}.ordered`;
writeFileSync(ordered, named);
const own = fileURLToPath(new URL("../node_modules/binaryen/bin/wasm-opt", import.meta.url));
const { status } = spawnSync(existsSync(own) ? own : "wasm-opt", [...options, ordered, "-o", ordered], { stdio: "inherit" });
if (status === 0) {
  renameSync(ordered, file);
} else {
  rmSync(ordered);
  console.warn("Without a recent wasm-opt (`npm ci` installs one) the site works the same, and compresses 5% less.");
}
