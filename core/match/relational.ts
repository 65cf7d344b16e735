// Matchers that compare with one value.
import { isDeepStrictEqual } from "node:util";
import { diffText } from "./diff.ts";
import { type Actual, defineMatcher, demand, type Expected, isMatcher, type Matcher, show } from "./matcher.ts";

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** `===` for primitives, by content for the rest. A matcher inside `expected` matches its counterpart. */
export function equals(actual: unknown, expected: unknown, outer: readonly unknown[] = []): boolean {
  if (isMatcher(expected)) return expected(actual);
  if (typeof expected !== "object") return actual === expected;
  if (!isPlain(expected) || !isPlain(actual) || outer.includes(expected)) return isDeepStrictEqual(actual, expected);
  if (Array.isArray(actual) !== Array.isArray(expected)) return false;
  if (Array.isArray(actual) && actual.length !== expected.length) return false;
  const keys = Object.keys(expected);
  const within = [...outer, expected];
  return (
    keys.length === Object.keys(actual).length &&
    keys.every((key) => Object.hasOwn(actual, key) && equals(actual[key], expected[key], within))
  );
}

/**
 * Matches a value equal to `value`. Arrays and objects are compared by content, and may hold matchers.
 *
 * @example match.equal_to({ count: 3, mean: match.near_to(2.5) })
 */
export function equal_to(value: unknown): Matcher {
  return defineMatcher(
    () => show(value),
    (actual) => ({
      matched: equals(actual, value),
      detail: () =>
        typeof actual === "string" && typeof value === "string" && value !== "" && /\n/.test(actual + value)
          ? diffText(value, actual)
          : "",
    }),
  );
}

/** Returns `thing` if it is a matcher, and `equal_to(thing)` if not. */
export function ensure_matcher(thing: Expected): Matcher {
  return isMatcher(thing) ? thing : equal_to(thing);
}

/** Matches what `equal_to(value)` does not. */
export function not_equal_to(value: unknown): Matcher {
  return defineMatcher(
    () => `not ${show(value)}`,
    (actual) => !equals(actual, value),
  );
}

/** Something with an order. Only values of one kind compare: `"10"` is not greater than 9. */
export type Ordered = number | bigint | string | Date;

function orderOf(value: unknown): string | undefined {
  if (typeof value === "number" || typeof value === "bigint") return "number";
  return typeof value === "string" ? "string" : value instanceof Date ? "date" : undefined;
}

function demandOrdered(name: string, value: unknown): void {
  demand(name, "a number, a string or a date", value, orderOf(value) !== undefined && !Number.isNaN(value));
}

function comparison(name: string, sign: string, value: Ordered, holds: (actual: Actual) => boolean): Matcher {
  demandOrdered(name, value);
  return defineMatcher(
    () => `${sign} ${show(value)}`,
    (actual) => orderOf(actual) === orderOf(value) && holds(actual),
  );
}

/** Matches a value above `value`. */
export function greater(value: Ordered): Matcher {
  return comparison("greater", ">", value, (actual) => actual > value);
}

/** Matches `value`, or one above it. */
export function greater_equal(value: Ordered): Matcher {
  return comparison("greater_equal", ">=", value, (actual) => actual >= value);
}

/** Matches a value below `value`. */
export function less(value: Ordered): Matcher {
  return comparison("less", "<", value, (actual) => actual < value);
}

/** Matches `value`, or one below it. */
export function less_equal(value: Ordered): Matcher {
  return comparison("less_equal", "<=", value, (actual) => actual <= value);
}

/** Matches a value from `low` to `high`, both included. */
export function in_range(low: Ordered, high: Ordered): Matcher {
  demandOrdered("in_range", low);
  demand("in_range", `an upper end of at least ${show(low)}`, high, orderOf(high) === orderOf(low) && high >= low);
  return defineMatcher(
    () => `from ${show(low)} to ${show(high)}`,
    (actual) => orderOf(actual) === orderOf(low) && actual >= low && actual <= high,
  );
}

function nearness(name: string, value: number, margin: number, scale: (actual: number) => number): Matcher {
  demand(name, "a number", value, typeof value === "number" && !Number.isNaN(value));
  demand(name, "a tolerance of 0 or more", margin, typeof margin === "number" && margin >= 0);
  return defineMatcher(
    () => `~= ${show(value)} (${name === "near_to" ? "relative" : "absolute"} tolerance ${margin})`,
    (actual) =>
      actual === value ||
      (Number.isFinite(actual) && Number.isFinite(value) && Math.abs(actual - value) <= margin * scale(actual)),
  );
}

/** Matches a number that differs from `value` by at most `epsilon` times the larger of the two. For zero, use `near_to_abs`. */
export function near_to(value: number, epsilon: number = Number.EPSILON * 10): Matcher {
  return nearness("near_to", value, epsilon, (actual) => Math.max(Math.abs(actual), Math.abs(value)));
}

/** Matches a number that differs from `value` by at most `tolerance`. */
export function near_to_abs(value: number, tolerance: number): Matcher {
  return nearness("near_to_abs", value, tolerance, () => 1);
}

/** Matches `NaN`, which is equal to nothing. */
export function nan(): Matcher {
  return defineMatcher(() => "NaN", Number.isNaN);
}

/** Matches `Infinity`. */
export function positive_infinity(): Matcher {
  return equal_to(Infinity);
}

/** Matches `-Infinity`. */
export function negative_infinity(): Matcher {
  return equal_to(-Infinity);
}

/** Matches `true`, and nothing else that is truthy. */
export function is_true(): Matcher {
  return equal_to(true);
}

/** Matches `false`, and nothing else that is falsy. */
export function is_false(): Matcher {
  return equal_to(false);
}

/** Matches `null`, but not `undefined`. */
export function is_null(): Matcher {
  return equal_to(null);
}
