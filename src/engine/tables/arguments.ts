/** An engine's arguments, which the catalog keeps as SQL, for an engine that reaches another server. */
import type { TableArgument } from '../../compiler/analyzer/environment.ts';
import { headerEntries, keyedArgument } from '../../compiler/analyzer/from.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { formatExpression } from '../../compiler/syntax/format.ts';
import { parseExpression } from '../../compiler/syntax/parse.ts';
import { HIDDEN } from '../../compiler/syntax/secrets.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { mapType, STRING } from '../../runtime/types/data-type.ts';
import {
  type CollectionFinder,
  collectionIn,
  isSecretKey,
  keysOf,
  type Parameters,
  parametersOf,
  type Signature,
} from '../../storage/outside/parameters.ts';
import type { EngineDefinition } from '../catalog/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { isSetting } from '../settings.ts';
import { argumentText } from './engine.ts';

const bytesOf = (node: ast.Expression): string => encodeUtf8(argumentText(formatExpression(node)));

function argumentOf(node: ast.Expression): TableArgument {
  const headers = headerEntries(node)?.map((entry) => entry.map(bytesOf));
  if (headers) return { type: mapType(STRING, STRING), value: headers };
  const [key, value = node] = keyedArgument(node) ?? [];
  return { type: STRING, value: bytesOf(value), key, isBare: value.kind === 'identifier' };
}

const argumentsOf = (args: readonly string[]): TableArgument[] => args.map((sql) => argumentOf(parseExpression(sql)));

export const collectionOf = ({ args }: EngineDefinition): string | undefined => collectionIn(argumentsOf(args));

export const takesKey = ({ keys }: Signature, key: string): boolean => keys.flat().includes(key);

/** The engine's own settings count as arguments. */
export function engineParameters(
  signature: Signature,
  { args, settings }: EngineDefinition,
  find: CollectionFinder,
): Parameters {
  const own = settings
    .filter(([name]) => takesKey(signature, name) && !isSetting(name))
    .map(([name, sql]) => [name, argumentText(sql)] as const);
  return parametersOf(signature, argumentsOf(args), find, own);
}

/** For a table that exists. Whoever made it had the right to use its collection in this way. */
export const storedParameters = (
  signature: Signature,
  engine: EngineDefinition,
  { state }: SessionEnvironment,
): Parameters => engineParameters(signature, engine, state.session.catalog.collections.finder(true));

/** An address may list mirrors, each with a password. */
export const shownValue = (key: string | undefined, sql: string): string =>
  key !== undefined && isSecretKey(key) ? `'${HIDDEN}'` : sql.replace(/(:\/\/[^:/?#]*:)[^/?#]*@/g, `$1${HIDDEN}@`);

/** Without passwords and the values of headers. */
export function shownArguments(signature: Signature, args: readonly string[]): string[] {
  const keys = keysOf(signature, argumentsOf(args));
  return args.map((sql, i) => {
    const node = parseExpression(sql);
    const [headers, keyed] = [headerEntries(node), keyedArgument(node)];
    if (headers) return `headers(${headers.map(([name]) => `${formatExpression(name)} = '${HIDDEN}'`).join(', ')})`;
    return keyed
      ? `${quoteName(keyed[0])} = ${shownValue(keyed[0], formatExpression(keyed[1]))}`
      : shownValue(keys[i], sql);
  });
}
