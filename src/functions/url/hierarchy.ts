/** A URL cut short after each step of its path. */

import type { ScalarFunction } from '../definition.ts';
import { checkStringSize } from '../strings/text-routine.ts';
import { listing } from './parameters.ts';

/** ClickHouse leaves the first and last letter and digit out of those that a scheme may have here. */
const ORIGIN = /^[b-y1-8]+:\/\/(?!$)[^/?#]*/;
const STEP = /[^/?#]+[/?#]?/g;

/** The beginnings of the text that end with a step, and with the separator after that. */
function beginnings(text: string, from: number): string[] {
  const ends = Array.from(text.slice(from).matchAll(STEP), (step) => from + step.index + step[0].length);
  // The result grows as the square of the URL's length.
  checkStringSize(ends.reduce((sum, end) => sum + end, 0));
  return ends.map((end) => text.slice(0, end));
}

function urlHierarchy(url: string): string[] {
  const length = ORIGIN.exec(url)?.[0].length;
  if (length === undefined) return url === '' ? [] : [url];
  return [url.slice(0, length + 1), ...beginnings(url, length + 1)];
}

function pathHierarchy(url: string): string[] {
  const length = ORIGIN.exec(url)?.[0].length;
  return length === undefined ? [] : beginnings(url.slice(length), 0);
}

export const HIERARCHY_FUNCTIONS: readonly ScalarFunction[] = [
  listing(
    {
      name: 'URLHierarchy',
      description: 'A URL up to each of the `/`, `?` and `#` that follow its host, and whole.',
      example: ["SELECT URLHierarchy('http://m.org/a/b')", "['http://m.org/','http://m.org/a/','http://m.org/a/b']"],
    },
    urlHierarchy,
    true,
  ),
  listing(
    {
      name: 'URLPathHierarchy',
      description: 'Like `URLHierarchy`, without the scheme, the host and the root.',
      example: ["SELECT URLPathHierarchy('http://m.org/a/b')", "['/a/','/a/b']"],
    },
    pathHierarchy,
    true,
  ),
];
