import { byteString } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { ByteSource } from '../byte-source.ts';
import type { FormatOptions } from './format.ts';
import { documentHeader } from './json/document.ts';
import { textSource, whyNotText, withoutByteOrderMark } from './text/encoding.ts';

const SAMPLE_SIZE = 1 << 16;
const SAMPLE_LINES = 20;

export async function formatOfContent(source: ByteSource, { settings }: FormatOptions): Promise<string> {
  const refuse = (reason: string) =>
    fail('CANNOT_DETECT_FORMAT', `Cannot detect the format of ${source.name}: ${reason}`);
  const headOf = async (text: ByteSource) => withoutByteOrderMark(byteString(await text.peek(SAMPLE_SIZE)));
  const raw = await headOf(source);
  if (raw.startsWith('PAR1\x15')) return 'Parquet';
  if (raw.startsWith('ARROW1\0')) return 'Arrow';
  if (raw.startsWith('\xff\xff\xff\xff')) return 'ArrowStream';
  const problem = whyNotText(raw);
  if (problem) refuse(problem);
  const head = await headOf(await textSource(source, settings));
  if (head.trim() === '') refuse('it is empty');
  if (head.includes('\0')) refuse('it is not text. Give the format by name');
  const document = documentHeader(head);
  if (document) {
    const data = head.slice(document.length);
    return data.startsWith('{') ? 'JSONColumnsWithMetadata' : /^\[\s*\[/.test(data) ? 'JSONCompact' : 'JSON';
  }
  if (/^\s*(\[\s*)?\{\s*["}]/.test(head)) return 'JSONEachRow';
  if (/^\[[^,\n]*,.*\],?\r?(\n|$)/.test(head) && !/^.*[\t']/.test(head)) return 'JSONCompactEachRow';
  if (/^\(.*\),\s*\(/.test(head) && !/^.*\t/.test(head)) return 'Values';
  if (/^(tskv\t)?\w+=[^\t\n]*(\t\w+=[^\t\n]*)+\n/.test(head)) return 'TSKV';

  const lines = head
    .replace(/"[^"]*"/g, '""')
    .split('\n', SAMPLE_LINES)
    .filter((line) => line.trim() !== '');
  // The sample may end within its last line.
  const whole = lines.length > 1 && head.length >= SAMPLE_SIZE - 3 ? lines.slice(0, -1) : lines;
  // A title may stand above the rows.
  if (whole.filter((line) => line.includes('\t')).length > whole.length / 2) return 'TabSeparated';
  const isCsv = (line: string) => line.includes(settings.format_csv_delimiter) || /^"|[;|]/.test(line);
  return whole.some(isCsv) ? 'CSV' : 'TabSeparated';
}
