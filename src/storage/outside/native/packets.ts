/** The packets that hold no block. Each is written and read here, after its number. */
import { CLICKHOUSE_VERSION } from '../../../functions/introspection/versions.ts';
import { byteString, decodeUtf8, encodeUtf8 } from '../../../runtime/bytes.ts';
import { ERROR_CODES, type ErrorName } from '../../../runtime/error-codes.ts';
import { fail, type MillraceError } from '../../../runtime/errors.ts';
import { quoteString } from '../../../runtime/text/quote.ts';
import { quotedReader } from '../../../runtime/text/read.ts';
import { STRING } from '../../../runtime/types/data-type.ts';
import { type Scan, type WireCursor, writeBytes, writeText, writeVarint } from '../../formats/native/wire.ts';
import type { ByteWriter } from '../../formats/output/byte-writer.ts';
import { scanFixed } from './blocks.ts';
import { COMPLETE, REVISION, SINCE } from './protocol.ts';

const NAME = 'Millrace';
const [MAJOR, MINOR, PATCH] = CLICKHOUSE_VERSION.split('.').map(Number);

/** Texts and varints. */
function writeAll(out: ByteWriter, ...items: readonly (string | number)[]): void {
  for (const item of items) typeof item === 'string' ? writeText(out, item) : writeVarint(out, item);
}

function* scanMany<Item>(count: number, scan: () => Scan<Item>): Scan<Item[]> {
  const items: Item[] = [];
  while (items.length < count) items.push(yield* scan());
  return items;
}

const scanTexts = (cursor: WireCursor, count: number) => scanMany(count, () => cursor.scanText());
const scanVarints = (cursor: WireCursor, count: number) => scanMany(count, () => cursor.scanVarint());

export interface Login {
  readonly database: string;
  readonly user: string;
  readonly password: string;
}

export function writeClientHello(out: ByteWriter, { database, user, password }: Login): void {
  writeAll(out, NAME, MAJOR, MINOR, REVISION, database, user, password);
}

/** The password is a byte string. */
export function* scanClientHello(cursor: WireCursor): Scan<Login & { program: string; revision: number }> {
  const [program, [, , revision], [database, user]] = [
    yield* cursor.scanText(),
    yield* scanVarints(cursor, 3),
    yield* scanTexts(cursor, 2),
  ];
  return {
    program,
    revision,
    database,
    user,
    password: byteString(yield* scanFixed(cursor, yield* cursor.scanVarint())),
  };
}

export function writeServerHello(out: ByteWriter, revision: number, timeZone: string, displayName: string): void {
  writeAll(out, NAME, MAJOR, MINOR, REVISION, timeZone);
  if (revision >= SINCE.displayName) writeAll(out, displayName);
  if (revision >= SINCE.versionPatch) writeAll(out, PATCH);
}

/** The revision is the one that both have. */
export function* scanServerHello(cursor: WireCursor): Scan<{ revision: number; timeZone: string }> {
  yield* cursor.scanText();
  const revision = checkedRevision((yield* scanVarints(cursor, 3))[2]);
  const timeZone = yield* cursor.scanText();
  if (revision >= SINCE.displayName) yield* cursor.scanText();
  if (revision >= SINCE.versionPatch) yield* cursor.scanVarint();
  return { revision, timeZone };
}

export const checkedRevision = (theirs: number): number =>
  theirs >= SINCE.oldest
    ? Math.min(theirs, REVISION)
    : fail('NOT_IMPLEMENTED', `Revision ${theirs} of the native protocol is older than ${SINCE.oldest}`);

export interface SentSetting {
  readonly name: string;
  readonly value: string;
  /** A server that does not know it must refuse it. */
  readonly isImportant: boolean;
}

export interface QueryPacket {
  readonly id: string;
  readonly sql: string;
  readonly settings: readonly SentSetting[];
  /** In the escaped form. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly compresses: boolean;
}

export interface ReceivedQuery extends QueryPacket {
  readonly quotaKey: string;
  /** It is a part of another server's query. */
  readonly isSecondary: boolean;
  readonly stage: number;
}

