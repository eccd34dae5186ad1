/** The messages of remote write 1.0 and remote read, with the field numbers of Prometheus's prompb. Text is in byte strings. */
import type { Point, SeriesRow, Tag } from '../../engine/time-series/rows.ts';
import { fail } from '../../runtime/errors.ts';
import { written } from '../../storage/formats/output/byte-writer.ts';
import { MessageReader, writeFixed64, writeInt64, writeMessage, writeText } from './protobuf.ts';
import type { Samples } from './samples.ts';

const METRIC_TYPES = ['unknown', 'counter', 'gauge', 'histogram', 'gaugehistogram', 'summary', 'info', 'stateset'];
const OPERATORS = ['=', '!=', '=~', '!~'] as const;
const SAMPLES_RESPONSE = 0;

/** Two bytes of a message can make an object, so no row is left to grow without bound. */
const MOST_POINTS = 1 << 16;
const MOST_LABEL_BYTES = 1 << 18;
/** Each is compiled into the query. */
const MOST_MATCHERS = 100;

export interface Matcher {
  readonly operator: (typeof OPERATORS)[number];
  readonly name: string;
  readonly value: string;
}

/** Both ends are included, and are in milliseconds. */
export interface Query {
  readonly start: bigint;
  readonly end: bigint;
  readonly matchers: readonly Matcher[];
}

export interface Series {
  readonly labels: readonly Tag[];
  readonly samples: Samples;
}

function labelOf(reader: MessageReader): Tag {
  let [name, value] = ['', ''];
  while (reader.next()) {
    if (reader.field === 1) name = reader.text();
    else if (reader.field === 2) value = reader.text();
  }
  return [name, value];
}

function pointOf(reader: MessageReader): Point {
  let [time, value] = [0n, 0];
  while (reader.next()) {
    if (reader.field === 1) value = reader.double();
    else if (reader.field === 2) time = reader.int64();
  }
  return [time, value];
}

function metadataOf(reader: MessageReader): SeriesRow {
  let [family, type, unit, help] = ['', METRIC_TYPES[0], '', ''];
  while (reader.next()) {
    if (reader.field === 1) type = METRIC_TYPES[Number(reader.int64())] ?? METRIC_TYPES[0];
    else if (reader.field === 2) family = reader.text();
    else if (reader.field === 4) help = reader.text();
    else if (reader.field === 5) unit = reader.text();
  }
  return ['', [], [], family, type, unit, help];
}

/** It is decoded as its rows are taken. */
export class WriteRequest {
  /** How many native histograms have been passed over. */
  histograms = 0;
  readonly #reader: MessageReader;

  constructor(bytes: Buffer) {
    this.#reader = new MessageReader(bytes);
  }

  *rows(): Generator<SeriesRow> {
    const reader = this.#reader;
    while (reader.next()) {
      if (reader.field === 1) yield* this.#series(this.#labels(reader.message()), reader.message());
      else if (reader.field === 3) yield metadataOf(reader.message());
    }
  }

  #labels(reader: MessageReader): Tag[] {
    const labels: Tag[] = [];
    for (let size = 0; reader.next(); ) {
      if (reader.field !== 1) continue;
      size += reader.size + 2;
      if (size > MOST_LABEL_BYTES) fail('QUERY_IS_TOO_LARGE', `A series has over ${MOST_LABEL_BYTES} bytes of labels`);
      labels.push(labelOf(reader.message()));
    }
    return labels;
  }

  *#series(labels: readonly Tag[], reader: MessageReader): Generator<SeriesRow> {
    let points: Point[] = [];
    while (reader.next()) {
      if (reader.field === 4) this.histograms++;
      if (reader.field !== 2 || points.push(pointOf(reader.message())) < MOST_POINTS) continue;
      yield ['', labels, points, '', '', '', ''];
      points = [];
    }
    if (points.length > 0) yield ['', labels, points, '', '', '', ''];
  }
}

function matcherOf(reader: MessageReader): Matcher {
  let [type, name, value] = [0n, '', ''];
  while (reader.next()) {
    if (reader.field === 1) type = reader.int64();
    else if (reader.field === 2) name = reader.text();
    else if (reader.field === 3) value = reader.text();
  }
  return {
    operator: OPERATORS[Number(type)] ?? fail('INCORRECT_DATA', `A matcher has the unknown type ${type}`),
    name,
    value,
  };
}

function queryOf(reader: MessageReader): Query {
  let [start, end] = [0n, 0n];
  const matchers: Matcher[] = [];
  while (reader.next()) {
    if (reader.field === 1) start = reader.int64();
    else if (reader.field === 2) end = reader.int64();
    else if (reader.field === 3) matchers.push(matcherOf(reader.message()));
  }
  if (matchers.length > MOST_MATCHERS) fail('QUERY_IS_TOO_LARGE', `A query has over ${MOST_MATCHERS} matchers`);
  return { start, end, matchers };
}

export function decodeReadRequest(bytes: Buffer): Query[] {
  const [reader, queries, accepted] = [new MessageReader(bytes), [] as Query[], new Set<number>()];
  while (reader.next()) {
    if (reader.field === 1) queries.push(queryOf(reader.message()));
    else if (reader.field === 2) for (const type of reader.enums()) accepted.add(type);
  }
  if (accepted.size > 0 && !accepted.has(SAMPLES_RESPONSE))
    fail('NOT_IMPLEMENTED', 'Remote read answers with samples, which the request does not accept');
  return queries;
}

/** The NaN with which Prometheus marks the end of a series. */
const STALE = 0x7ff0000000000002n;
/** A processor may set this bit of a NaN that it only copies. */
const QUIET = 1n << 51n;

const scratch = Buffer.alloc(8);

/** Valid until the next call. */
function bytesOfValue(value: number): Uint8Array {
  scratch.writeDoubleLE(value);
  if (Number.isNaN(value) && scratch.readBigUInt64LE() === (STALE | QUIET)) scratch.writeBigUInt64LE(STALE);
  return scratch;
}

/** The part of a response that answers one query. The whole is those parts in a row. */
export function encodeQueryResult(found: readonly Series[]): Uint8Array {
  return written((out) => {
    const writeSeries = ({ labels, samples }: Series) => {
      for (const [name, value] of labels)
        writeMessage(out, 1, () => {
          writeText(out, 1, name);
          writeText(out, 2, value);
        });
      samples.each((time, value) =>
        writeMessage(out, 2, () => {
          writeFixed64(out, 1, bytesOfValue(value));
          writeInt64(out, 2, time);
        }),
      );
    };
    writeMessage(out, 1, () => {
      for (const series of found) writeMessage(out, 1, () => writeSeries(series));
    });
  });
}
