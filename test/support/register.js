// Lets tests require TypeScript.
const fs = require("node:fs");
const { transform } = require("sucrase");

require.extensions[".ts"] = (module, filePath) => {
  const options = { transforms: ["typescript", "imports"], disableESTransforms: true, filePath };
  module._compile(transform(fs.readFileSync(filePath, "utf8"), options).code, filePath);
};
