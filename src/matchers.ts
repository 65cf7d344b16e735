// The entry of "bfg9000-ts/matchers", for tests and drivers written in TypeScript.
import { type Expected, mismatch } from "../core/match/matcher.ts";
import { ensure_matcher } from "../core/match/relational.ts";

export * from "../core/match/index.ts";
export * as match from "../core/match/index.ts";
export type { Matcher, Verdict } from "../core/match/matcher.ts";

/** What `expect` throws. Its message says what was expected and what came. */
export class ExpectationError extends Error {
  override readonly name = "ExpectationError";
}

/**
 * Throws an `ExpectationError` unless `value` matches. `label` becomes the first line of its message.
 *
 * @example expect(spawnSync(program), exited(0), program);
 */
export function expect(value: unknown, matcher: Expected, label?: string): void {
  const message = mismatch(ensure_matcher(matcher), value);
  if (message === undefined) return;
  const error = new ExpectationError(`${label ?? "the value does not match"}\n${message}`);
  Error.captureStackTrace(error, expect);
  throw error;
}
