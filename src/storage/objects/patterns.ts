/** Names that stand for several: lists and ranges in braces, wildcards, and `{_partition_id}`. */
import { fail } from '../../runtime/errors.ts';

export const PARTITION_ID = '{_partition_id}';

/** Braces with none inside them. */
const GROUP = /\{([^{}]*)\}/g;
/** A wildcard's range is matched against names that exist, so it can be far longer than a list of requests. */
const LONGEST_RANGE = 100_000;

const tooMany = (limit: number) => fail('BAD_ARGUMENTS', `The pattern stands for more than ${limit} names`);

/** What the text between braces stands for, if it is a list or a range. */
function choicesOf(group: string, separator: string, limit: number): string[] | undefined {
  const ends = /^(\d+)\.\.(\d+)$/.exec(group)?.slice(1);
  if (!ends) return group.includes(separator) ? group.split(separator) : undefined;
  const [low, high] = ends.map(Number).sort((a, b) => a - b);
  if (!(high - low < limit)) tooMany(limit);
  const width = ends.some((end) => /^0\d/.test(end)) ? Math.max(...ends.map((end) => end.length)) : 0;
  return Array.from({ length: high - low + 1 }, (_, i) => String(low + i).padStart(width, '0'));
}

/** Every name that the lists and ranges give, in order. Only the groups that `isExpanded` accepts count. */
export function expandBraces(
  pattern: string,
  separator: ',' | '|',
  limit: number,
  isExpanded: (group: string) => boolean = () => true,
): string[] {
  const names: string[] = [];
  const expand = (name: string): void => {
    for (const { 0: whole, 1: group, index } of name.matchAll(GROUP)) {
      const choices = isExpanded(group) && choicesOf(group, separator, limit);
      if (!choices) continue;
      for (const choice of choices) expand(name.slice(0, index) + choice + name.slice(index + whole.length));
      return;
    }
    if (names.push(name) > limit) tooMany(limit);
  };
  expand(pattern);
  return names;
}

export const hasWildcards = (pattern: string): boolean => /[*?]|\{[^{}]*(,|\d\.\.\d)[^{}]*\}/.test(pattern);

/** `**` is any text, and a `**` that is a whole folder's name may also be no folder. */
function wildcardSource(pattern: string): string {
  return pattern.replace(/\{([^{}]*)\}|(?<=^|\/)\*\*\/|\*+|[?.+^$()|[\]{}\\]/g, (token, group: string | undefined) => {
    if (group !== undefined) {
      const choices = choicesOf(group, ',', LONGEST_RANGE);
      return choices ? `(?:${choices.map(wildcardSource).join('|')})` : `\\{${wildcardSource(group)}\\}`;
    }
    if (token.startsWith('**')) return token.endsWith('/') ? '(?:.*/)?' : '.*';
    return token === '?' ? '[^/]' : token === '*' ? '[^/]*' : `\\${token}`;
  });
}

/** Matches a name, or a path. */
export const wildcardRegex = (pattern: string): RegExp => new RegExp(`^${wildcardSource(pattern)}$`, 'su');

/** The path with the ID in it. An ID may add folders, but nothing that leads up or starts again from the root. */
export function withPartition(path: string, id: string): string {
  const filled = path.replaceAll(PARTITION_ID, () => id);
  const detours = (text: string) => text.split(/[/\\?#]/).filter((name) => /^(\.|%2e){0,2}$/i.test(name)).length;
  if (detours(filled) > detours(path) || id.includes('\0') || (/^\w:/.test(filled) && !/^\w:/.test(path)))
    fail('BAD_ARGUMENTS', `The partition ${JSON.stringify(id)} cannot be part of a path`);
  return filled;
}
