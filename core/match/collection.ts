// Matchers of arrays, sets, and anything else that can be iterated.
import { synchronous } from "./combine.ts";
import { type Actual, defineMatcher, demand, type Expected, type Matcher, show, type Verdict } from "./matcher.ts";
import { ensure_matcher, equals } from "./relational.ts";

function isIterable(value: Actual): value is Iterable<unknown> {
  return typeof value?.[Symbol.iterator] === "function";
}

function ofItems(desc: () => string, test: (items: Actual[]) => boolean | Verdict, parts?: Matcher[]): Matcher {
  return defineMatcher(desc, (actual) => isIterable(actual) && test([...actual]), parts);
}

function unmatched(detail: () => string): Verdict {
  return { matched: false, detail };
}

function itemByItem(items: readonly unknown[], matcherAt: (index: number) => Matcher): true | Verdict {
  for (const [i, item] of items.entries()) {
    const { matched, actual, detail } = matcherAt(i).check(item);
    if (matched) continue;
    return unmatched(() =>
      `item ${i} is ${actual ?? show(item)}, expected ${matcherAt(i).desc()}\n${detail?.() ?? ""}`.trimEnd(),
    );
  }
  return true;
}

function wrongCount(actual: number, expected: number): Verdict {
  return unmatched(() => `the number of items is ${actual}, expected ${expected}`);
}

/** Matches a collection with at least one item that matches. */
export function member(matcher: Expected): Matcher {
  const inner = ensure_matcher(matcher);
  return ofItems(
    () => `a member ${inner.desc()}`,
    (items) => items.some((item) => inner(item)),
    [inner],
  );
}

/** Matches a collection with one item for each of `matchers`, which match in order. */
export function array(...matchers: Expected[]): Matcher {
  return inOrder(matchers.map(ensure_matcher));
}

/** The same as `array`: a tuple is an array in TypeScript. */
export function tuple(...matchers: Expected[]): Matcher {
  return array(...matchers);
}

function inOrder(parts: Matcher[]): Matcher {
  return ofItems(
    () => `[${parts.map((part) => part.desc()).join(", ")}]`,
    (items) =>
      items.length === parts.length ? itemByItem(items, (i) => parts[i]) : wrongCount(items.length, parts.length),
    parts,
  );
}

/** Matches a collection whose items all match. */
export function each(matcher: Expected): Matcher;
/**
 * Matches a collection item by item, against the matchers that `make` builds from `range`.
 *
 * @example match.each([1.5, 2.5], match.near_to)
 */
export function each<T>(range: Iterable<T>, make: (item: T) => Expected): Matcher;
export function each(first: Expected, make?: (item: Actual) => Expected): Matcher {
  if (make !== undefined) {
    demand("each", "a collection in front of the function", first, isIterable(first));
    demand("each", "a function that makes a matcher", make, typeof make === "function");
    return inOrder(Array.from(first as Iterable<unknown>, (item) => ensure_matcher(make(item))));
  }
  const inner = ensure_matcher(first);
  return ofItems(
    () => `each item ${inner.desc()}`,
    (items) => itemByItem(items, () => inner),
    [inner],
  );
}

/**
 * Matches a collection in order. `comparator` says whether its first argument comes before its second, as a boolean
 * or as the number that `Array.sort` takes; the default is `<`.
 */
export function sorted(comparator?: (a: Actual, b: Actual) => boolean | number): Matcher {
  demand("sorted", "a function or nothing", comparator, comparator === undefined || typeof comparator === "function");
  const before = (a: Actual, b: Actual): boolean => {
    const order = comparator ? synchronous(comparator(a, b)) : a < b;
    return typeof order === "number" ? order < 0 : order;
  };
  return ofItems(
    () => (comparator ? `sorted by ${comparator.name || comparator}` : "sorted"),
    (items) => {
      const i = items.findIndex((item, k) => k > 0 && before(item, items[k - 1]));
      return i < 0 || unmatched(() => `item ${i}, ${show(items[i])}, belongs before ${show(items[i - 1])}`);
    },
  );
}

/** The first of `count` items that is left over when as many as possible are paired off; -1 if none is. */
function firstUnpaired(count: number, fits: (item: number, slot: number) => boolean): number {
  const holders = Array.from({ length: count }, () => -1);
  // An item that finds no free slot may take one whose holder can move: "near 2" must not steal the only 2.
  const place = (item: number, tried: Set<number>): boolean => {
    let slot = holders.findIndex((holder, k) => holder < 0 && fits(item, k));
    if (slot < 0) {
      slot = holders.findIndex(
        (holder, k) => holder >= 0 && !tried.has(k) && fits(item, k) && place(holder, tried.add(k)),
      );
    }
    if (slot >= 0) holders[slot] = item;
    return slot >= 0;
  };
  for (let item = 0; item < count; item++) if (!place(item, new Set())) return item;
  return -1;
}

/** Matches a collection with the items of `range` in any order. `range` may hold matchers; `predicate` replaces equality. */
export function permutation<T>(range: Iterable<T>, predicate?: (actual: Actual, expected: T) => boolean): Matcher {
  demand("permutation", "a collection", range, isIterable(range));
  demand("permutation", "a function or nothing", predicate, predicate === undefined || typeof predicate === "function");
  const wanted = [...range];
  const same = predicate ?? equals;
  return ofItems(
    () => `a permutation of ${show(wanted)}`,
    (items) => {
      if (items.length !== wanted.length) return wrongCount(items.length, wanted.length);
      const i = firstUnpaired(items.length, (item, slot) => synchronous(same(items[item], wanted[slot])));
      return i < 0 || unmatched(() => `item ${i}, ${show(items[i])}, has no counterpart`);
    },
    wanted.map(ensure_matcher),
  );
}
