/** Just enough of SQL and JavaScript to colour them, and to find where a statement ends. */
export interface Token {
  readonly kind: 'comment' | 'string' | 'name' | 'number' | 'keyword' | 'call' | 'plain';
  readonly text: string;
  readonly start: number;
}

/** Has a group for each of KINDS. */
export type Language = RegExp;

const KINDS = ['comment', 'string', 'name', 'number', 'keyword', 'call', 'plain'] as const;

const quoted = (mark: string): string => String.raw`${mark}(?:[^${mark}\\]|\\[^])*${mark}?`;

function language(parts: { comment: string; string: string; name: string; keywords: string }, flags: string): Language {
  const groups = [
    String.raw`${parts.comment}|/\*[^]*?(?:\*/|$)`,
    parts.string,
    parts.name,
    String.raw`\d[\w.]*`,
    String.raw`(?:${parts.keywords.split(/\s+/).join('|')})\b`,
    String.raw`\w+(?=\()`,
    String.raw`\w+|\s+|[^]`,
  ];
  return new RegExp(groups.map((group) => `(${group})`).join('|'), flags);
}

export const SQL = language(
  {
    comment: '(?:--|//|#[ !]).*',
    string: String.raw`${quoted("'")}|\$\w*\$[^]*?\$\w*\$`,
    name: `${quoted('"')}|${quoted('`')}`,
    keywords: `ALL ALTER AND ANTI ANY AS ASC ASOF BETWEEN BY CASE CREATE CROSS DATABASE DELETE DESC DESCRIBE DISTINCT DROP
      ELSE END ENGINE EXCEPT EXISTS EXPLAIN FALSE FILL FINAL FORMAT FROM FULL GRANT GROUP HAVING ILIKE IN INNER INSERT
      INTERSECT INTERVAL INTO IS JOIN LEFT LIKE LIMIT NOT NULL OFFSET ON OR ORDER OUTER OVER PARTITION PREWHERE QUALIFY
      RIGHT SELECT SEMI SET SETTINGS SHOW TABLE THEN TOTALS TRUE TRUNCATE UNION UPDATE USING VALUES VIEW WHEN WHERE WITH`,
  },
  'gi',
);

export const JAVASCRIPT = language(
  {
    comment: '//.*',
    string: `${quoted("'")}|${quoted('"')}`,
    name: quoted('`'),
    keywords:
      'break case const continue do else export false for from function if import let new null of return switch true while',
  },
  'g',
);

export function tokensOf(source: string, pattern: Language): Token[] {
  return Array.from(source.matchAll(pattern), (match) => ({
    kind: KINDS[match.slice(1).findIndex((group) => group !== undefined)],
    text: match[0],
    start: match.index,
  }));
}
