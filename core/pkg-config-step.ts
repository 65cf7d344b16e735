import type { StepBase } from "./steps.ts";

export interface PkgConfigStep extends StepBase {
  readonly kind: "pkg-config";
}
