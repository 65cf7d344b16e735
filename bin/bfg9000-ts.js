#!/usr/bin/env node
require("../dist/boot.js").load("main").start(process.argv.slice(2));
