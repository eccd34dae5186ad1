/** One table of the rows in all of a location's objects. They are opened one after another. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { fail } from '../../runtime/errors.ts';
import type { Bounds, Feed, Reading, RowsTest, ScanRequest, Table } from '../../runtime/table.ts';
import { type Field, lowCardinality, nullable, STRING, UINT64 } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { type Compression, compressionOfPath, decompressed } from '../compression/streams.ts';
import type { FormatOptions } from '../formats/format.ts';
import { detectFormat, findInputFormat, formatOfPath } from '../formats/index.ts';
import { lentOut } from '../formats/text/notation.ts';
import { formattedTable, guessRows, weightOf } from '../tables/formatted.ts';
import type { ExternalData, OpenObject, StoredObject } from './location.ts';

/** A guess at how many times larger compressed data becomes. */
const EXPANSION = 8;
const OBJECTS_AHEAD = 8;

interface VirtualField extends Field {
  of(object: Pick<StoredObject, 'path' | 'size'>): Value;
}

const VIRTUAL_FIELDS: readonly VirtualField[] = [
  { name: '_path', type: lowCardinality(STRING), of: ({ path }) => encodeUtf8(path) },
  { name: '_file', type: lowCardinality(STRING), of: ({ path }) => encodeUtf8(path.replace(/^.*\//s, '')) },
  { name: '_size', type: nullable(UINT64), of: ({ size }) => (size === undefined ? null : BigInt(size)) },
];

export const formatOfName = (path: string): string | undefined => formatOfPath(compressionOfPath(path).rest);

/** The objects, and what was learnt from the first of them. */
interface Survey {
  readonly objects: readonly StoredObject[];
  readonly format: string;
  readonly fields: readonly Field[];
  /** The object that the fields were inferred from. */
  readonly model?: StoredObject;
  /** Opens an object, decompressed. The one that was surveyed is still open the first time, as a stream has to be. */
  open(object: StoredObject): Promise<OpenObject | undefined>;
}

async function survey(data: ExternalData, options: FormatOptions, signal: AbortSignal): Promise<Survey> {
  const { location } = data;
  const objects = await location.list();
  const held = new Map<StoredObject, OpenObject | undefined>();
  async function open(object: StoredObject): Promise<OpenObject | undefined> {
    const surveyed = held.get(object);
    if (held.delete(object)) return surveyed;
    const opened = await object.open();
    const compression = data.compression ?? opened?.compression ?? compressionOfPath(object.path).compression;
    return opened && { ...opened, source: decompressed(opened.source, compression) };
  }

  const named = data.format ?? formatOfName(location.path) ?? formatOfName(objects[0]?.path ?? '');
  if (data.fields && (named || objects.length === 0))
    return { objects, open, format: named ?? 'TabSeparated', fields: data.fields };
  for (const [i, object] of objects.entries()) {
    const opened = await open(object);
    held.set(object, opened);
    if (!opened) continue;
    const release = () => void (held.delete(object) && opened.close());
    if (signal.aborted) release();
    signal.throwIfAborted();
    if (i < objects.length - 1 && opened.size === 0) {
      release();
      continue;
    }
    signal.addEventListener('abort', release, { once: true });
    const format = named ?? (await detectFormat(opened.source, options));
    const { fields } = await formattedTable(opened.source, { format, fields: data.fields }, options);
    return { objects, open, format, fields, model: data.fields ? undefined : object };
  }
  if (data.fields) return { objects: [], open, format: 'TabSeparated', fields: data.fields };
  return fail('CANNOT_EXTRACT_TABLE_STRUCTURE', `Cannot infer the columns of ${location.name}: there is no such file`);
}

/** The test as it stands for one object, where `known` gives the bounds of the fields from `count` on. */
function testWithin(test: RowsTest, count: number, known: (field: number) => Bounds | undefined): RowsTest {
  const fields = test.fields.filter((field) => field < count);
  return {
    fields,
    mayHold: (bounds, partition) =>
      test.mayHold(
        test.fields.map((field) => (field < count ? bounds[fields.indexOf(field)] : known(field))),
        partition,
      ),
  };
}

/** A feed of other feeds' portions. Each is closed before the next is opened. */
function chained<Item>(items: readonly Item[], open: (item: Item) => Promise<Feed | undefined>): Feed {
  let taken = 0;
  let current: Feed | undefined;
  const closeCurrent = async () => {
    const closing = current;
    current = undefined;
    await closing?.close();
  };
  let closed = false;
  return {
    async next(memory) {
      while (!closed && (current || taken < items.length)) {
        current ??= await open(items[taken++]);
        const portion = closed ? undefined : await current?.next(memory);
        if (portion) return portion;
        await closeCurrent();
      }
      return undefined;
    },
    close() {
      closed = true;
      return closeCurrent();
    },
  };
}

/** Its fields are the data's, then the hidden ones whose names the data does not use. */
export async function objectsTable(data: ExternalData, options: FormatOptions, signal: AbortSignal): Promise<Table> {
  const { objects, format: formatName, fields, model, open } = await survey(data, options, signal);
  const format = await findInputFormat(formatName);
  const virtual = VIRTUAL_FIELDS.filter(({ name }) => !fields.some((field) => field.name === name));
  const guessBytes = ({ path, size = Infinity }: Pick<StoredObject, 'path' | 'size'>, declared?: Compression) =>
    (data.compression ?? declared ?? compressionOfPath(path).compression) === 'none' ? size : size * EXPANSION;
  const bytes = objects.reduce((sum, object) => sum + guessBytes(object), 0);

  function testFor({ path }: StoredObject, { test }: ScanRequest): RowsTest | undefined {
    const boundsOf = (field: number): Bounds | undefined => {
      const value = virtual[field - fields.length].of({ path });
      return value === null ? undefined : [value, value];
    };
    return test && testWithin(test, fields.length, boundsOf);
  }

  async function readObject(object: StoredObject, request: ScanRequest): Promise<Reading | undefined> {
    signal.throwIfAborted();
    const test = testFor(object, request);
    const opened = await open(object);
    if (!opened) return undefined;
    try {
      const choice = { format: formatName, fields: object === model ? fields : lentOut(fields) };
      const table = await formattedTable(opened.source, choice, options);
      const wanted = request.wanted.filter((field) => field < fields.length);
      const reading = await table.read({ ...request, wanted, test });
      const constants = request.wanted.slice(wanted.length).map((field) => {
        const { type, of } = virtual[field - fields.length];
        return { type, value: of({ path: object.path, size: opened.size }) };
      });
      const feed: Feed = {
        async next(memory) {
          const portion = await reading.feed.next(memory);
          return portion?.kind === 'encoded' ? { ...portion, constants } : portion;
        },
        close: () => reading.feed.close().finally(opened.close),
      };
      const weight = Number.isFinite(reading.weight)
        ? reading.weight
        : weightOf(guessBytes({ path: object.path, size: opened.size }, opened.compression));
      return { ...reading, weight, feed };
    } catch (error) {
      await opened.close();
      throw error;
    }
  }

  return {
    name: data.location.name,
    fields: [...fields, ...virtual.map(({ name, type }) => ({ name, type, hidden: true }))],
    prunes: format.prunes || objects.length > 1,
    statistics: bytes === Infinity ? undefined : () => ({ rows: guessRows(bytes, fields.length) }),
    async read(request) {
      const layouts = request.wanted.map((field) =>
        field < fields.length ? format.layoutOf(fields[field].type) : plainLayout(virtual[field - fields.length].type),
      );
      const needed = objects.filter((object) => testFor(object, request)?.mayHold([], []) ?? true);
      // A lone object is opened now, since it may tell how many rows it has.
      const lone = objects.length === 1 && needed.length === 1 ? await readObject(objects[0], request) : undefined;
      if (lone) return { ...lone, layouts };
      const feed = chained(objects.length > 1 ? [...needed.keys()] : [], async (at) => {
        for (const later of needed.slice(at + 1, at + 1 + Math.min(at, OBJECTS_AHEAD))) later.expect?.();
        return (await readObject(needed[at], request))?.feed;
      });
      return { layouts, maxRows: Infinity, weight: weightOf(bytes), ordered: true, feed };
    },
  };
}
