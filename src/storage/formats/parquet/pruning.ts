/** Rules out row groups by their statistics. A bound that might mislead counts as unknown. */
import type { RowGroup } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { byteString } from '../../../runtime/bytes.ts';
import { valueReader } from '../../../runtime/columns/reader.ts';
import { MillraceError } from '../../../runtime/errors.ts';
import { privateMemory } from '../../../runtime/memory.ts';
import type { Bounds, RowsTest } from '../../../runtime/table.ts';
import { type DataType, isTemporal, withoutLowCardinality, withoutNull } from '../../../runtime/types/data-type.ts';
import { integerShape } from '../../../runtime/types/integers.ts';
import { compareValues, defaultValue, type Value } from '../../../runtime/types/value.ts';
import { viewOf } from '../../compression/lz77.ts';
import { valueConverter } from '../columnar/convert-value.ts';
import { wantedColumns } from '../columnar/fields.ts';
import type { ReadRequest } from '../format.ts';
import { PageCursor } from './bit-packing.ts';
import type { Footer } from './footer.ts';
import type { LeafType } from './leaf-type.ts';
import type { Leaf } from './schema.ts';
import { createSink } from './sinks.ts';

/** A Thrift struct, whose fields are known by their numbers in parquet.thrift. */
type Struct = ReturnType<typeof deserializeTCompactProtocol>;

export function groupsThatMayHold(footer: Footer, request: ReadRequest, test: RowsTest): RowGroup[] {
  // hyparquet's own form of the statistics has lost the bytes of strings and the digits of times.
  const metadata = deserializeTCompactProtocol({ view: viewOf(footer.bytes), offset: 0 });
  const columns = wantedColumns(footer.columns, { ...request, wanted: test.fields }, 'Parquet', true);
  return footer.groups.filter((group, position) => {
    const bounds = columns.map((column, i) => {
      if (column?.node.kind !== 'leaf') return undefined;
      const { node: leaf } = column;
      const statistics: Struct | undefined = metadata.field_4[position].field_1[leaf.chunk]?.field_3?.field_12;
      if (!statistics) return undefined;
      const hasTypeOrder = metadata.field_7?.[leaf.chunk]?.field_1 !== undefined;
      const nulls: unknown = leaf.definition === 0 ? 0n : statistics.field_3;
      const stored = nulls === group.num_rows ? ([null, null] as const) : storedBounds(leaf, statistics, hasTypeOrder);
      return stored && boundsAs(request.fields[test.fields[i]].type, stored, leaf, nulls !== 0n, request.timeZone);
    });
    return test.mayHold(bounds, []);
  });
}

/** Unless the file declares each type's own order, writers compared everything as signed numbers or signed bytes. */
function storedBounds({ stored }: Leaf, statistics: Struct, hasTypeOrder: boolean): Bounds | undefined {
  const isSigned = stored.storage === 'littleEndian' && integerShape(stored.type)?.signed !== false;
  if (stored.storage === 'int96' || !(hasTypeOrder || isSigned)) return undefined;
  const least = boundOf(statistics.field_6 ?? (isSigned && statistics.field_2), stored);
  const greatest = boundOf(statistics.field_5 ?? (isSigned && statistics.field_1), stored);
  if (least === undefined || greatest === undefined) return undefined;
  // Some writers let a NaN take part, which spoils both.
  return Number.isNaN(least) || Number.isNaN(greatest) || compareValues(least, greatest) > 0
    ? undefined
    : [least, greatest];
}

/** A bound is one plain value, without the length that a byte array would have. */
function boundOf(bytes: unknown, stored: LeafType): Value | undefined {
  if (!(bytes instanceof Uint8Array)) return undefined;
  if (stored.storage === 'bytes') return byteString(bytes);
  if (bytes.length === 0 || bytes.length !== (stored.size || bytes.length)) return undefined;
  const sink = createSink({ ...stored, size: bytes.length }, [], 1, privateMemory);
  try {
    sink.append(new PageCursor(bytes), 'PLAIN', 1);
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
  return valueReader(sink.finish(1, undefined), stored.type)(0);
}

const isExact = (type: DataType) => (type.kind === 'Int' && !type.bool) || type.kind === 'Decimal';
const isInstant = ({ kind }: DataType) => kind === 'DateTime' || kind === 'DateTime64';

/** Whether reading one type as the other keeps the order of values. Between days and instants, a time zone may not. */
function keepsOrder(from: DataType, to: DataType): boolean {
  if (isTemporal(from) && isTemporal(to)) return isInstant(from) === isInstant(to);
  return isExact(from) && (isExact(to) || isTemporal(to));
}

function boundsAs(
  type: DataType,
  stored: Bounds,
  leaf: Leaf,
  mayHaveNull: boolean,
  timeZone: string,
): Bounds | undefined {
  const [from, to] = [leaf.stored.type, withoutLowCardinality(withoutNull(type))];
  if (from.name !== to.name && !keepsOrder(from, to)) return undefined;
  const converted = from.name === to.name ? (value: Value) => value : valueConverter(from, to, timeZone);
  const values = stored.filter((value) => value !== null).map(converted);
  if (mayHaveNull && type.kind !== 'Nullable') values.push(defaultValue(to));
  if (!values.every((value) => value !== undefined)) return undefined;
  values.sort((a, b) => compareValues(a, b));
  return [values[0] ?? null, values.at(-1) ?? null];
}
