import { byteString } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { ByteSource } from '../byte-source.ts';
import type { FormatOptions } from './format.ts';
import { documentHeader } from './json/document.ts';
import { foreignEncoding, withoutByteOrderMark } from './text/encoding.ts';

const SAMPLE_SIZE = 1 << 16;
const SAMPLE_LINES = 20;

export async function formatOfContent(source: ByteSource, { settings }: FormatOptions): Promise<string> {
  const refuse = (reason: string) =>
    fail('CANNOT_DETECT_FORMAT', `Cannot detect the format of ${source.name}: ${reason}`);
  const head = withoutByteOrderMark(byteString(await source.peek(SAMPLE_SIZE)));
  if (head.startsWith('PAR1\x15')) return 'Parquet';
  if (head.startsWith('ARROW1\0')) return 'Arrow';
  if (head.startsWith('\xff\xff\xff\xff')) return 'ArrowStream';
  const problem = foreignEncoding(head);
  if (problem) refuse(problem);
  if (head.trim() === '') refuse('it is empty');
  if (head.includes('\0')) refuse('it is not text. Give the format by name');
  if (/^\s*(\[\s*)?\{\s*["}]/.test(head)) return documentHeader(head) ? 'JSON' : 'JSONEachRow';

  const lines = head
    .replace(/"[^"]*"/g, '""')
    .split('\n', SAMPLE_LINES)
    .filter((line) => line.trim() !== '');
  // The sample may end within its last line.
  const whole = lines.length > 1 && head.length >= SAMPLE_SIZE - 3 ? lines.slice(0, -1) : lines;
  if (whole.every((line) => line.includes('\t'))) return 'TabSeparated';
  return whole.some((line) => line.includes(settings.format_csv_delimiter) || line.startsWith('"'))
    ? 'CSV'
    : 'TabSeparated';
}
