// V8 is tuned for programs that run for minutes. A configure runs for seconds at most.

/** Inlining makes optimised code arrive too late to be used. The young generation stays at the size that it has. */
const FLAGS = "--no-turbo-inlining --semi-space-growth-factor=1";

/** Those of Node 20 and 22. Node 24 gains nothing from them, and V8 complains of a flag that it has dropped. */
const FLAGS_BY_VERSION: Readonly<Record<string, string>> = {
  11: `${FLAGS} --interrupt-budget=270000`,
  12: FLAGS,
};

/**
 * Enlarges the young generation, to 4 MB under Node 20. A smaller one copies the graph more often, and each page of a
 * larger one costs a page fault. No flag resizes it once Node runs, so this allocates 1.5 MB that survive a collection,
 * which makes V8 grow it.
 */
function growYoungGeneration(v8: typeof import("node:v8")): void {
  v8.setFlagsFromString("--semi-space-growth-factor=4");
  Array.from({ length: 24 }, () => Array(8192));
}

/** Call it before loading any piece of the bundle, since compiled code is valid for one set of flags. */
export function tuneEngine(): void {
  // Left to end by itself, Node would first free the heap. A script's own listener may still have work to start.
  process.once("beforeExit", () => process.listenerCount("beforeExit") === 0 && process.exit());
  const flags = FLAGS_BY_VERSION[parseInt(process.versions.v8)];
  if (!flags) return;
  // Node's own modules come compiled for the default flags, so those that a configure needs are loaded first.
  for (const name of ["child_process", "module", "os", "timers/promises", "tty"]) require(`node:${name}`);
  const v8 = require("node:v8") as typeof import("node:v8");
  growYoungGeneration(v8);
  v8.setFlagsFromString(flags);
}
