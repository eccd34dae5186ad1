import { fail } from '../../runtime/errors.ts';
import type { FormatSettings } from './settings.ts';

export function csvDelimiter({ format_csv_delimiter: delimiter }: FormatSettings): string {
  if (delimiter.length !== 1 || delimiter > '\x7f' || '"\r\n'.includes(delimiter)) {
    fail('BAD_ARGUMENTS', 'format_csv_delimiter must be one ASCII character, and not a double quote or a line break');
  }
  return delimiter;
}
