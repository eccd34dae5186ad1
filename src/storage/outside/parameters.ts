/** The arguments of whatever reaches another server, by name: given in order, as `key = value`, or by a named collection. */

import type { TableArgument } from '../../compiler/analyzer/environment.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { isText } from '../../runtime/types/data-type.ts';
import type { Headers } from '../objects/http/address.ts';
import { expandBraces } from '../objects/patterns.ts';

/** A key may repeat. One inside another is written with a dot. */
export type Entries = readonly (readonly [key: string, value: string])[];

/** The entries of a named collection, each with whether a statement may replace it. `adds` says that of other keys. */
export type CollectionFinder = (name: string) => {
  readonly entries: readonly (readonly [key: string, value: string, overridable: boolean])[];
  readonly adds: boolean;
};

export interface Signature {
  /** For messages. */
  readonly name: string;
  /** The keys that arguments in order stand for. */
  positions(texts: readonly string[]): readonly string[];
  /** Every key. One with several names is a list: its own, then all of them by their priority. */
  readonly keys: readonly (string | readonly [own: string, ...names: string[]])[];
}

export const HEADER_KEYS = ['headers.header.name', 'headers.header.value'];

const MOST_NAMES = 100_000;

export const isSecretKey = (key: string): boolean => /password|secret|token|(^|\.)value$/i.test(key);

/** Its messages never repeat a value, which may be a secret. */
export class Parameters {
  readonly owner: string;
  readonly entries: Entries;

  constructor(owner: string, entries: Entries) {
    this.owner = owner;
    this.entries = entries;
  }

  all(key: string): string[] {
    return this.entries.flatMap(([name, value]) => (name === key ? [value] : []));
  }

  /** An empty value is as good as none. */
  text(key: string): string | undefined {
    return this.all(key).at(-1) || undefined;
  }

  required(key: string): string {
    return this.text(key) ?? fail('BAD_ARGUMENTS', `${this.owner} needs ${key}`);
  }

  integer(key: string, otherwise: number): number {
    const text = this.text(key);
    if (text === undefined) return otherwise;
    return /^\d+$/.test(text) ? Number(text) : this.invalid(key, 'a whole number');
  }

  flag(key: string, otherwise = false): boolean {
    const text = this.text(key);
    if (text === undefined) return otherwise;
    return /^(0|1|true|false)$/i.test(text) ? /^(1|true)$/i.test(text) : this.invalid(key, '0 or 1');
  }

  /** The first choice is the default. */
  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice {
    const text = this.text(key)?.toLowerCase() ?? choices[0];
    return choices.find((choice) => choice === text) ?? this.invalid(key, choices.join(' or '));
  }

  get headers(): Headers {
    const [names, values] = HEADER_KEYS.map((key) => this.all(key));
    if (names.length !== values.length) fail('BAD_ARGUMENTS', `Each header of ${this.owner} needs a name and a value`);
    return names.map((name, i) => [name, encodeUtf8(values[i])]);
  }

