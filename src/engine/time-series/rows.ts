/** The rows that a TimeSeries table takes: a series with some of its samples, a metric's description, or both. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import {
  arrayType,
  type DataType,
  dateTime64Type,
  type Field,
  FLOAT64,
  mapType,
  STRING,
  tupleType,
} from '../../runtime/types/data-type.ts';
import { NAME_TAG } from './settings.ts';

/** All text is in byte strings. */
export type Tag = readonly [name: string, value: string];
export type Point = readonly [time: bigint | number, value: number];
export type SeriesRow = readonly [
  name: string,
  tags: readonly Tag[],
  points: readonly Point[],
  family: string,
  type: string,
  unit: string,
  help: string,
];

export function outerFields(timestamp: DataType = dateTime64Type(3), value: DataType = FLOAT64): Field[] {
  return [
    { name: 'metric_name', type: STRING },
    { name: 'tags', type: mapType(STRING, STRING) },
    { name: 'time_series', type: arrayType(tupleType([timestamp, value])) },
    ...['metric_family', 'type', 'unit', 'help'].map((name) => ({ name, type: STRING })),
  ];
}

/** Of the timestamp and the value, from that of the column `time_series`. */
export function pointTypes(type: DataType): readonly DataType[] {
  return type.kind === 'Array' && type.element.kind === 'Tuple' && type.element.elements.length === 2
    ? type.element.elements
    : fail('BAD_TYPE_OF_FIELD', `Column time_series is an array of timestamps and values in pairs, not ${type.name}`);
}

/** The metric's name, and the other tags in order. A tag with an empty value is the same as none. */
export function identityOf(name: string, tags: readonly Tag[]): readonly [name: string, tags: Tag[]] {
  const values = new Map(name === '' ? [] : [[NAME_TAG, name]]);
  for (const [tag, value] of tags) {
    if (tag === '') fail('ILLEGAL_TIME_SERIES_TAGS', 'A tag has no name');
    if (value === '') continue;
    if ((values.get(tag) ?? value) !== value)
      fail('ILLEGAL_TIME_SERIES_TAGS', `A series has two values for the tag ${decodeUtf8(tag.slice(0, 200))}`);
    values.set(tag, value);
  }
  const metric =
    values.get(NAME_TAG) ?? fail('ILLEGAL_TIME_SERIES_TAGS', `A series has no metric_name and no tag ${NAME_TAG}`);
  values.delete(NAME_TAG);
  return [metric, [...values].sort(([a], [b]) => (a < b ? -1 : 1))];
}
