/** How many cells of a terminal text takes, counted as ClickHouse counts them. All text here is byte strings. */
import { decodeUtf8 } from '../../../runtime/bytes.ts';

/** East Asian characters, and the symbols and emoji that ClickHouse takes to be wide. */
const WIDE_RANGES = `
  1100-115f 231a-231b 2329-232a 23e9-23ec 23f0 23f3 25fd-25fe 2614-2615 2648-2653 267f 2693 26a1 26aa-26ab 26bd-26be
  26c4-26c5 26ce 26d4 26ea 26f2-26f3 26f5 26fa 26fd 2705 270a-270b 2728 274c 274e 2753-2755 2757 2795-2797 27b0 27bf
  2b1b-2b1c 2b50 2b55 2e80-303e 3041-3247 3250-4dbf 4e00-a4c6 a960-a97c ac00-d7a3 f900-fad9 fe10-fe19 fe30-fe6b
  ff01-ff60 ffe0-ffe6 16fe0-16fe1 17000-18af2 1b000-1b2fb 1f200 1f210-1f219 1f21b-1f22e 1f230-1f231 1f23b-1f248
  1f260-1f265 1f57a 1f5a4 1f6d1-1f6d2 1f6f4-1f6f9 1f919-1f93e 1f940-1f97f 1f985-1f9b9 1f9c1-1f9c2 1f9d0-1f9ff
  20000-3fffd`;
const WIDE = new RegExp(`[${WIDE_RANGES.replace(/\w+/g, '\\u{$&}').replace(/\s/g, '')}]`, 'u');
const INVISIBLE = /[\p{M}\p{Cc}\p{Cf}]/u;
const PRINTABLE_ASCII = /^[ -~]*$/;
const TAB_STOP = 8;

const ESCAPE = '\x1b';
/** A terminal's control sequence, a character of UTF-8, or a byte. */
const UNIT = new RegExp(
  `${ESCAPE}\\[[0-?]*[ -/]*[@-~]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|.`,
  'gs',
);

function unitWidth(unit: string, position: number): number {
  if (unit === '\t') return TAB_STOP - (position % TAB_STOP);
  if (unit.length === 1) return +PRINTABLE_ASCII.test(unit);
  const character = decodeUtf8(unit);
  return INVISIBLE.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
}

/** `margin` is the position on the line at which the text starts, which decides how wide a tab is. */
export function displayWidth(text: string, margin = 0): number {
  if (PRINTABLE_ASCII.test(text)) return text.length;
  let width = 0;
  for (const [unit] of text.matchAll(UNIT)) width += unitWidth(unit, margin + width);
  return width;
}

/** The longest start of the text that is at most so wide. */
export function startOfWidth(text: string, limit: number): string {
  let width = 0;
  for (const { 0: unit, index } of text.matchAll(UNIT)) {
    width += unitWidth(unit, width);
    if (width > limit) return text.slice(0, index);
  }
  return text;
}

/** The text with its middle cut out, to about the given width. */
export function elided(text: string, width: number, ellipsis: string): string {
  const tailWidth = Math.floor((width - 1) / 2);
  const dropped = startOfWidth(text, displayWidth(text) - tailWidth);
  return startOfWidth(text, width - 1 - tailWidth) + ellipsis + text.slice(dropped.length);
}
