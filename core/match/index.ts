// Every matcher, under the name that scripts and drivers see.
export { array, each, member, permutation, sorted, tuple } from "./collection.ts";
export { all, any, anything, describe, filter, is_not, make_matcher, none } from "./combine.ts";
export { exited, killed, thrown, thrown_raw } from "./endings.ts";
export { golden } from "./golden.ts";
export {
  ensure_matcher,
  equal_to,
  greater,
  greater_equal,
  in_range,
  is_false,
  is_null,
  is_true,
  less,
  less_equal,
  nan,
  near_to,
  near_to_abs,
  negative_infinity,
  not_equal_to,
  positive_infinity,
} from "./relational.ts";
export { contains, ends_with, regex_match, regex_search, starts_with } from "./text.ts";
