/** As `items.flatMap(listOf)`, for code that runs for every target: V8's own takes several times as long. */
export function flatMap<T, U>(items: readonly T[], listOf: (item: T) => readonly U[] | undefined): U[] {
  const all: U[] = [];
  for (let i = 0; i < items.length; i++) {
    const list = listOf(items[i]);
    if (list) for (let j = 0; j < list.length; j++) all.push(list[j]);
  }
  return all;
}

/** As `[...a, ...b]`, for code that runs for every target: V8 spreads all but the first list with an iterator. */
export function concat<T>(...lists: readonly (readonly T[])[]): T[] {
  return ([] as T[]).concat(...lists);
}
