import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { Needle } from '../../runtime/kernels/needle.ts';
import { compileRegex, isUtf8 } from '../../runtime/regex/engines.ts';
import type { Regex } from '../../runtime/regex/regex.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { preparing } from './arguments.ts';
import { checkStringSize, TextRoutine } from './text-routine.ts';
import { copyByWords, WordView } from './word-view.ts';

type Extent = 'One' | 'All';

/** Bytes to copy, and the numbers of groups to insert. */
type Template = readonly (string | number)[];

function checkArguments(args: readonly Argument[], context: BindContext): void {
  expectText(context, args, 0);
  expectKind(context, args, 1, 'String');
  expectKind(context, args, 2, 'String');
}

/** For a needle that is constant and not empty. */
class Replacer extends TextRoutine {
  private readonly needle: Needle;
  private readonly repeats: boolean;
  private readonly input = new WordView();
  private readonly output = new WordView();

  constructor(needle: string, extent: Extent) {
    super();
    this.needle = new Needle(needle, false);
    this.repeats = extent === 'All';
  }

  run(bytes: Uint8Array, start: number, end: number, by: Uint8Array, byStart: number, byEnd: number): void {
    const { needle } = this;
    let found = needle.find(bytes, start, end);
    if (found < 0) {
      this.give(bytes, start, end);
      return;
    }
    const from = this.input.of(bytes);
    const growth = byEnd - byStart - needle.length;
    let size = end - start;
    let copied = start;
    let written = 0;
    while (found >= 0) {
      size += growth;
      const into = this.resize(size);
      const to = this.output.of(into);
      written = copyByWords(from, copied, found, to, written);
      for (let at = byStart; at < byEnd; at++) into[written++] = by[at];
      copied = found + needle.length;
      found = this.repeats ? needle.find(bytes, copied, end) : -1;
      if (found < 0) copyByWords(from, copied, end, to, written);
    }
  }
}

function replaceOccurrences(text: string, needle: string, by: string, extent: Extent): string {
  if (needle === '') return text;
  // Given as a string, the replacement's `$&` would be expanded.
  if (extent === 'One') return text.replace(needle, () => by);
  const pieces = text.split(needle);
  checkStringSize(text.length + (pieces.length - 1) * (by.length - needle.length));
  return pieces.join(by);
}

function replaceText(extent: Extent): ScalarFunction {
  return {
    name: `replace${extent}`,
    aliases: extent === 'All' ? ['replace'] : [],
    description: `A string with ${extent === 'All' ? 'every' : 'the first'} occurrence of a needle replaced.`,
    example: [`SELECT replace${extent}('a-b-c', '-', '+')`, extent === 'All' ? 'a+b+c' : 'a+b-c'],
    arity: [3, 3],
    bind(args, context) {
      checkArguments(args, context);
      const run = (text: string, needle: string, by: string) => replaceOccurrences(text, needle, by, extent);
      const { constant } = args[1];
      if (typeof constant !== 'string' || constant === '') return { type: STRING, run };
      return { type: STRING, run, routine: { create: () => new Replacer(constant, extent), takes: [0, 2] } };
    },
  };
}

/** `\0` to `\9` are groups. Before anything else a backslash is dropped. */
function templateOf(replacement: string): Template {
  const pieces = replacement.match(/\\.?|[^\\]+/gs) ?? [];
  return pieces.map((piece) => (/^\\\d/.test(piece) ? Number(piece[1]) : piece.replace(/^\\(?=.)/s, '')));
}

function checkGroups(template: Template, { groupCount }: Regex): void {
  for (const piece of template) {
    if (typeof piece === 'string' || piece <= groupCount) continue;
    fail('BAD_ARGUMENTS', `The replacement uses group ${piece}, but the regular expression has only ${groupCount}`);
  }
}

function compileForReplacing(pattern: string): Regex {
  if (!isUtf8(pattern)) fail('BAD_ARGUMENTS', `The regular expression '${decodeUtf8(pattern)}' is not valid UTF-8`);
  return compileRegex(pattern, 'BAD_ARGUMENTS');
}

function replaceMatches(text: string, regex: Regex, template: Template, extent: Extent): string {
  const search = regex.searchIn(text);
  let result = '';
  let copied = 0;
  for (let found = search(0); found; ) {
    result += text.slice(copied, found.index);
    for (const piece of template) {
      const inserted = typeof piece === 'string' ? piece : (found[piece] ?? '');
      checkStringSize(result.length + inserted.length + text.length - found.index);
      result += inserted;
    }
    copied = found.index + found[0].length;
    // After an empty match ClickHouse moves on by a byte, even within a character.
    const from = found[0] === '' ? copied + 1 : copied;
    found = extent === 'All' && from <= text.length ? search(from) : undefined;
  }
  return result + text.slice(copied);
}

function replaceRegexp(extent: Extent): ScalarFunction {
  const which = extent === 'All' ? 'every' : 'the first';
  return {
    name: `replaceRegexp${extent}`,
    aliases: extent === 'All' ? ['REGEXP_REPLACE'] : [],
    description: `A string with ${which} match of a regular expression replaced. \`\\0\` to \`\\9\` insert its groups.`,
    example: [
      `SELECT replaceRegexp${extent}('a1 b2', '([a-z])([0-9])', '\\\\2\\\\1')`,
      extent === 'All' ? '1a 2b' : '1a b2',
    ],
    arity: [3, 3],
    bind(args, context) {
      checkArguments(args, context);
      const regexFor = preparing(args[1], compileForReplacing);
      const templateFor = preparing(args[2], templateOf);
      const run = (text: string, pattern: string, replacement: string) => {
        if (pattern === '') return text;
        const [regex, template] = [regexFor(pattern), templateFor(replacement)];
        checkGroups(template, regex);
        return replaceMatches(text, regex, template, extent);
      };
      const [, { constant: pattern }, { constant: replacement }] = args;
      const isConstant = typeof pattern === 'string' && typeof replacement === 'string';
      if (isConstant) run('', pattern, replacement);
      return { type: STRING, canThrow: !isConstant, run };
    },
  };
}

export const REPLACE_FUNCTIONS = [replaceText('One'), replaceText('All'), replaceRegexp('One'), replaceRegexp('All')];
