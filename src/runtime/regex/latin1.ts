import { decodeUtf8, encodeUtf8 } from '../bytes.ts';
import { matchOf, type Regex } from './regex.ts';

/** ClickHouse reads a pattern that is not UTF-8, and the text with it, as one character a byte. */
export function compileAsLatin1(pattern: string, compile: (pattern: string) => Regex): Regex {
  // A byte string is also the Latin-1 reading of its bytes, so encoding it makes each byte one character of UTF-8.
  const inner = compile(encodeUtf8(pattern));
  return {
    groupCount: inner.groupCount,
    test: (text) => inner.test(encodeUtf8(text)),
    groupStart(text, from, group) {
      const encoded = encodeUtf8(text);
      const start = inner.groupStart(encoded, encodeUtf8(text.slice(0, from)).length, group);
      return start && decodeUtf8(encoded.slice(0, start)).length;
    },
    searchIn(text) {
      const search = inner.searchIn(encodeUtf8(text));
      const encodedAt = [0];
      for (let i = 0; i < text.length; i++) encodedAt.push(encodedAt[i] + (text.charCodeAt(i) > 127 ? 2 : 1));
      return (from) => {
        const found = search(encodedAt[from]);
        if (!found) return undefined;
        const groups = Array.from({ length: inner.groupCount + 1 }, (_, i) => {
          const group = found[i];
          return group && decodeUtf8(group);
        });
        let index = from;
        while (encodedAt[index] < found.index) index++;
        return matchOf(index, groups);
      };
    },
  };
}
