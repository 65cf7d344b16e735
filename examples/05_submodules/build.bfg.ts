// A submodule's paths are relative to its own folder, and `submodule` returns what it exports.
import { program } from "./helpers.ts";

const { shapes } = submodule<typeof import("./lib/build.bfg.ts")>("lib");

test(program("area", [shapes]));
