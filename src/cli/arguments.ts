import { fail } from '../runtime/errors.ts';

export interface Arguments {
  readonly help: boolean;
  readonly version: boolean;
  readonly time: boolean;
  /** The texts of --query and the paths of --queries-file, in the order given. */
  readonly scripts: readonly ({ readonly sql: string } | { readonly path: string })[];
  readonly format?: string;
  readonly inputFormat?: string;
  readonly structure?: string;
  readonly file?: string;
  readonly path?: string;
  readonly cacheSize?: number;
  readonly parameters: ReadonlyMap<string, string>;
  readonly settings: ReadonlyMap<string, string>;
}

export const USAGE = `Usage: millrace -q SQL [options]

Runs ClickHouse SQL over files. Standard input is the table \`table\`.

  -q, --query SQL          Statements to run, separated by semicolons
      --queries-file PATH  Statements from a file
  -f, --format NAME        Output format: PrettyCompact on a terminal, otherwise TabSeparated
      --input-format NAME  Format of standard input; detected if not given
  -S, --structure COLUMNS  Its columns, as in 'id UInt32, name String'; inferred if not given
  -F, --file PATH          Read the table \`table\` from a file instead
      --path FOLDER        Keep tables in this folder, and use those that it has
      --cache-size BYTES   The most memory for columns read from there
      --param_NAME VALUE   The value of {NAME:Type}
      --SETTING VALUE      Any setting, such as --execution_mode compiled
  -t, --time               Print each statement's seconds to standard error
  -h, --help               Print this
  -V, --version            Print the version

Example:
  millrace -q "SELECT city, count() FROM file('orders.csv') GROUP BY city"
`;

const SHORT = new Map(
  Object.entries({ q: 'query', f: 'format', S: 'structure', F: 'file', t: 'time', h: 'help', V: 'version' }),
);
const SWITCHES = new Set(['help', 'version', 'time', 'multiquery']);

/** Each option's long name and value. Any setting can be an option, so the names are not known beforehand. */
function* optionsIn(argv: readonly string[]): Generator<[name: string, value: string]> {
  for (let i = 0; i < argv.length; i++) {
    const [, long, short, attached] = /^(?:--([\w-]+)(?:=|$)|-(\w))(.*)$/s.exec(argv[i]) ?? [];
    const name = long ?? SHORT.get(short);
    if (name === undefined) fail('UNRECOGNIZED_ARGUMENTS', `Unexpected argument '${argv[i]}': see millrace --help`);
    if (SWITCHES.has(name) || attached !== '' || argv[i].endsWith('=')) yield [name, attached];
    else yield [name, argv[++i] ?? fail('BAD_ARGUMENTS', `Option ${argv[i - 1]} needs a value`)];
  }
}

export function parseArguments(argv: readonly string[]): Arguments {
  const scripts: Arguments['scripts'][number][] = [];
  const [named, parameters, settings] = [
    new Map<string, string>(),
    new Map<string, string>(),
    new Map<string, string>(),
  ];
  for (const [name, value] of optionsIn(argv)) {
    if (name === 'query') scripts.push({ sql: value });
    else if (name === 'queries-file') scripts.push({ path: value });
    else if (name.startsWith('param_')) parameters.set(name.slice('param_'.length), value);
    else if (SWITCHES.has(name) || /^((input-|output-)?format|structure|file|path|cache-size)$/.test(name))
      named.set(name, value);
    else settings.set(name.replaceAll('-', '_'), value);
  }
  return {
    help: named.has('help'),
    version: named.has('version'),
    time: named.has('time'),
    scripts,
    format: named.get('output-format') ?? named.get('format'),
    inputFormat: named.get('input-format'),
    structure: named.get('structure'),
    file: named.get('file'),
    path: named.get('path'),
    cacheSize: named.has('cache-size') ? Number(named.get('cache-size')) : undefined,
    parameters,
    settings,
  };
}
