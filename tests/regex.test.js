import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeUtf8 } from '../dist/runtime/bytes.js';
import { compileBuiltin } from '../dist/runtime/regex/builtin.js';
import { cachedByPattern } from '../dist/runtime/regex/cache.js';
import { compileRegex, setModuleLoader } from '../dist/runtime/regex/engines.js';
import { nativeEngine, portableEngine } from '../dist/runtime/regex/libraries.js';

const require = createRequire(import.meta.url);
const portable = portableEngine(require('re2js'));
const builtin = (pattern) => compileBuiltin(pattern, () => portable(pattern));

/** The add-on is optional. RE2_PATH names a built copy of it elsewhere. */
function loadNative() {
  try {
    return nativeEngine(require(process.env.RE2_PATH ?? 're2'));
  } catch {
    return undefined;
  }
}
const native = loadNative();

/** Everything that a regex says about a text, searching from the start of each character. */
function answers(regex, text) {
  const search = regex.searchIn(text);
  const starts = [...Array(text.length + 1).keys()].filter((at) => (text.charCodeAt(at) & 0xc0) !== 0x80);
  const matches = starts.map(search).map((found) => found && [found.index, ...found]);
  return { groupCount: regex.groupCount, test: regex.test(text), matches };
}

describe("JavaScript's engine takes everyday patterns", () => {
  test.each([
    String.raw`^https?://(?:www\.)?([^/]+)/.*$`,
    String.raw`^/api/(\w+)/(\d+)`,
    String.raw`\d+`,
    String.raw`\d{4}-\d{2}-\d{2}`,
    String.raw`\.(\w+)$`,
    String.raw`(?i)\b(chrome|safari)/([\d.]+)`,
    '[?&]id=([^&]*)',
    '[0-9a-f]{32}',
    '[а-я]+',
  ])('%s', (pattern) => expect(builtin(encodeUtf8(pattern))).toBeDefined());
});

describe('but none that could take it more than linear time', () => {
  test.each([
    '^(a+)+$',
    '^(a|aa)*$',
    '^(?:a|a)*b',
    '^a*a*b',
    String.raw`\d+x`,
    String.raw`\s+$`,
    '.*x',
    'a.*?b',
    'a*b|a',
    '(?:a*b|a)+',
    'é+x',
    '^(?:.|é)*x',
    '(?i)^(?:k|[^ -~])*x',
    `^${'a?'.repeat(30)}${'a'.repeat(30)}`,
    '(?:(?:a{1000}){1000}){1000}',
  ])('%s', (pattern) => expect(builtin(encodeUtf8(pattern))).toBeUndefined());
});

const STEPS = String.raw`a b k A é € / . \d \w \W \s \S [ab] [^a] [^/\d] [a-cé] []a] [a-] \. \n \xe9 } ]`.split(' ');
const MISTAKES = String.raw`( ) [ * {2} { \ \1 \pL [[:alpha:]] [b-a] [\d-a] (?i) \Q {,2} {01}`.split(' ');
const COUNTS = ['', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,2}', '{2,}', '{0,2}?'];

const { choice } = fc.letrec((tie) => ({
  choice: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((parts) => parts.join('|')),
  sequence: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
  piece: fc.oneof(
    { maxDepth: 3 },
    { weight: 16, arbitrary: fc.tuple(fc.constantFrom(...STEPS), fc.constantFrom(...COUNTS)).map((p) => p.join('')) },
    { weight: 3, arbitrary: fc.constantFrom('^', '$', '\\b', '\\A', '\\z') },
    { weight: 1, arbitrary: fc.constantFrom(...MISTAKES) },
    {
      weight: 6,
      arbitrary: fc
        .tuple(fc.constantFrom('(', '(?:'), tie('choice'), fc.constant(')'), fc.constantFrom(...COUNTS))
        .map((p) => p.join('')),
    },
  ),
}));
const patterns = fc.tuple(fc.constantFrom('', '', '^', '(?i)', '(?-s)'), choice).map((p) => encodeUtf8(p.join('')));
const CHARACTERS = [...'aaabbAk/1. \n\v]é€😀\u212a\u017f'].map(encodeUtf8);
const MALFORMED = ['\xff', '\x80', '\xc3', '\xe0\x80\x80', '\xed\xa0\x80', '\xc0\x80'];

function expectAgreement(library, pieces) {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 }), { minLength: 6, maxLength: 6 });
  let compared = 0;
  const property = fc.property(patterns, texts, (pattern, samples) => {
    const ours = builtin(pattern);
    if (!ours) return;
    const theirs = library(pattern);
    for (const text of samples) expect(answers(ours, text)).toEqual(answers(theirs, text));
    compared++;
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(compared).toBeGreaterThan(600);
}

test("JavaScript's engine agrees with re2js", () => expectAgreement(portable, CHARACTERS));

test.skipIf(!native)('and with the add-on, on malformed text too', () => {
  expectAgreement(native, [...CHARACTERS, ...MALFORMED]);
});

test('a package is loaded once, when first needed, and re2js stands in for a missing add-on', () => {
  const asked = [];
  setModuleLoader((name) => {
    asked.push(name);
    if (name === 're2') throw new Error('not built');
    return require(name);
  });
  expect(compileRegex('^a+').test('aa')).toBe(true);
  expect(asked).toEqual([]);
  expect(compileRegex('^(a+)+$').test(`${'a'.repeat(100)}b`)).toBe(false);
  expect(compileRegex('^(?:a|b)*$').test('ab'.repeat(200_000))).toBe(true);
  expect(asked).toEqual(['re2', 're2js']);
  expect(() => compileRegex('(')).toThrow(expect.objectContaining({ codeName: 'CANNOT_COMPILE_REGEXP' }));
});

test('a pattern that is not UTF-8 reads a byte as a character', () => {
  expect(answers(compileRegex('(.)\xff'), '\xc3\xa9\xff').matches[0]).toEqual([1, '\xa9\xff', '\xa9']);
});

test('the cache keeps recent patterns, and forgets old ones', () => {
  const compile = cachedByPattern((pattern) => ({ pattern }));
  const first = compile('a');
  expect(compile('a')).toBe(first);
  for (let i = 0; i < 1000; i++) compile(String(i));
  expect(compile('a')).not.toBe(first);
});
