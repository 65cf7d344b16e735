import { writeFileSync } from "node:fs";

const [header, source] = process.argv.slice(2);
const squares: number[] = Array.from({ length: 10 }, (_, i) => i * i);

writeFileSync(header, `extern const int squares[${squares.length}];\n`);
writeFileSync(source, `const int squares[] = {${squares.join(", ")}};\n`);
