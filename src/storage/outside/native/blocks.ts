/** A block in a packet: some numbered facts, then the Native format, with a byte after each type in later revisions. */
import type { Block, Column } from '../../../runtime/columns/column.ts';
import { fail } from '../../../runtime/errors.ts';
import { MAX_LENGTH, privateMemory } from '../../../runtime/memory.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import { parseDataType } from '../../../runtime/types/parse-type.ts';
import { fullType } from '../../../runtime/types/rebuild.ts';
import { convert } from '../../formats/columnar/convert.ts';
import type { FormatOptions } from '../../formats/format.ts';
import { readColumn } from '../../formats/native/read-column.ts';
import { scanColumn } from '../../formats/native/scan-block.ts';
import { type Scan, type WireCursor, writeBytes, writeText, writeVarint } from '../../formats/native/wire.ts';
import { writeColumn } from '../../formats/native/write-block.ts';
import type { ByteWriter } from '../../formats/output/byte-writer.ts';
import { SINCE } from './protocol.ts';

export interface TypedBlock extends Block {
  readonly fields: readonly Field[];
}

/** It ends a series of blocks. */
export const NO_BLOCK: TypedBlock = { rows: 0, columns: [], fields: [] };

/** It holds no overflow rows, and belongs to no bucket of an aggregation. */
const USUAL_FACTS = Uint8Array.of(1, 0, 2, 255, 255, 255, 255, 0);
const FACT_SIZES = [0, 1, 4];
const MOST_COLUMNS = 100_000;

export function* scanFixed(cursor: WireCursor, size: number): Scan<Uint8Array> {
  yield* cursor.expect(size);
  return cursor.take(size);
}

export function* scanTypedBlock(cursor: WireCursor, revision: number): Scan<TypedBlock> {
  for (let fact = yield* cursor.scanVarint(); fact !== 0; fact = yield* cursor.scanVarint())
    yield* scanFixed(cursor, FACT_SIZES[fact] ?? fail('INCORRECT_DATA', `A block has the unknown field ${fact}`));
  const [count, rows] = [yield* cursor.scanVarint(), yield* cursor.scanVarint()];
  if (count > MOST_COLUMNS || rows >= MAX_LENGTH || (count === 0 && rows > 0))
    fail('INCORRECT_DATA', 'A block has a wrong size');
  const [fields, columns]: [Field[], Column[]] = [[], []];
  while (fields.length < count) {
    const [name, type] = [yield* cursor.scanText(), parseDataType(yield* cursor.scanText())];
    if (revision >= SINCE.serializationKinds && (yield* scanFixed(cursor, 1))[0] !== 0)
      fail('NOT_IMPLEMENTED', `Column ${name} is sparse`);
    const { start, end } = yield* scanColumn(cursor, type, rows);
    fields.push({ name, type });
    columns.push(readColumn(cursor.bytes.subarray(start, end), type, rows, privateMemory));
  }
  return { rows, columns, fields };
}

export function writeTypedBlock(out: ByteWriter, { rows, columns, fields }: TypedBlock, revision: number): void {
  writeBytes(out, USUAL_FACTS);
  writeVarint(out, fields.length);
  writeVarint(out, rows);
  for (const [i, field] of fields.entries()) {
    const type = revision < SINCE.lowCardinality ? fullType(field.type) : field.type;
    writeText(out, field.name);
    writeText(out, type.name);
    if (revision >= SINCE.serializationKinds) out.byte(0);
    if (rows > 0) writeColumn(out, columns[i], type, rows);
  }
}

export const headerOf = (fields: readonly Field[]): TypedBlock => ({ rows: 0, columns: [], fields });

/** Its columns, by position, in other types. */
export function asFields(block: TypedBlock, fields: readonly Field[], options: FormatOptions): Block {
  if (block.fields.length !== fields.length)
    fail('NUMBER_OF_COLUMNS_DOESNT_MATCH', `A block has ${block.fields.length} columns, not ${fields.length}`);
  const how = { ...options, memory: privateMemory };
  return {
    rows: block.rows,
    columns: block.columns.map((column, i) => convert(column, block.rows, block.fields[i].type, fields[i].type, how)),
  };
}
