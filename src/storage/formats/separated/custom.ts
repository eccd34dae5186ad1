/** CustomSeparated is read whole, and rewritten as the format whose spelling of values it borrows. */
import { byteString, bytesOf, encodeUtf8 } from '../../../runtime/bytes.ts';
import { plainLayout } from '../../../runtime/columns/layout.ts';
import { fail } from '../../../runtime/errors.ts';
import type { ByteSource } from '../../byte-source.ts';
import { bytesSource } from '../../sources/bytes.ts';
import type { FormatOptions, InputFormat } from '../format.ts';
import { jsonInput, values } from '../json/input.ts';
import type { FormatSettings } from '../settings.ts';
import { excerpt } from '../text/data-error.ts';
import { wholePiece } from '../text/whole-piece.ts';
import type { HeaderRows } from '../text-formats.ts';
import { separatedInput } from './input.ts';

/** It is held as one string. */
const MAX_SIZE = 1 << 28;

interface Rule {
  input(header: HeaderRows): InputFormat;
  /** Where a value that starts at a position can end at the earliest. */
  skip(text: string, at: number): number;
  row(cells: readonly string[]): string;
}

/** Past a string in these quotes, or past brackets with all that is in them. */
function skipEnclosed(text: string, from: number, quote: string): number {
  let at = from;
  let depth = 0;
  do {
    if (text[at] === quote) for (at++; at < text.length && text[at] !== quote; ) at += text[at] === '\\' ? 2 : 1;
    else if ('[{('.includes(text[at])) depth++;
    else if (depth === 0) return from;
    else if (']})'.includes(text[at])) depth--;
    at++;
  } while (at < text.length && (depth > 0 || text[at] === quote));
  return at;
}

function skipCsv(text: string, from: number): number {
  let at = from;
  while (text[at] === '"') at = text.indexOf('"', at + 1) + 1 || text.length;
  return at;
}

const tabbed = (escaped: (cell: string) => string): Rule => ({
  input: (header) => separatedInput('tsv', header),
  skip: (_, at) => at,
  row: (cells) => cells.map((cell) => escaped(cell).replaceAll('\t', '\\t').replaceAll('\n', '\\n')).join('\t'),
});

const RULES: Readonly<Record<string, Rule>> = {
  Escaped: tabbed((cell) => cell),
  Raw: tabbed((cell) => (cell === '\\N' ? cell : cell.replaceAll('\\', '\\\\'))),
  CSV: {
    input: (header) => separatedInput('csv', header),
    skip: skipCsv,
    row: (cells) =>
      cells.map((cell) => (/^ *"/.test(cell) || !/[,\n]/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`)).join(),
  },
  JSON: {
    input: (header) => jsonInput({ compact: true }, header),
    skip: (text, at) => skipEnclosed(text, at, '"'),
    row: (cells) => `[${cells.join()}]`,
  },
  Quoted: {
    input: (header) =>
      header > 0 ? fail('NOT_IMPLEMENTED', 'CustomSeparated cannot read a header under the rule Quoted') : values,
    skip: (text, at) => skipEnclosed(text, at, "'"),
    row: (cells) => `(${cells.join()})`,
  },
};

function rewritten(name: string, bytes: Uint8Array, rule: Rule, settings: FormatSettings): string {
  const delimiter = (place: 'field' | `row_${'before' | 'after' | 'between'}` | `result_${'before' | 'after'}`) =>
    encodeUtf8(settings[`format_custom_${place}_delimiter`]);
  const [field, before, after, between] = (['field', 'row_before', 'row_after', 'row_between'] as const).map(delimiter);
  const closing = delimiter('result_after');
  if (field === '' || after + between + before === '')
    fail('BAD_ARGUMENTS', 'CustomSeparated needs a delimiter between values, and one between rows');
  const text = byteString(bytes);
  let at = 0;
  function expect(wanted: string): void {
    if (!text.startsWith(wanted, at)) {
      const found = excerpt(bytes, at, bytes.length);
      fail('CANNOT_PARSE_INPUT_ASSERTION_FAILED', `Cannot read ${name}: expected a delimiter, but found ${found}`);
    }
    at += wanted.length;
  }
  let last = text.length;
  const dropsFeeds =
    settings.input_format_custom_skip_trailing_empty_lines || (closing !== '' && !closing.endsWith('\n'));
  while (dropsFeeds && text[last - 1] === '\n') last--;
  const end = text.endsWith(closing, last) ? last - closing.length : last;
  const rowEnd = after || between + before;
  const isCellEnd = () => at >= end || text.startsWith(field, at) || text.startsWith(rowEnd, at);
  function readCell(): string {
    const start = at;
    at = rule.skip(text, at);
    while (!isCellEnd()) at += rule === RULES.Escaped && text[at] === '\\' ? 2 : 1;
    return text.slice(start, at);
  }

  const rows: string[] = [];
  if (text !== '') expect(delimiter('result_before'));
  while (at < end) {
    expect(rows.length > 0 ? between + before : before);
    const cells = [readCell()];
    while (at < end && text.startsWith(field, at) && !(rowEnd.length > field.length && text.startsWith(rowEnd, at))) {
      at += field.length;
      cells.push(readCell());
    }
    if (at < end || after !== '\n') expect(after);
    rows.push(`${rule.row(cells)}\n`);
  }
  if (text !== '' && !text.endsWith(closing, last)) expect(closing);
  return rows.join('');
}

/** The other format is to guess nothing about the layout, so its settings count as given. */
function delegated<Options extends FormatOptions>(options: Options): Options {
  const { input_format_custom_allow_variable_number_of_columns: isRagged, input_format_custom_detect_header: detects } =
    options.settings;
  const fixed = {
    format_csv_delimiter: ',',
    input_format_csv_skip_first_lines: 0,
    input_format_tsv_skip_first_lines: 0,
    input_format_csv_skip_trailing_empty_lines: false,
    input_format_tsv_skip_trailing_empty_lines: false,
    input_format_csv_detect_header: detects,
    input_format_tsv_detect_header: detects,
    input_format_csv_allow_variable_number_of_columns: isRagged,
    input_format_tsv_allow_variable_number_of_columns: isRagged,
    input_format_json_compact_allow_variable_number_of_columns: isRagged,
  };
  const explicit = [...(options.settings.explicit ?? []), ...Object.keys(fixed)];
  return { ...options, settings: { ...options.settings, ...fixed, explicit } };
}

export function customInput(header: HeaderRows): InputFormat {
  const ruleOf = ({ settings }: FormatOptions) => RULES[settings.format_custom_escaping_rule];
  async function sourceOf(source: ByteSource, options: FormatOptions): Promise<ByteSource> {
    const { bytes } = await wholePiece(source, 0, MAX_SIZE);
    return bytesSource(source.name, bytesOf(rewritten(source.name, bytes, ruleOf(options), options.settings)));
  }
  return {
    layoutOf: plainLayout,
    inferFields: async (source, options) =>
      ruleOf(options)
        .input(header)
        .inferFields(await sourceOf(source, options), delegated(options)),
    split: async (source, request) =>
      ruleOf(request)
        .input(header)
        .split(await sourceOf(source, request), delegated(request)),
    decode: (piece, request, memory) => ruleOf(request).input(header).decode(piece, delegated(request), memory),
  };
}
