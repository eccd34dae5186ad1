export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** No keyword is reserved, but these may follow an expression or a table, so as aliases they need AS. */
export const FOLLOWING_KEYWORDS = wordSet(`
  FROM WHERE GROUP ORDER LIMIT HAVING JOIN UNION AND OR AS ALL ANTI ANY ARRAY ASOF BETWEEN CROSS EXCEPT FINAL FORMAT
  FULL GLOBAL ILIKE INNER INTERSECT INTO LEFT LIKE NATURAL NOT OFFSET ON ONLY PASTE PREWHERE QUALIFY RIGHT
  SAMPLE SEMI SETTINGS USING WINDOW WITH`);

/** What a stray word is compared with, to suggest a spelling. */
export const COMMON_KEYWORDS = [
  ...FOLLOWING_KEYWORDS,
  ...wordSet('SELECT DISTINCT ASC DESC NULLS OVER PARTITION WHEN THEN ELSE END VALUES ENGINE DEFAULT'),
];
