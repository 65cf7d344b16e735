// Checks the import rule of docs/architecture.md: which top-level folder may import which.
const fs = require("node:fs");
const path = require("node:path");
const { preProcessFile } = require("typescript");

const MAY_IMPORT = { core: [], builtins: ["core"], platforms: ["core"], backends: ["core"] };

const root = process.argv[2] ?? path.join(__dirname, "..");
for (const [layer, allowed] of Object.entries(MAY_IMPORT)) {
  if (!fs.existsSync(path.join(root, layer))) continue;
  for (const name of fs.readdirSync(path.join(root, layer), { recursive: true })) {
    if (!name.endsWith(".ts")) continue;
    const file = path.join(root, layer, name);
    for (const { fileName } of preProcessFile(fs.readFileSync(file, "utf8"), true, true).importedFiles) {
      if (!fileName.startsWith(".")) continue;
      const [target] = path.relative(root, path.resolve(path.dirname(file), fileName)).split(path.sep);
      if (target === layer || allowed.includes(target)) continue;
      console.error(`${layer}/${name}: ${layer}/ may not import ${fileName}`);
      process.exitCode = 1;
    }
  }
}
