// npm runs this before it packs the tool. For `npm install --global GIT_URL` it has not installed the libraries by then.
const fs = require("node:fs");
const path = require("node:path");
const { root, setUp } = require("./setup.js");

/**
 * In that case npm also links its temporary clone to where the package belongs, unpacks through the link, and deletes
 * the clone, which leaves a command that leads nowhere. A folder in place of the link keeps the files.
 */
function unlinkTemporaryClone() {
  const { npm_config_global: global, npm_config_global_prefix: prefix } = process.env;
  if (global !== "true" || !prefix || !path.basename(root).startsWith("git-clone")) return;
  const place = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "bfg9000-ts");
  if (!fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (fs.realpathSync(place) !== fs.realpathSync(root)) return;
  fs.unlinkSync(place);
  fs.mkdirSync(place);
}

setUp();
unlinkTemporaryClone();
