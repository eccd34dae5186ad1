/** The two packages that implement RE2. Each throws its own error for a bad pattern. */
import type * as Re2jsPackage from 're2js';
import { byteString, bytesOf, decodeUtf8 } from '../bytes.ts';
import { matchOf, type Regex } from './regex.ts';

export type Engine = (pattern: string) => Regex;

interface NativeRegex {
  lastIndex: number;
  test(text: Uint8Array): boolean;
  exec(text: Uint8Array): ((Uint8Array | undefined)[] & { index: number; indices?: (number[] | undefined)[] }) | null;
}

/** `re2` is a Node.js add-on, so Buffer exists here. Given one, it counts positions in bytes. */
export function nativeEngine(re2: unknown): Engine {
  const RE2 = re2 as new (pattern: string, flags: string) => NativeRegex;
  const bufferOf = (text: string) => globalThis.Buffer.from(text, 'latin1');
  return (pattern) => {
    const source = decodeUtf8(pattern);
    const tester = new RE2(source, 'su');
    const searcher = new RE2(source, 'gsu');
    // The package does not tell how many groups there are, but a match does, and the empty alternative always matches.
    const anyMatch = new RE2(`|${source}`, 'su').exec(bufferOf(' '));
    let locator: NativeRegex | undefined;
    return {
      groupCount: (anyMatch?.length ?? 1) - 1,
      groupStart(text, from, group) {
        locator ??= new RE2(source, 'dgsu');
        locator.lastIndex = from;
        return locator.exec(bufferOf(text))?.indices?.[group]?.[0];
      },
      test: (text) => tester.test(bufferOf(text)),
      searchIn(text) {
        const bytes = bufferOf(text);
        return (from) => {
          searcher.lastIndex = from;
          const found = searcher.exec(bytes);
          if (!found) return undefined;
          const groups = found.map((group) => group && byteString(group));
          return matchOf(found.index, groups);
        };
      },
    };
  };
}

export function portableEngine(re2js: unknown): Engine {
  const { RE2JS } = re2js as typeof Re2jsPackage;
  return (pattern) => {
    const compiled = RE2JS.compile(decodeUtf8(pattern), RE2JS.DOTALL);
    const groupCount = compiled.groupCount();
    return {
      groupCount,
      groupStart(text, from, group) {
        const matcher = compiled.matcher(bytesOf(text));
        return matcher.find(from) && matcher.start(group) >= 0 ? matcher.start(group) : undefined;
      },
      test: (text) => compiled.test(bytesOf(text)),
      searchIn(text) {
        const matcher = compiled.matcher(bytesOf(text));
        const groupAt = (_: unknown, group: number) =>
          matcher.start(group) < 0 ? undefined : text.slice(matcher.start(group), matcher.end(group));
        return (from) =>
          matcher.find(from) ? matchOf(matcher.start(), Array.from({ length: groupCount + 1 }, groupAt)) : undefined;
      },
    };
  };
}
