/** The colours and symbols of the formats for people. All text here is byte strings. */
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import { type DataType, isNumber, withoutNull } from '../../../runtime/types/data-type.ts';
import type { FormatSettings } from '../settings.ts';
import { NULL_SYMBOL } from '../text/cells.ts';

const UNICODE = {
  null: NULL_SYMBOL,
  ellipsis: encodeUtf8('⋯'),
  continues: encodeUtf8('↴'),
  continued: encodeUtf8('↳'),
};
const ASCII = { null: 'NULL', ellipsis: '~', continues: '\\', continued: '>' };

export const isAscii = (settings: FormatSettings): boolean => settings.output_format_pretty_grid_charset === 'ASCII';
export const symbolsOf = (settings: FormatSettings): typeof ASCII => (isAscii(settings) ? ASCII : UNICODE);

const PAINTS = { name: '\x1b[1m', faint: '\x1b[90m', cut: '\x1b[31;1m', digit: '\x1b[4m', space: '\x1b[31m\x1b[4m' };
const RESET = '\x1b[0m';

const hasColours = ({ output_format_pretty_color: choice }: FormatSettings): boolean =>
  choice === '1' || choice === 'true';

export function painted(text: string, paint: keyof typeof PAINTS, settings: FormatSettings): string {
  return text !== '' && hasColours(settings) ? PAINTS[paint] + text + RESET : text;
}

const LONG_WHOLE_PART = /^-?\d{5,}(?=\.|$)/;
const BEFORE_THOUSANDS = /\d(?=(\d{3})+$)/g;
const SPACES = ' \t\n\v\f\r';

/** A line of a value, with the thousands of a long number and the spaces at its end made visible. */
export function highlighted(line: string, type: DataType, settings: FormatSettings): string {
  if (!hasColours(settings)) return line;
  if (isNumber(withoutNull(type))) {
    if (!settings.output_format_pretty_highlight_digit_groups) return line;
    return line.replace(LONG_WHOLE_PART, (whole) =>
      whole.replace(BEFORE_THOUSANDS, (digit) => painted(digit, 'digit', settings)),
    );
  }
  if (!settings.output_format_pretty_highlight_trailing_spaces) return line;
  let end = line.length;
  while (end > 0 && SPACES.includes(line[end - 1])) end--;
  return line.slice(0, end) + painted(line.slice(end), 'space', settings);
}
