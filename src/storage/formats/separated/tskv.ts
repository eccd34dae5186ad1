/** TSKV: a line of `key=value` pairs between tabs, escaped as in TabSeparated. */
import { bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import type { FormatSettings } from '../settings.ts';
import { BACKSLASH, CLOSE_BRACE, CR, LF, OPEN_BRACE, spells, TAB } from '../text/ascii.ts';
import { BARE, cellText, ESCAPED, NULL } from '../text/cells.ts';
import { DataError, excerpt } from '../text/data-error.ts';
import { startOfText } from '../text/encoding.ts';
import { Seen } from '../text/evidence.ts';
import { recordInput } from '../text/record-input.ts';
import { END, Scanner } from '../text/scanner.ts';
import { TSV_SPELLING } from '../text/spellings.ts';
import { observeTsvCell, scanEscapedLines } from './tsv.ts';

const EQUALS = 0x3d;
/** A word that may open a line, and means nothing. */
const MARKER = bytesOf('tskv');

/** Walks a line as if it were an object. */
class PairScanner extends Scanner {
  readonly #nullText: Uint8Array;

  constructor(settings: FormatSettings) {
    super(false);
    this.#nullText = bytesOf(encodeUtf8(settings.format_tsv_null_representation));
  }

  override firstItem(): boolean {
    const { at } = this;
    this.#readUntil(EQUALS);
    if (this.bytes[this.at] !== EQUALS && spells(this.bytes, this.start, this.end, MARKER)) return this.nextItem();
    this.at = at;
    return true;
  }

  override nextItem(): boolean {
    if (this.at === this.limit) this.unexpected('the line break that a truncated file lacks');
    return this.bytes[this.at++] === TAB;
  }

  override key(): void {
    this.#readUntil(EQUALS);
    if (this.bytes[this.at++] === EQUALS) return;
    throw new DataError('INCORRECT_DATA', this.start, `${excerpt(this.bytes, this.start, this.end)} has no '='`);
  }

  override value(): void {
    this.#readUntil(TAB);
    if (spells(this.bytes, this.start, this.end, this.#nullText)) this.kind = NULL;
  }

  #readUntil(stop: number): void {
    const { bytes, limit } = this;
    let { at } = this;
    this.start = at;
    this.kind = BARE;
    for (; at < limit && bytes[at] !== stop && bytes[at] !== TAB && bytes[at] !== LF; at++) {
      if (bytes[at] !== BACKSLASH || at + 1 === limit) continue;
      this.kind = ESCAPED;
      at++;
    }
    this.end = bytes[at] === LF && at > this.start && bytes[at - 1] === CR ? at - 1 : at;
    this.at = at;
  }
}

export const tskvInput = recordInput<undefined>({
  spelling: TSV_SPELLING,
  open: async (source) => ({ frame: undefined, start: await startOfText(source) }),
  syntax: (_frame, settings) => ({
    scan: scanEscapedLines,
    forEachRow({ bytes }, read) {
      const scanner = new PairScanner(settings).open(bytes, 0, bytes.length);
      for (let start = 0; scanner.peek() !== END; start = scanner.at) {
        // Blank lines are skipped, but a key keeps the spaces that it starts with.
        scanner.at = scanner.at > start ? Math.max(start, bytes.lastIndexOf(LF, scanner.at) + 1) : start;
        if (!read(scanner)) return;
      }
    },
  }),
  observe(scanner, evidence, settings) {
    for (let more = scanner.firstItem(OPEN_BRACE, CLOSE_BRACE); more; more = scanner.nextItem(CLOSE_BRACE)) {
      scanner.key();
      const column = evidence.member(cellText(scanner.bytes, scanner.start, scanner.end, scanner.kind, TSV_SPELLING));
      scanner.value();
      if (scanner.kind === NULL) column.seen |= Seen.null;
      else observeTsvCell(scanner.bytes, scanner.start, scanner.end, column, settings);
    }
  },
  add: (scanner, records) => records.addObject(scanner),
});
