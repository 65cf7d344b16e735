#!/usr/bin/env node
require("../dist/boot.js")
  .load("main")
  .start(["configure", ...process.argv.slice(2)]);
