/** Checks on what callers pass, since not all of them have a type checker. */
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { SettingValue } from '../settings.ts';
import type { CompileOptions, OpenOptions, QueryOptions } from './types.ts';

type Checks = Readonly<Record<string, readonly [expected: string, holds: (value: unknown) => boolean]>>;

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const FOLDER: Checks[string] = [
  "a folder's path",
  (value) => typeof value === 'string' && value !== '' && !value.includes('\0'),
];
const BYTES: Checks[string] = ['a number of bytes', (value) => typeof value === 'number' && value >= 0];

const OPEN_CHECKS: Checks = {
  settings: ['an object', isObject],
  path: FOLDER,
  cacheSize: BYTES,
  remoteCachePath: FOLDER,
  remoteCacheSize: BYTES,
};

const QUERY_CHECKS: Checks = {
  settings: OPEN_CHECKS.settings,
  params: ['an object', isObject],
  format: ['a string', (value) => typeof value === 'string'],
  int64: ["'bigint', 'number' or 'string'", (value) => value === 'bigint' || value === 'number' || value === 'string'],
  signal: ['an AbortSignal', (value) => isObject(value) && 'aborted' in value && 'addEventListener' in value],
  onProgress: ['a function', (value) => typeof value === 'function'],
};

const SWITCH: Checks[string] = ['true or false', (value) => typeof value === 'boolean'];

const COMPILE_CHECKS: Checks = {
  out: OPEN_CHECKS.path,
  minify: SWITCH,
  keepSource: SWITCH,
  int64: QUERY_CHECKS.int64,
  watch: QUERY_CHECKS.onProgress,
  signal: QUERY_CHECKS.signal,
};

const { settings: SETTINGS, signal: SIGNAL, onProgress: CALLBACK } = QUERY_CHECKS;
const areTexts = (values: readonly unknown[]) => values.every((value) => typeof value === 'string');

const DATA_CHECKS: Record<'insert' | 'register', Checks> = {
  insert: { settings: SETTINGS, signal: SIGNAL, onProgress: CALLBACK },
  register: {
    signal: SIGNAL,
    types: ['an object of SQL types', (value) => isObject(value) && areTexts(Object.values(value))],
  },
};

const SIGNATURE_CHECKS: Checks = {
  args: ['an array of SQL types', (value) => Array.isArray(value) && areTexts(value)],
  returns: QUERY_CHECKS.format,
  parallel: SWITCH,
};

function check(options: unknown, checks: Checks): void {
  if (!isObject(options)) fail('BAD_ARGUMENTS', 'The options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(checks, name))
      fail('BAD_ARGUMENTS', `Unknown option ${name}${suggestion(name, Object.keys(checks))}`);
    const [expected, holds] = checks[name];
    if (!holds(value)) fail('BAD_ARGUMENTS', `Option ${name} must be ${expected}`);
  }
}

export function checkOpenOptions(options: OpenOptions): void {
  check(options, OPEN_CHECKS);
}

export function checkCompile(file: string, options: CompileOptions): void {
  if (!OPEN_CHECKS.path[1](file)) fail('BAD_ARGUMENTS', 'Give the path of a .sql file');
  check(options, COMPILE_CHECKS);
}

export function checkData(method: keyof typeof DATA_CHECKS, table: string, options: object): void {
  if (typeof table !== 'string' || table === '') fail('BAD_ARGUMENTS', "Give the table's name first");
  check(options, DATA_CHECKS[method]);
}

export function checkFunction(name: string, definition: object): void {
  if (typeof name !== 'string' || !isObject(definition))
    fail('BAD_ARGUMENTS', "Give the function's name and its definition");
  const isAggregate = 'add' in definition || 'create' in definition;
  const parts = isAggregate ? ['create', 'add', 'merge'] : ['run'];
  const optional: Checks = isAggregate ? { result: CALLBACK } : { deterministic: SWITCH };
  check(definition, { ...SIGNATURE_CHECKS, ...optional, ...Object.fromEntries(parts.map((part) => [part, CALLBACK])) });
  const missing = ['args', 'returns', ...parts].find((key) => Reflect.get(definition, key) === undefined);
  if (missing) fail('BAD_ARGUMENTS', `The definition of ${name} needs ${missing}`);
}

export function checkOptions(options: object): void {
  check(options, QUERY_CHECKS);
}

export function settingChanges(settings: QueryOptions['settings'] = {}): [string, SettingValue][] {
  return Object.entries(settings).flatMap(([name, value]): [string, SettingValue][] => {
    if (value === undefined) return [];
    if (typeof value === 'object' || typeof value === 'function' || typeof value === 'symbol') {
      fail('BAD_ARGUMENTS', `Setting ${name} takes a number, a string or a boolean`);
    }
    return [[name, typeof value === 'bigint' ? Number(value) : value]];
  });
}
