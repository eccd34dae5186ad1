/** CREATE, ALTER and DROP NAMED COLLECTION, from SQL and back. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteString } from '../../runtime/text/quote.ts';
import type { CollectionChange, CollectionEntry } from './ast.ts';
import { refuseCluster } from './create.ts';
import type { Cursor } from './cursor.ts';
import { phrase } from './format-expression.ts';
import { formatName } from './format-tokens.ts';
import { parseIdentifier } from './operands.ts';

const parseKey = (cursor: Cursor): string => parseIdentifier(cursor).parts.join('.');

function parseValue(cursor: Cursor): string {
  if (cursor.token.kind === 'string') return decodeUtf8(cursor.next().text);
  const sign = cursor.accept('-') ? '-' : '';
  if (cursor.token.kind === 'number') return sign + cursor.next().text;
  return (!sign && cursor.acceptOneOf(['TRUE', 'FALSE'])?.toLowerCase()) || cursor.unexpected('a string or a number');
}

function parseEntry(cursor: Cursor): CollectionEntry {
  const key = parseKey(cursor);
  cursor.expect('=');
  const value = parseValue(cursor);
  return {
    key,
    value,
    overridable: cursor.acceptAll('NOT', 'OVERRIDABLE') ? false : cursor.accept('OVERRIDABLE') || undefined,
  };
}

/** Called after the verb. Gives nothing, and takes nothing, if the statement is about something else. */
export function acceptCollection(
  cursor: Cursor,
  at: number,
  verb: CollectionChange['verb'],
): CollectionChange | undefined {
  if (!cursor.acceptAll('NAMED', 'COLLECTION')) return undefined;
  const optional = verb === 'CREATE' ? cursor.acceptAll('IF', 'NOT', 'EXISTS') : cursor.acceptAll('IF', 'EXISTS');
  const name = cursor.name("a collection's name");
  refuseCluster(cursor);
  const [entries, deleted]: [CollectionEntry[], string[]] = [[], []];
  if (verb === 'CREATE') {
    cursor.expect('AS');
    entries.push(...cursor.list(parseEntry));
  }
  let action = verb === 'ALTER' ? cursor.expectOneOf(['SET', 'DELETE']) : undefined;
  while (action) {
    if (action === 'SET') entries.push(parseEntry(cursor));
    else deleted.push(parseKey(cursor));
    const goesOn = cursor.accept(',');
    action = cursor.acceptOneOf(['SET', 'DELETE']) ?? (goesOn ? action : undefined);
  }
  return { kind: 'collection', verb, name, optional, entries, deleted, at };
}

export function collectionLine({
  verb,
  name,
  optional,
  entries,
  deleted,
}: Omit<CollectionChange, 'kind' | 'at'>): string {
  const texts = entries.map(({ key, value, overridable }) =>
    phrase(
      formatName(key),
      '=',
      quoteString(value),
      overridable === false && 'NOT',
      overridable !== undefined && 'OVERRIDABLE',
    ),
  );
  return phrase(
    `${verb} NAMED COLLECTION`,
    optional && (verb === 'CREATE' ? 'IF NOT EXISTS' : 'IF EXISTS'),
    formatName(name),
    texts.length > 0 && `${verb === 'CREATE' ? 'AS' : 'SET'} ${texts.join(', ')}`,
    deleted.length > 0 && `DELETE ${deleted.map(formatName).join(', ')}`,
  );
}
