/** The list of formats. Each one's module loads on first use. */
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { ByteSource } from '../byte-source.ts';
import type { FormatOptions, InputFormat, OutputFormat } from './format.ts';

interface Entry {
  /** The name, then its aliases. */
  readonly names: readonly string[];
  readonly extensions?: readonly string[];
  readonly input?: () => Promise<InputFormat>;
  readonly output?: () => Promise<OutputFormat>;
}

/** What comes before the rows of CSV or TabSeparated: nothing, names, or names and types. */
export type HeaderRows = 0 | 1 | 2;

const tsv = (header: HeaderRows) => ({
  input: async () => (await import('./separated/tsv.ts')).tsvInput(header),
  output: async () => (await import('./output/separated.ts')).tsvOutput(header),
});
const rawTsv = (header: HeaderRows) => ({
  output: async () => (await import('./output/separated.ts')).rawTsvOutput(header),
});
const csv = (header: HeaderRows) => ({
  input: async () => (await import('./separated/csv.ts')).csvInput(header),
  output: async () => (await import('./output/separated.ts')).csvOutput(header),
});
const jsonInputs = () => import('./json/input.ts');
const jsonOutputs = () => import('./output/json.ts');
const arrowOutputs = () => import('./arrow/output.ts');

const FORMATS: readonly Entry[] = [
  { names: ['TabSeparated', 'TSV'], extensions: ['tsv', 'tab'], ...tsv(0) },
  { names: ['TabSeparatedWithNames', 'TSVWithNames'], ...tsv(1) },
  { names: ['TabSeparatedWithNamesAndTypes', 'TSVWithNamesAndTypes'], ...tsv(2) },
  { names: ['TabSeparatedRaw', 'TSVRaw', 'Raw'], ...rawTsv(0) },
  { names: ['TabSeparatedRawWithNames', 'TSVRawWithNames', 'RawWithNames'], ...rawTsv(1) },
  { names: ['TabSeparatedRawWithNamesAndTypes', 'TSVRawWithNamesAndTypes', 'RawWithNamesAndTypes'], ...rawTsv(2) },
  { names: ['CSV'], extensions: ['csv'], ...csv(0) },
  { names: ['CSVWithNames'], ...csv(1) },
  { names: ['CSVWithNamesAndTypes'], ...csv(2) },
  {
    names: ['JSON'],
    extensions: ['json'],
    input: async () => (await jsonInputs()).json,
    output: async () => (await jsonOutputs()).json,
  },
  { names: ['JSONCompact'], output: async () => (await jsonOutputs()).jsonCompact },
  {
    names: ['JSONEachRow', 'JSONLines', 'JSONL', 'NDJSON'],
    extensions: ['jsonl', 'ndjson'],
    input: async () => (await jsonInputs()).jsonEachRow,
    output: async () => (await jsonOutputs()).jsonEachRow,
  },
  { names: ['Values'], output: async () => (await import('./output/values.ts')).values },
  {
    names: ['PrettyCompact', 'PrettyCompactNoEscapes', 'PrettyCompactMonoBlock', 'PrettyCompactNoEscapesMonoBlock'],
    output: async () => (await import('./output/pretty.ts')).prettyCompact,
  },
  { names: ['Vertical'], output: async () => (await import('./output/vertical.ts')).vertical },
  { names: ['Null'], output: async () => (await import('./output/null.ts')).nullOutput },
  { names: ['Parquet'], extensions: ['parquet'], input: async () => (await import('./parquet/input.ts')).parquet },
  { names: ['Arrow'], extensions: ['arrow', 'feather'], output: async () => (await arrowOutputs()).arrowFile },
  { names: ['ArrowStream'], extensions: ['arrows'], output: async () => (await arrowOutputs()).arrowStream },
];

function findEntry(name: string): Entry {
  const wanted = name.toLowerCase();
  const entry = FORMATS.find(({ names }) => names.some((known) => known.toLowerCase() === wanted));
  if (entry) return entry;
  const known = FORMATS.flatMap(({ names }) => names);
  return fail('UNKNOWN_FORMAT', `Unknown format ${name}${suggestion(name, known)}`);
}

/** By the name as it was written: a dynamic import costs more than a small query, even of a loaded module. */
const inputs = new Map<string, InputFormat>();
const outputs = new Map<string, OutputFormat>();

export async function findInputFormat(name: string): Promise<InputFormat> {
  const format = inputs.get(name) ?? (await findEntry(name).input?.());
  if (!format) fail('FORMAT_IS_NOT_SUITABLE_FOR_INPUT', `Format ${name} can be written but not read`);
  inputs.set(name, format);
  return format;
}

export async function findOutputFormat(name: string): Promise<OutputFormat> {
  const format = outputs.get(name) ?? (await findEntry(name).output?.());
  if (!format) fail('FORMAT_IS_NOT_SUITABLE_FOR_OUTPUT', `Format ${name} can be read but not written`);
  outputs.set(name, format);
  return format;
}

export function formatOfPath(path: string): string | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return FORMATS.find(({ extensions }) => extensions?.includes(extension))?.names[0];
}

/** The format that the source's first bytes are in. */
export async function detectFormat(source: ByteSource, options: FormatOptions): Promise<string> {
  return (await import('./detect.ts')).formatOfContent(source, options);
}
