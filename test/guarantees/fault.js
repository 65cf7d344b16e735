// Preloaded into the tool. At the change to the disk that FAULT_AT counts, it dies or finds the disk full.
const fs = require("node:fs");

const { FAULT, FAULT_AT, FAULT_IN } = process.env;
let count = 0;
let inside = false;

for (const name of ["writeFileSync", "renameSync", "unlinkSync", "rmSync", "utimesSync"]) {
  const real = fs[name];
  fs[name] = (file, ...rest) => {
    if (inside || (typeof file === "string" && !file.startsWith(FAULT_IN))) return real(file, ...rest);
    if (++count === Number(FAULT_AT) && FAULT === "kill") process.kill(process.pid, "SIGKILL");
    inside = true;
    try {
      if (count < Number(FAULT_AT) || /unlink|rm|utimes/.test(name)) return real(file, ...rest);
      if (name === "writeFileSync") real(file, rest[0].slice(0, 10), rest[1]);
      throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
    } finally {
      inside = false;
    }
  };
}
