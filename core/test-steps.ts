import type { BuildFile } from "./files.ts";
import type { StepBase } from "./steps.ts";
import type { UserCommand, Word } from "./words.ts";

/** A test, or a driver that is handed other tests to run. Its inputs are the files in its command. */
export interface TestStep extends StepBase {
  readonly kind: "test";
  /** With its runner or emulator in front, unless a driver takes it as it is. */
  readonly command: UserCommand;
  /** The file that the script named first, before any runner was put in front. */
  readonly program?: BuildFile;
  readonly environment: Readonly<Record<string, Word>>;
  readonly parent?: TestStep;
  /** Set on a driver. */
  readonly driver?: { readonly wrapChildren: boolean; readonly children: TestStep[] };
}