const [IMPORTANT, CUSTOM] = [1, 2];
const INITIAL_QUERY = 1;
const [OVER_TCP, OVER_HTTP] = [1, 2];
const MOST_SETTINGS = 10_000;

/** Before settings were text, these were, and the others were varints. */
const OLD_TEXT_SETTINGS =
  /_(mode|method|strictness|algorithm|implementation|format|delimiter|ratio|probability|load_balancing|timezone)$|^(load_balancing|send_logs_level|totals_auto_threshold|profile|format_schema)$|_to_max_threads_|_factor$/;

export function writeQuery(
  out: ByteWriter,
  { id, sql, settings, parameters, compresses }: QueryPacket,
  revision: number,
): void {
  const since = (first: number, ...items: readonly (string | number)[]) => revision >= first && writeAll(out, ...items);
  writeAll(out, id, INITIAL_QUERY, '', '', '0.0.0.0:0');
  if (revision >= SINCE.startTime) writeBytes(out, new Uint8Array(8));
  writeAll(out, OVER_TCP, '', '', NAME, MAJOR, MINOR, REVISION, '');
  since(SINCE.distributedDepth, 0);
  since(SINCE.versionPatch, PATCH);
  since(SINCE.tracing, 0);
  since(SINCE.parallelReplicas, 0, 0, 0);
  for (const { name, value, isImportant } of settings) {
    if (revision >= SINCE.textSettings) writeAll(out, name, isImportant ? IMPORTANT : 0, value);
    else if (OLD_TEXT_SETTINGS.test(name)) writeAll(out, name, value);
    else
      writeAll(
        out,
        name,
        /^\d+$/.test(value) ? Number(value) : fail('BAD_ARGUMENTS', `This server takes a whole number for ${name}`),
      );
  }
  writeAll(out, '');
  since(SINCE.clusterSecret, '');
  writeAll(out, COMPLETE, Number(compresses), sql);
  if (revision < SINCE.parameters && parameters.size > 0)
    fail('NOT_IMPLEMENTED', 'This server is too old for query parameters');
  for (const [name, text] of parameters) writeAll(out, name, CUSTOM, quoteString(text));
  since(SINCE.parameters, '');
}

/** Gives the key of the client's quota, and whether the query is a part of another server's. */
function* scanClientInfo(cursor: WireCursor, revision: number): Scan<{ quotaKey: string; isSecondary: boolean }> {
  const [kind] = yield* scanFixed(cursor, 1);
  if (kind === 0) return { quotaKey: '', isSecondary: false };
  yield* scanTexts(cursor, 3);
  if (revision >= SINCE.startTime) yield* scanFixed(cursor, 8);
  const [way] = yield* scanFixed(cursor, 1);
  if (way === OVER_TCP) {
    yield* scanTexts(cursor, 3);
    yield* scanVarints(cursor, 3);
  } else if (way === OVER_HTTP) {
    yield* scanFixed(cursor, 1);
    yield* scanTexts(cursor, 1 + Number(revision >= SINCE.forwardedFor) + Number(revision >= SINCE.referer));
  }
  const quotaKey = yield* cursor.scanText();
  yield* scanVarints(
    cursor,
    Number(revision >= SINCE.distributedDepth) + Number(way === OVER_TCP && revision >= SINCE.versionPatch),
  );
  if (revision >= SINCE.tracing && (yield* scanFixed(cursor, 1))[0] !== 0) {
    // The IDs of a trace and a span, a state, and flags.
    yield* scanFixed(cursor, 24);
    yield* cursor.scanText();
    yield* scanFixed(cursor, 1);
  }
  if (revision >= SINCE.parallelReplicas) yield* scanVarints(cursor, 3);
  return { quotaKey, isSecondary: kind !== INITIAL_QUERY };
}

