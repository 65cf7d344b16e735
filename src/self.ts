// The running tool.
import path from "node:path";
import { version } from "../package.json";

export const TOOL_VERSION: string = version;

/** The folder of the package. This file is one level below it, in the source and in the bundle alike. */
export const TOOL_FOLDER: string = path.join(__dirname, "..");

export const TOOL_COMMAND: readonly string[] = [process.execPath, path.join(TOOL_FOLDER, "bin", "bfg9000-ts.js")];

/** A change to this file means that the tool was upgraded. */
export const TOOL_BUNDLE: string = path.join(TOOL_FOLDER, "dist", "main.js");
