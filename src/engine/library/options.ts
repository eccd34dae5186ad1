/** Checks on what callers pass, since not all of them have a type checker. */
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { SettingValue } from '../settings.ts';
import type { OpenOptions, QueryOptions } from './types.ts';

type Checks = Readonly<Record<string, readonly [expected: string, holds: (value: unknown) => boolean]>>;

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const OPEN_CHECKS: Checks = {
  settings: ['an object', isObject],
  path: ["a folder's path", (value) => typeof value === 'string' && value !== '' && !value.includes('\0')],
  cacheSize: ['a number of bytes', (value) => typeof value === 'number' && value >= 0],
};

const QUERY_CHECKS: Checks = {
  settings: OPEN_CHECKS.settings,
  params: ['an object', isObject],
  format: ['a string', (value) => typeof value === 'string'],
  int64: ["'bigint', 'number' or 'string'", (value) => value === 'bigint' || value === 'number' || value === 'string'],
  signal: ['an AbortSignal', (value) => isObject(value) && 'aborted' in value && 'addEventListener' in value],
  onProgress: ['a function', (value) => typeof value === 'function'],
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

export function checkQuery(sql: string, options: QueryOptions): void {
  if (typeof sql !== 'string') fail('BAD_ARGUMENTS', 'The query must be a string');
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
