/** A compiled pattern in RE2's syntax, where `.` matches a line break too. All strings are byte strings. */
export interface Regex {
  readonly groupCount: number;
  test(text: string): boolean;
  /** Prepares a text for any number of searches. */
  searchIn(text: string): Search;
  /** Where a group of the first match at or after `from` starts; undefined without a match, or if it took no part. */
  groupStart(text: string, from: number, group: number): number | undefined;
}

/** The first match that starts at or after `from`. `^` and `\b` still see the text before it. */
export type Search = (from: number) => Match | undefined;

export interface Match {
  readonly index: number;
  /** The whole match, then each group; undefined for a group that took no part. */
  readonly [group: number]: string | undefined;
  readonly 0: string;
}

export function matchOf(index: number, groups: (string | undefined)[]): Match {
  return Object.assign(groups as [string], { index });
}