function* scanSettings(cursor: WireCursor, areText: boolean): Scan<SentSetting[]> {
  const settings: SentSetting[] = [];
  for (let name = yield* cursor.scanText(); name !== ''; name = yield* cursor.scanText()) {
    const flags = areText ? yield* cursor.scanVarint() : IMPORTANT;
    const value =
      areText || OLD_TEXT_SETTINGS.test(name) ? yield* cursor.scanText() : String(yield* cursor.scanVarint());
    if (settings.push({ name, value, isImportant: (flags & IMPORTANT) !== 0 }) > MOST_SETTINGS)
      fail('LIMIT_EXCEEDED', 'A query has too many settings');
  }
  return settings;
}

function unquoted({ name, value }: SentSetting): readonly [string, string] {
  const text = quotedReader(STRING, 'UTC')(encodeUtf8(value));
  return [name, typeof text === 'string' ? decodeUtf8(text) : value];
}

export function* scanQuery(cursor: WireCursor, revision: number): Scan<ReceivedQuery> {
  const [id, client] = [yield* cursor.scanText(), yield* scanClientInfo(cursor, revision)];
  const settings = yield* scanSettings(cursor, revision >= SINCE.textSettings);
  if (revision >= SINCE.clusterSecret) yield* cursor.scanText();
  const [[stage, compression], sql] = [yield* scanVarints(cursor, 2), yield* cursor.scanText()];
  const parameters = revision >= SINCE.parameters ? yield* scanSettings(cursor, true) : [];
  return {
    id,
    ...client,
    settings,
    stage,
    compresses: compression !== 0,
    sql,
    parameters: new Map(parameters.map(unquoted)),
  };
}

/** It has, since the last one: the rows and bytes read, the rows expected, the rows and bytes written, and nanoseconds. */
const progressLength = (revision: number): number =>
  revision >= SINCE.elapsedProgress ? 6 : revision >= SINCE.writtenProgress ? 5 : 3;

export const writeProgress = (out: ByteWriter, progress: readonly number[], revision: number): void =>
  writeAll(out, ...progress.slice(0, progressLength(revision)));

export const scanProgress = (cursor: WireCursor, revision: number): Scan<number[]> =>
  scanVarints(cursor, progressLength(revision));

/** It knows of no rows before a limit. */
export function writeProfile(
  out: ByteWriter,
  rows: number,
  blocks: number,
  bytes: number,
  rowsBeforeLimit?: number,
): void {
  writeAll(out, rows, blocks, bytes, Number(rowsBeforeLimit !== undefined), rowsBeforeLimit ?? 0, 1);
}

export const scanProfile = (cursor: WireCursor): Scan<number[]> => scanVarints(cursor, 6);

export function writeException(out: ByteWriter, { code, message }: Pick<MillraceError, 'code' | 'message'>): void {
  writeBytes(out, new Uint8Array(Int32Array.of(code).buffer));
  writeAll(out, 'DB::Exception', `DB::Exception: ${message}`, '', 0);
}

/** An error keeps its code if Millrace has that. */
export function* scanException(cursor: WireCursor): Scan<{ codeName: ErrorName; message: string }> {
  const [code, [, message]] = [Buffer.from(yield* scanFixed(cursor, 4)).readInt32LE(), yield* scanTexts(cursor, 3)];
  while ((yield* scanFixed(cursor, 1))[0] !== 0) {
    yield* scanFixed(cursor, 4);
    yield* scanTexts(cursor, 3);
  }
  const known = Object.entries(ERROR_CODES).find(([, number]) => number === code)?.[0] as ErrorName | undefined;
  return {
    codeName: known ?? 'RECEIVED_ERROR_FROM_REMOTE_IO_SERVER',
    message: (known ? '' : `Code ${code}: `) + message.replace(/^DB::Exception: /, ''),
  };
}

/** The tables that another server asks about. */
export function* scanTablesStatus(cursor: WireCursor): Scan<[string, string][]> {
  const count = yield* cursor.scanVarint();
  if (count > MOST_SETTINGS) fail('LIMIT_EXCEEDED', 'A request names too many tables');
  return (yield* scanMany(count, () => scanTexts(cursor, 2))) as [string, string][];
}

/** None is replicated. */
export function writeTablesStatus(out: ByteWriter, tables: readonly (readonly [string, string])[]): void {
  writeAll(out, tables.length, ...tables.flatMap((name) => [...name, 0]));
}
