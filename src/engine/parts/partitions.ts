/** Naming partitions, and finding the parts that a statement chooses. */

import { analyseValue } from '../../compiler/analyzer/expressions.ts';
import { analyseStored } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { conversion, exactConversion } from '../../functions/conversion/convert.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { plainWriter } from '../../runtime/text/write.ts';
import { type DataType, tupleType, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { nodeCrypto } from '../../storage/crypto.ts';
import { type Part, type PartData, type PartInfo, partName, toStored } from '../../storage/parts/part.ts';
import type { TableDefinition } from '../catalog/definition.ts';

export type Partition = Pick<PartInfo, 'partitionId' | 'partition' | 'partitionText'>;

export const NO_PARTITION: Partition = { partitionId: 'all', partition: [], partitionText: 'tuple()' };

/** Whole numbers and dates make a readable ID, as in ClickHouse. Anything else makes a digest. */
export function partitionOf(types: readonly DataType[], values: readonly Value[], timeZone: string): Partition {
  const partition = values.map(toStored);
  if (types.length === 0) return NO_PARTITION;
  const readable = values.every(
    (value, i) => value !== null && /^(Int|Enum|Date|Date32|DateTime)$/.test(withoutNull(types[i]).kind),
  );
  const digits = (value: Value, i: number) =>
    withoutNull(types[i]).kind === 'Date' ? plainWriter(types[i], timeZone)(value).replaceAll('-', '') : String(value);
  const partitionId = readable
    ? values.map(digits).join('-')
    : nodeCrypto().createHash('sha256').update(JSON.stringify(partition)).digest('hex').slice(0, 32);
  const text =
    types.length === 1 ? plainWriter(types[0], timeZone)(values[0]) : plainWriter(tupleType(types), timeZone)(values);
  return { partitionId, partition, partitionText: decodeUtf8(text) };
}

function idOfValue(scope: Scope, { columns, engine, timeZone }: TableDefinition, node: ast.Expression): string {
  const names = columns.map(({ name }) => name);
  const column = (name: string) => scope.build.column(name, columns[names.indexOf(name)].type);
  const types = (engine.partitionBy ?? []).map((sql) => analyseStored(scope, sql, names, column).type);
  const { type, value } = analyseValue(scope, node);
  const given =
    type.kind === 'Tuple'
      ? type.elements.map((element, i) => [element, (value as readonly Value[])[i]] as const)
      : [[type, value] as const];
  if (given.length !== types.length)
    fail('INVALID_PARTITION_VALUE', `The partition key has ${types.length} values, but ${given.length} are given`);
  const values = given.map(([from, one], i) => {
    const context = { ...scope.build.context, timeZone };
    if (from.kind !== 'Int' || types[i].kind !== 'Int') return conversion(from, types[i], context).run(one);
    return (
      exactConversion(from, types[i], context)(one) ??
      fail('ARGUMENT_OUT_OF_BOUND', `${one} does not fit ${types[i].name}`)
    );
  });
  return partitionOf(types, values, timeZone).partitionId;
}

export type PartFilter = (info: PartInfo) => boolean;

export function chooseParts(
  scope: Scope,
  definition: TableDefinition,
  choice: ast.PartitionChoice | undefined,
): PartFilter {
  if (!choice || choice.kind === 'all') return () => true;
  if (choice.kind === 'part') return (info) => partName(info) === choice.name;
  const id =
    choice.kind === 'value' ? scope.at(choice.value.at, () => idOfValue(scope, definition, choice.value)) : choice.name;
  return (info) => info.partitionId === id;
}

/** The parts of each partition, in their order. */
export function byPartition<Item extends { readonly info: PartInfo }>(parts: readonly Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const part of parts) {
    if (!groups.get(part.info.partitionId)?.push(part)) groups.set(part.info.partitionId, [part]);
  }
  return [...groups.values()];
}

export function newPart(partition: Partition, data: PartData, block: number, level = 0): Part {
  const { partitionId, partitionText } = partition;
  const { rows, bytes, file } = data;
  return {
    data,
    info: {
      partitionId,
      partition: partition.partition,
      partitionText,
      minBlock: block,
      maxBlock: block,
      level,
      mutation: 0,
      rows,
      bytes,
      file,
    },
  };
}
