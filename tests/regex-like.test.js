import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '../dist/runtime/bytes.js';
import { LikeMatcher, Needle } from '../dist/runtime/kernels/index.js';

const stringOf = (pieces, lengths) => fc.string({ unit: fc.constantFrom(...pieces), ...lengths });
const lower = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

test('a needle is found where indexOf finds it, and never outside its stretch', () => {
  const texts = stringOf('aaaaaAb@`\xe1', { maxLength: 90, size: 'max' });
  const property = fc.property(texts, fc.array(fc.nat(40), { minLength: 4 }), fc.boolean(), (text, sizes, anyCase) => {
    const wanted = text.slice(sizes[0], sizes[0] + sizes[1]);
    const [start, end] = [
      Math.min(sizes[2], text.length),
      Math.max(text.length - sizes[3], Math.min(sizes[2], text.length)),
    ];
    const fold = anyCase ? lower : String;
    const expected = fold(text.slice(0, end)).indexOf(fold(wanted), start);
    expect(new Needle(wanted, anyCase).find(bytesOf(text), start, end)).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test('the pieces of a LIKE pattern match as its regular expression does', () => {
  const pieces = fc.array(stringOf('ab', { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 3 });
  const texts = stringOf(['a', 'a', 'b', 'b', 'B', '\xc3\xa9', '\xff'], { maxLength: 9 });
  const property = fc.property(pieces, texts, fc.boolean(), fc.boolean(), fc.boolean(), (pieces, text, ...flags) => {
    const [atStart, atEnd, ignoreCase] = flags;
    const source = (atStart ? '^' : '') + pieces.join('[^\xff]*') + (atEnd ? '$' : '');
    const matcher = new LikeMatcher({ pieces, atStart, atEnd, ignoreCase, utf8: true });
    const expected = new RegExp(source, ignoreCase ? 'i' : '').test(text);
    expect(matcher.test(bytesOf(`a${text}b`), 1, text.length + 1)).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