  /** The URL, with any `filename` below it. */
  get url(): string {
    const [url, file] = [this.required('url'), this.text('filename')];
    // Braces could hide a way up, and a bar could begin another URL.
    const staysBelow = (name: string) => !/(^|[/\\])(\.|%2e){2}([/\\?#]|$)|[|\t\n\r]|^\s|\s$/i.test(name);
    if (file && !expandBraces(file, ',', MOST_NAMES, (group) => group.includes(',')).every(staysBelow))
      this.invalid('filename', 'a path that stays below the URL');
    return file ? `${url.replace(/\/$/, '')}/${file}` : url;
  }

  invalid(key: string, expected: string): never {
    return fail('BAD_ARGUMENTS', `In ${this.owner}, ${key} must be ${expected}`);
  }
}

/** The key's own name, and its rank among that key's names. */
function keyNamed({ name: owner, keys }: Signature, written: string): readonly [own: string, rank: number] {
  const name = written.replace(/\[\d+\]/g, '');
  for (const key of keys) {
    const [own, ...names] = typeof key === 'string' ? [key, key] : key;
    if (names.includes(name)) return [own, names.indexOf(name)];
  }
  return fail('BAD_ARGUMENTS', `${owner} takes no ${name}${suggestion(name, keys.flat())}`);
}

/** Under their own names, with the one that counts last. */
function normalised(signature: Signature, entries: Entries): Entries {
  return entries
    .map(([key, value]) => [...keyNamed(signature, key), value] as const)
    .filter(([key, , value]) => value !== '' || HEADER_KEYS.includes(key))
    .sort((a, b) => b[1] - a[1])
    .map(([key, , value]) => [key, value]);
}

/** The given entries, over those of a collection if one is named. */
export function namedParameters(
  signature: Signature,
  given: Entries,
  collection?: string,
  find?: CollectionFinder,
): Parameters {
  if (collection === undefined || !find) return new Parameters(signature.name, normalised(signature, given));
  const { entries, adds } = find(collection);
  const overridden = new Set(given.map(([key]) => keyNamed(signature, key)[0]));
  const ownKey = ([key]: readonly [string, ...unknown[]]) => keyNamed(signature, key)[0];
  for (const key of overridden) {
    const held = entries.filter((entry) => ownKey(entry) === key);
    if (held.length === 0 ? !adds : held.some(([, , overridable]) => !overridable))
      fail('BAD_ARGUMENTS', `Named collection ${collection} does not let ${key} be overridden`);
  }
  const kept = entries.filter((entry) => !overridden.has(ownKey(entry))).map(([key, value]) => [key, value] as const);
  return new Parameters(signature.name, normalised(signature, [...kept, ...given]));
}

const isHeaders = ({ type }: TableArgument): boolean => type.kind === 'Map' && isText(type.key) && isText(type.value);

/** The name of the collection that the arguments begin with, if they do. */
export function collectionIn([first]: readonly TableArgument[]): string | undefined {
  return first?.isBare && first.key === undefined ? decodeUtf8(first.value as string) : undefined;
}

function textOf(owner: string, { type, value }: TableArgument): string {
  if (typeof value === 'string') return decodeUtf8(value);
  return type.kind === 'Int'
    ? String(value)
    : fail('BAD_ARGUMENTS', `${owner} takes strings and whole numbers, not ${type.name}`);
}

/** For each argument, the key that it gives; undefined for headers and a collection's name. */
export function keysOf(signature: Signature, args: readonly TableArgument[]): (string | undefined)[] {
  const start = collectionIn(args) === undefined ? 0 : 1;
  const ordered = args.slice(start).filter((arg) => arg.key === undefined && !isHeaders(arg));
  if (start > 0 && ordered.length > 0)
    fail('BAD_ARGUMENTS', `After a named collection, ${signature.name} takes key = value`);
  const positions = signature.positions(ordered.map((arg) => textOf(signature.name, arg)));
  if (ordered.length > positions.length)
    fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${signature.name} has too many arguments`);
  return args.map((arg) => arg.key ?? positions[ordered.indexOf(arg)]);
}

/** `more` are entries that stand elsewhere in the statement. */
export function parametersOf(
  signature: Signature,
  args: readonly TableArgument[],
  find: CollectionFinder,
  more: Entries = [],
): Parameters {
  const keys = keysOf(signature, args);
  const given = args.flatMap((arg, i): Entries => {
    if (!isHeaders(arg)) return keys[i] === undefined ? [] : [[keys[i], textOf(signature.name, arg)]];
    return (arg.value as Headers).flatMap((header) =>
      header.map((text, part) => [HEADER_KEYS[part], decodeUtf8(text)] as const),
    );
  });
  return namedParameters(signature, [...given, ...more], collectionIn(args), find);
}
