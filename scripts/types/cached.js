// Generating the declarations takes seconds, so they are kept for as long as their sources stay the same.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { root } = require("../setup.js");

const SOURCES = ["builtins", "core", "scripts/types"];
const CACHE = path.join(root, "build", "declarations.json");

function sourcesHash() {
  const below = (folder) =>
    fs.readdirSync(path.join(root, folder), { recursive: true }).map((name) => path.join(folder, name));
  const hash = createHash("sha256").update(require("typescript/package.json").version);
  for (const name of [...SOURCES.flatMap(below), "src/matchers.ts"].filter((each) => /\.[jt]s$/.test(each)).sort()) {
    hash.update(`\0${name}\0`).update(fs.readFileSync(path.join(root, name)));
  }
  return hash.digest("hex");
}

function readCache() {
  try {
    return JSON.parse(fs.readFileSync(CACHE, "utf8"));
  } catch {
    return undefined;
  }
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** Writes the declarations, and the module that they describe, into `dist`. */
function writeDeclarations(dist) {
  const hash = sourcesHash();
  let cache = readCache();
  if (cache?.hash !== hash) {
    cache = { hash, files: require("./generate.js").generate() };
    write(CACHE, JSON.stringify(cache));
  }
  for (const [name, text] of Object.entries(cache.files)) write(path.join(dist, name), text);
}

module.exports = { writeDeclarations };
