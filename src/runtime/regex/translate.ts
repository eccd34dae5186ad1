/** From a pattern over characters to the source of a JavaScript RegExp over their UTF-8 bytes. */
import { encodeUtf8 } from '../bytes.ts';
import { type CharacterSet, isWide } from './character-set.ts';
import type { Pattern } from './syntax.ts';

/** What RE2 takes for any wide character. It checks the shape of a sequence, and lets overlong forms through. */
const ANY_WIDE = '[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf4][\\x80-\\xbf]{3}';

function matchesEmpty(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'set':
      return false;
    case 'assertion':
      return true;
    case 'sequence':
      return pattern.parts.every(matchesEmpty);
    case 'choice':
      return pattern.parts.some(matchesEmpty);
    case 'capture':
      return matchesEmpty(pattern.body);
    case 'repeat':
      return pattern.min === 0 || matchesEmpty(pattern.body);
  }
}

/**
 * JavaScript differs from RE2 in two ways, both about repetition: it rejects a round that matches nothing, and it
 * forgets a group that the latest round skipped.
 */
export function meansTheSame(pattern: Pattern, inLoop = false, skippable = false): boolean {
  switch (pattern.kind) {
    case 'set':
    case 'assertion':
      return true;
    case 'sequence':
      return pattern.parts.every((part) => meansTheSame(part, inLoop, skippable));
    case 'choice':
      return pattern.parts.every((part) => meansTheSame(part, inLoop, inLoop));
    case 'capture':
      return !skippable && meansTheSame(pattern.body, inLoop, skippable);
    case 'repeat': {
      const { body, min, max } = pattern;
      return !matchesEmpty(body) && meansTheSame(body, inLoop || max > 1, skippable || (inLoop && min === 0));
    }
  }
}

const escapeByte = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

function escapeCharacter(codePoint: number): string {
  return [...encodeUtf8(String.fromCodePoint(codePoint))].map((byte) => escapeByte(byte.charCodeAt(0))).join('');
}

/** A class of single bytes, and the alternatives of several bytes, if any. No text matches two of them. */
function halvesOf({ members, allWide }: CharacterSet): [narrow: string, wide: string] {
  const narrow = [...members].filter((member) => !isWide(member));
  const wide = allWide ? ANY_WIDE : [...members].filter(isWide).map(escapeCharacter).join('|');
  return [`[${narrow.map(escapeByte).join('')}]`, wide];
}

function translateRepeat({ body, min, max, lazy }: Extract<Pattern, { kind: 'repeat' }>): string {
  const [narrow, wide] = body.kind === 'set' ? halvesOf(body.set) : [];
  // The same choices in the same order, but V8 runs a loop over single bytes without saving a place for each.
  if (wide && max === Infinity && !lazy) return `${translate(body).repeat(min)}${narrow}*(?:(?:${wide})${narrow}*)*`;
  return `(?:${translate(body)}){${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`;
}

/** The source holds nothing of the user's but numbers. */
export function translate(pattern: Pattern): string {
  switch (pattern.kind) {
    case 'set': {
      const [narrow, wide] = halvesOf(pattern.set);
      return wide ? `(?:${narrow}|${wide})` : narrow;
    }
    case 'assertion':
      return pattern.assertion;
    case 'sequence':
      return pattern.parts.map(translate).join('');
    case 'choice':
      return `(?:${pattern.parts.map(translate).join('|')})`;
    case 'capture':
      return `(${translate(pattern.body)})`;
    case 'repeat':
      return translateRepeat(pattern);
  }
}
