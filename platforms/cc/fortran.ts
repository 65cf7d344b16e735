export { lowerCompile as lowerFortran } from "./compile.ts";
