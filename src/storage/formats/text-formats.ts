/** The list of text formats. Each one's module loads on first use. */
import type { FormatEntry } from './index.ts';

/** What comes before the rows: nothing, names, or names and types. */
export type HeaderRows = 0 | 1 | 2;

export type PrettyStyle = 'full' | 'compact' | 'space';

/** What the words in the name of a JSON format stand for. */
export interface JsonVariant {
  /** A row is an array, not an object. */
  readonly compact?: true;
  /** Every value is a string of its text. */
  readonly strings?: true;
  /** A row is spread over lines. */
  readonly pretty?: true;
  /** The data lie in a document that declares their types. */
  readonly metadata?: true;
}

const HEADER_SUFFIXES = ['', 'WithNames', 'WithNamesAndTypes'];

/** A format, and its WithNames and WithNamesAndTypes forms. */
function withHeaders(
  names: readonly string[],
  extensions: readonly string[],
  define: (header: HeaderRows) => Pick<FormatEntry, 'input' | 'output'>,
): FormatEntry[] {
  return ([0, 1, 2] as const).map((header) => ({
    names: names.map((name) => name + HEADER_SUFFIXES[header]),
    extensions: header === 0 ? extensions : [],
    ...define(header),
  }));
}

const separatedInputs = () => import('./separated/input.ts');
const separatedOutputs = () => import('./output/separated.ts');
const recordInputs = () => import('./json/input.ts');
const jsonRowOutputs = () => import('./output/json-rows.ts');
const wholeInputs = () => import('./whole/input.ts');

const jsonDocument = (variant: JsonVariant) => async () => (await import('./output/json.ts')).jsonDocument(variant);

const jsonRows = (variant: JsonVariant, header: HeaderRows = 0) => ({
  input: async () => (await recordInputs()).jsonInput(variant, header),
  output: async () => (await jsonRowOutputs()).jsonEachRow(variant, header),
});

const jsonColumns = (variant: JsonVariant) => ({
  input: async () => (await import('./json/columns.ts')).jsonColumnsInput(variant),
  output: async () => (await import('./output/json-columns.ts')).jsonColumns(variant),
});

const withProgress = (name: string, variant: JsonVariant): FormatEntry => ({
  names: [`${name}WithProgress`],
  output: async () => (await jsonRowOutputs()).jsonWithProgress(variant),
});

const pretty = (name: string, style: PrettyStyle): FormatEntry[] =>
  ['', 'NoEscapes', 'MonoBlock', 'NoEscapesMonoBlock'].map((suffix) => ({
    names: [name + suffix],
    output: async () =>
      (await import('./output/pretty.ts')).pretty(style, !suffix.startsWith('NoEscapes'), suffix.endsWith('MonoBlock')),
  }));

export const TEXT_FORMATS: readonly FormatEntry[] = [
  ...withHeaders(['TabSeparated', 'TSV'], ['tsv', 'tab'], (header) => ({
    input: async () => (await separatedInputs()).separatedInput('tsv', header),
    output: async () => (await separatedOutputs()).tsvOutput(header),
  })),
  ...withHeaders(['TabSeparatedRaw', 'TSVRaw', 'Raw'], [], (header) => ({
    input: async () => (await separatedInputs()).separatedInput('raw', header),
    output: async () => (await separatedOutputs()).rawTsvOutput(header),
  })),
  ...withHeaders(['CSV'], ['csv'], (header) => ({
    input: async () => (await separatedInputs()).separatedInput('csv', header),
    output: async () => (await separatedOutputs()).csvOutput(header),
  })),
  ...withHeaders(['CustomSeparated'], [], (header) => ({
    input: async () => (await import('./separated/custom.ts')).customInput(header),
    output: async () => (await import('./output/custom.ts')).customOutput(header),
  })),
  ...withHeaders(['LineAsString'], [], (header) => ({
    input: header === 0 ? async () => (await wholeInputs()).lineAsString : undefined,
    output: async () => (await separatedOutputs()).rawTsvOutput(header),
  })),
  {
    names: ['JSON'],
    extensions: ['json'],
    input: async () => (await recordInputs()).jsonInput({ metadata: true }),
    output: jsonDocument({}),
  },
  {
    names: ['JSONCompact'],
    input: async () => (await recordInputs()).jsonInput({ metadata: true, compact: true }),
    output: jsonDocument({ compact: true }),
  },
  { names: ['JSONStrings'], output: jsonDocument({ strings: true }) },
  { names: ['JSONCompactStrings'], output: jsonDocument({ compact: true, strings: true }) },
  { names: ['JSONColumns'], ...jsonColumns({}) },
  { names: ['JSONCompactColumns'], ...jsonColumns({ compact: true }) },
  { names: ['JSONColumnsWithMetadata'], ...jsonColumns({ metadata: true }) },
  { names: ['JSONEachRow', 'JSONLines', 'JSONL', 'NDJSON'], extensions: ['jsonl', 'ndjson'], ...jsonRows({}) },
  { names: ['JSONStringsEachRow'], ...jsonRows({ strings: true }) },
  ...withHeaders(['JSONCompactEachRow'], [], (header) => jsonRows({ compact: true }, header)),
  ...withHeaders(['JSONCompactStringsEachRow'], [], (header) => jsonRows({ compact: true, strings: true }, header)),
  { names: ['PrettyJSONEachRow', 'PrettyJSONLines', 'PrettyNDJSON'], output: jsonRows({ pretty: true }).output },
  withProgress('JSONEachRow', {}),
  withProgress('JSONStringsEachRow', { strings: true }),
  withProgress('JSONCompactEachRow', { compact: true }),
  withProgress('JSONCompactStringsEachRow', { compact: true, strings: true }),
  {
    names: ['JSONObjectEachRow'],
    input: async () => (await recordInputs()).jsonObjectEachRow,
    output: async () => (await jsonRowOutputs()).jsonObjectEachRow,
  },
  { names: ['JSONAsString'], input: async () => (await wholeInputs()).jsonAsString },
  {
    names: ['Values'],
    extensions: ['values'],
    input: async () => (await recordInputs()).values,
    output: async () => (await import('./output/values.ts')).values,
  },
  {
    names: ['TSKV'],
    extensions: ['tskv'],
    input: async () => (await import('./separated/tskv.ts')).tskvInput,
    output: async () => (await import('./output/tab-escaped.ts')).tskv,
  },
  {
    names: ['RawBLOB'],
    input: async () => (await wholeInputs()).rawBlob,
    output: async () => (await import('./output/raw-blob.ts')).rawBlob,
  },
  ...pretty('Pretty', 'full'),
  ...pretty('PrettyCompact', 'compact'),
  ...pretty('PrettySpace', 'space'),
  { names: ['Vertical'], output: async () => (await import('./output/vertical.ts')).vertical },
  {
    names: ['Markdown', 'MD'],
    extensions: ['md'],
    output: async () => (await import('./output/tab-escaped.ts')).markdown,
  },
  { names: ['XML'], extensions: ['xml'], output: async () => (await import('./output/xml.ts')).xml },
  { names: ['Prometheus'], output: async () => (await import('./output/prometheus.ts')).prometheus },
  { names: ['SQLInsert'], output: async () => (await import('./output/values.ts')).sqlInsert },
  { names: ['Hash'], output: async () => (await import('./output/hash.ts')).hash },
  { names: ['Null'], output: async () => (await import('./output/null.ts')).nullOutput },
];
