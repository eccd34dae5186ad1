import { fail } from '../runtime/errors.ts';
import { suggestion } from '../runtime/suggest.ts';
import { type Command, USAGES } from './usage.ts';

export interface Arguments {
  readonly command: Command;
  /** The words that are neither options nor their values. */
  readonly operands: readonly string[];
  /** The texts of --query and the paths of --queries-file, in the order given. */
  readonly scripts: readonly ({ readonly sql: string } | { readonly path: string })[];
  /** By long name. A switch has the empty text. */
  readonly options: ReadonlyMap<string, string>;
  /** The options that follow each --external. */
  readonly externals: readonly ReadonlyMap<string, string>[];
  readonly parameters: ReadonlyMap<string, string>;
  readonly settings: ReadonlyMap<string, string>;
}

const SHORT = new Map(
  Object.entries({
    q: 'query',
    f: 'format',
    S: 'structure',
    F: 'file',
    t: 'time',
    h: 'help',
    V: 'version',
    o: 'out',
    w: 'watch',
    C: 'config-file',
  }),
);
const SWITCHES = new Set([
  'help',
  'version',
  'time',
  'multiquery',
  'progress',
  'json',
  'minify',
  'keep-source',
  'watch',
  'external',
  'secure',
]);

const INPUT = [
  'input-format',
  'structure',
  'file',
  'path',
  'cache-size',
  'remote-cache-path',
  'remote-cache-size',
  'multiquery',
];
const SERVER = [
  'config-file',
  'path',
  'cache-size',
  'user_files_path',
  'listen_host',
  'http_port',
  'https_port',
  'tcp_port',
  'tcp_port_secure',
  'mysql_port',
  'postgresql_port',
];
const EXTERNAL = ['name', 'file', 'format', 'structure', 'types'];
const OUTPUT = ['format', 'output-format', 'time', 'progress'];

/** A command that runs SQL takes any other option for a setting. */
const GRAMMARS: Record<
  Command,
  { readonly options: readonly string[]; readonly operands: number; readonly runsSql: boolean }
> = {
  local: { options: [...INPUT, ...OUTPUT, 'history_file'], operands: 0, runsSql: true },
  server: { options: SERVER, operands: 0, runsSql: false },
  client: {
    options: [
      'host',
      'port',
      'user',
      'password',
      'database',
      'secure',
      'file',
      'multiquery',
      ...OUTPUT,
      'history_file',
    ],
    operands: 0,
    runsSql: true,
  },
  compare: { options: [...INPUT, 'json'], operands: 0, runsSql: true },
  compile: { options: ['out', 'minify', 'keep-source', 'int64', 'watch'], operands: 1, runsSql: false },
  run: { options: [...INPUT, ...OUTPUT], operands: 2, runsSql: true },
};

/** Each option's long name and value, or an operand alone. Any setting can be an option, so the names are not known beforehand. */
function* wordsIn(argv: readonly string[]): Generator<[name: string | undefined, value: string]> {
  for (let i = 0; i < argv.length; i++) {
    const [, long, short, attached] = /^(?:--([\w-]+)(?:=|$)|-(\w))(.*)$/s.exec(argv[i]) ?? [];
    const name = long ?? SHORT.get(short);
    if (name === undefined) yield [undefined, argv[i]];
    else if (SWITCHES.has(name) || attached !== '' || argv[i].endsWith('=')) yield [name, attached];
    else yield [name, argv[++i] ?? fail('BAD_ARGUMENTS', `Option ${argv[i - 1]} needs a value`)];
  }
}

export function parseArguments(argv: readonly string[]): Arguments {
  const isNamed = Object.hasOwn(USAGES, argv[0] ?? '');
  const command = isNamed ? (argv[0] as Command) : 'local';
  const grammar = GRAMMARS[command];
  const [operands, scripts]: [string[], Arguments['scripts'][number][]] = [[], []];
  const [options, parameters, settings] = [0, 1, 2].map(() => new Map<string, string>());
  const unexpected = (word: string, known: Iterable<string>) =>
    fail(
      'UNRECOGNIZED_ARGUMENTS',
      `Unexpected argument '${word}': see millrace ${isNamed ? `${command} ` : ''}--help${suggestion(word, known)}`,
    );
  const externals: Map<string, string>[] = [];
  let external: Map<string, string> | undefined;
  for (const [name, value] of wordsIn(argv.slice(Number(isNamed)))) {
    // A table's options go on until one that is not theirs, or that they have had.
    if (name === undefined || !EXTERNAL.includes(name) || external?.has(name)) external = undefined;
    if (name === 'external' && grammar.runsSql) {
      external = new Map();
      externals.push(external);
    } else if (external && name) external.set(name, value);
    else if (name === undefined) {
      if (operands.push(value) > grammar.operands || value.startsWith('-'))
        unexpected(value, isNamed ? [] : Object.keys(USAGES));
    } else if (name === 'help' || name === 'version' || grammar.options.includes(name)) options.set(name, value);
    else if (!grammar.runsSql || SWITCHES.has(name))
      unexpected(
        `--${name}`,
        grammar.options.map((option) => `--${option}`),
      );
    else if (name === 'query') scripts.push({ sql: value });
    else if (name === 'queries-file') scripts.push({ path: value });
    else if (name.startsWith('param_')) parameters.set(name.slice('param_'.length), value);
    else settings.set(name.replaceAll('-', '_'), value);
  }
  return { command, operands, scripts, options, externals, parameters, settings };
}
