import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { compileRegex } from '../dist/runtime/regex/engines.js';
import { portableEngine } from '../dist/runtime/regex/libraries.js';

const ENGINES = [
  ['the built-in engine', () => compileRegex('a(x)?(b+)')],
  ['re2js', () => portableEngine(createRequire(import.meta.url)('re2js'))('a(x)?(b+)')],
  ['a pattern that is not UTF-8', () => compileRegex('a(\xff)?(b+)')],
];

test.each(ENGINES)('a group starts at a position in bytes, with %s', (_, compile) => {
  const regex = compile();
  const text = 'ab\xc3\xa9abb';
  expect(regex.groupStart(text, 0, 2)).toBe(1);
  expect(regex.groupStart(text, 1, 2)).toBe(5);
  expect(regex.groupStart(text, 0, 1)).toBeUndefined();
  expect(regex.groupStart(text, 5, 2)).toBeUndefined();
});
