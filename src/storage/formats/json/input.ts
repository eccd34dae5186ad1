/** The formats whose rows are in brackets. JSON also takes all that JSONEachRow does. */
import { byteString, bytesOf } from '../../../runtime/bytes.ts';
import type { InputFormat } from '../format.ts';
import { FORMAT_SETTINGS } from '../settings.ts';
import { spells } from '../text/ascii.ts';
import { ABSENT, BARE, NULL, NULL_SYMBOL, type Spelling } from '../text/cells.ts';
import { classifyNumber } from '../text/classify.ts';
import { DataError, excerpt } from '../text/data-error.ts';
import { observe } from '../text/observe.ts';
import { type RecordFormat, recordInput } from '../text/record-input.ts';
import { Scanner } from '../text/scanner.ts';
import { JSON_SPELLING, JSON_STRINGS_SPELLING, LITERAL_SPELLING } from '../text/spellings.ts';
import type { HeaderRows, JsonVariant } from '../text-formats.ts';
import { openBare, openJson, openKeyed } from './opening.ts';
import { ARRAYS, BracketedRows, type Brackets, type Frame, OBJECTS, TUPLES } from './rows.ts';

const NULL_SYMBOL_BYTES = bytesOf(NULL_SYMBOL);

class StringsScanner extends Scanner {
  override value(): void {
    super.value();
    if (spells(this.bytes, this.start, this.end, NULL_SYMBOL_BYTES)) this.kind = NULL;
  }
}

/** A file of Values holds literals; what an expression gives is not guessed at. */
class LiteralScanner extends Scanner {
  override value(): void {
    super.value();
    const { bytes, start, end } = this;
    if (this.kind !== BARE || classifyNumber(bytes, start, end, FORMAT_SETTINGS, true)) return;
    const word = byteString(bytes, start, end).toLowerCase();
    if (word === 'null' || word === 'default') this.kind = word === 'null' ? NULL : ABSENT;
    else if (word !== 'true' && word !== 'false') {
      const reason = `${excerpt(bytes, start, end)} is not a literal. Expressions work only in INSERT ... VALUES`;
      throw new DataError('CANNOT_PARSE_INPUT_ASSERTION_FAILED', start, reason);
    }
  }
}

function bracketedInput(
  brackets: Brackets,
  spelling: Spelling,
  open: RecordFormat<Frame>['open'],
  createScanner?: () => Scanner,
): InputFormat {
  const format = { spelling, open, syntax: (frame: Frame) => new BracketedRows(brackets, frame, createScanner) };
  if (brackets === OBJECTS) {
    return recordInput({ ...format, observe, add: (scanner, records) => records.addObject(scanner) });
  }
  return recordInput({
    ...format,
    observe(scanner, evidence, settings) {
      let position = 0;
      for (let more = scanner.firstItem(brackets.open, brackets.close); more; more = scanner.nextItem(brackets.close)) {
        observe(scanner, evidence.part(position++), settings);
      }
    },
    add: (scanner, records) => records.addSequence(scanner, brackets.open, brackets.close),
  });
}

export function jsonInput(variant: JsonVariant, header: HeaderRows = 0): InputFormat {
  return bracketedInput(
    variant.compact ? ARRAYS : OBJECTS,
    variant.strings ? JSON_STRINGS_SPELLING : JSON_SPELLING,
    (source) => openJson(source, variant, header),
    variant.strings && (() => new StringsScanner(true)),
  );
}

export const jsonObjectEachRow = bracketedInput(OBJECTS, JSON_SPELLING, openKeyed);
export const values = bracketedInput(TUPLES, LITERAL_SPELLING, openBare, () => new LiteralScanner(false));
