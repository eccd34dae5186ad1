/** Text of several lines, as the formatter builds it. */
export type Lines = readonly string[];

export const indent = (lines: Lines): Lines => lines.map((line) => `    ${line}`);

/** Keeps the lines that are present. */
export function present(...lines: (string | false | undefined)[]): Lines {
  return lines.filter((line): line is string => Boolean(line));
}

export const enclose = (lines: Lines): Lines => ['(', ...indent(lines), ')'];

/** Puts a word before the first line; an opening parenthesis keeps a line to itself. */
export function prefixed(word: string, lines: Lines): Lines {
  return lines[0] === '(' ? [word, ...lines] : lines.with(0, `${word} ${lines[0]}`);
}

export function suffixed(lines: Lines, suffix: string): Lines {
  return lines.with(-1, lines[lines.length - 1] + suffix);
}

export function commaSeparated(items: readonly Lines[]): Lines {
  return items.flatMap((item, i) => (i < items.length - 1 ? suffixed(item, ',') : item));
}

/** A keyword with its only item beside it, or with its items below it. Nothing if there are none. */
export function listClause(keyword: string, items: readonly (string | Lines)[]): Lines {
  const lines = commaSeparated(items.map((item) => (typeof item === 'string' ? [item] : item)));
  if (lines.length === 0) return [];
  return lines.length === 1 ? [`${keyword} ${lines[0]}`] : [keyword, ...indent(lines)];
}

export function oneLine(lines: Lines): string {
  const trimmed = lines.map((line) => line.trimStart());
  return trimmed.map((line, i) => (i === 0 || trimmed[i - 1] === '(' || line[0] === ')' ? line : ` ${line}`)).join('');
}
