// One configure of a build folder at a time.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readOrNull, statOrNull } from "../../core/disk.ts";
import { errorCode } from "../../core/errors.ts";
import type { Log } from "../../core/log.ts";
import { STATE_FOLDER } from "../../core/saved.ts";

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return pid !== process.pid;
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function tryCreate(file: string): boolean {
  try {
    fs.writeFileSync(file, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

/** Runs `work` while holding the folder's lock. A lock whose owner has died is taken over. */
export async function withLock<T>(builddir: string, log: Log, work: () => Promise<T>): Promise<T> {
  const file = path.join(builddir, STATE_FOLDER, "lock");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  for (let told = false; !tryCreate(file); told = true) {
    const owner = Number(readOrNull(file)?.toString());
    // An empty lock is one that its owner is about to write, unless it has been so for long.
    const held = owner > 0 ? isAlive(owner) : Date.now() - (statOrNull(file)?.mtimeMs ?? 0) < 1000;
    if (held && !told) log.print(`Waiting for another configure of this folder (process ${owner})`);
    if (held) await sleep(50);
    else fs.rmSync(file, { force: true });
  }
  try {
    return await work();
  } finally {
    fs.rmSync(file, { force: true });
  }
}
