/** The settings that change which JSON values a column takes. At their defaults they cost nothing. */
import { type DataType, withoutNull } from '../../../runtime/types/data-type.ts';
import { OPEN_BRACE, OPEN_BRACKET } from './ascii.ts';
import { ABSENT, BARE, COMPOSITE, QUOTED } from './cells.ts';
import { classifyBool } from './classify.ts';
import type { ColumnReader, ReadContext } from './column-reader.ts';
import { DataError, excerpt } from './data-error.ts';

const AS_STRINGS = ['arrays', 'bools', 'numbers', 'objects'] as const;

function kindOf(bytes: Uint8Array, start: number, end: number): (typeof AS_STRINGS)[number] {
  if (bytes[start] === OPEN_BRACE) return 'objects';
  return bytes[start] === OPEN_BRACKET ? 'arrays' : classifyBool(bytes, start, end) ? 'bools' : 'numbers';
}

export function withJsonRules(reader: ColumnReader, type: DataType, { spelling, settings }: ReadContext): ColumnReader {
  const isString = withoutNull(type).kind === 'String';
  const refused = AS_STRINGS.filter((kind) => isString && !settings[`input_format_json_read_${kind}_as_strings`]);
  const dropsEmpty = settings.input_format_json_empty_as_default;
  if (!spelling.json || (refused.length === 0 && !dropsEmpty)) return reader;
  return {
    read(bytes, cells, first, step, count) {
      for (let at = first; at < first + step * count; at += step) {
        const [start, end, kind] = cells.subarray(at, at + 3);
        if (kind === QUOTED && start === end && dropsEmpty) cells[at + 2] = ABSENT;
        const given = kind === BARE || kind === COMPOSITE ? kindOf(bytes, start, end) : undefined;
        if (given && refused.includes(given)) {
          const reason = `${excerpt(bytes, start, end)} is not a string. Set input_format_json_read_${given}_as_strings`;
          throw new DataError('CANNOT_PARSE_QUOTED_STRING', start, reason);
        }
      }
      reader.read(bytes, cells, first, step, count);
    },
    finish: () => reader.finish(),
  };
}
