// The chores around a Java or Scala compile, on a system without `rm` and `touch`.
import fs from "node:fs";

export function runJvmStep([chore, place]: string[]): void {
  if (chore === "stamp") return fs.writeFileSync(place, "");
  fs.rmSync(place, { recursive: true, force: true });
  fs.mkdirSync(place, { recursive: true });
}
