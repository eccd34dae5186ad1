/** JavaScript's own engine, for the patterns that it runs in linear time and with RE2's meaning. */
import { decodeUtf8 } from '../bytes.ts';
import { isLinear } from './linearity.ts';
import type { Regex } from './regex.ts';
import { parsePattern } from './syntax.ts';
import { meansTheSame, translate } from './translate.ts';

/** V8 saves a place for each round of a loop, on a stack that a longer text could fill. */
const MAX_TEXT_LENGTH = 1 << 18;

/** Undefined for any other pattern. `forLongText` compiles the same pattern with another engine. */
export function compileBuiltin(source: string, forLongText: () => Regex): Regex | undefined {
  const parsed = parsePattern(decodeUtf8(source));
  if (!parsed || !meansTheSame(parsed.pattern) || !isLinear(parsed.pattern)) return undefined;
  const tester = new RegExp(translate(parsed.pattern));
  const searcher = new RegExp(tester, 'g');
  let locator: RegExp | undefined;
  return {
    groupCount: parsed.groupCount,
    groupStart(text, from, group) {
      if (text.length > MAX_TEXT_LENGTH) return forLongText().groupStart(text, from, group);
      locator ??= new RegExp(tester, 'dg');
      locator.lastIndex = from;
      return locator.exec(text)?.indices?.[group]?.[0];
    },
    test: (text) => (text.length > MAX_TEXT_LENGTH ? forLongText().test(text) : tester.test(text)),
    searchIn(text) {
      if (text.length > MAX_TEXT_LENGTH) return forLongText().searchIn(text);
      return (from) => {
        searcher.lastIndex = from;
        return searcher.exec(text) ?? undefined;
      };
    },
  };
}
