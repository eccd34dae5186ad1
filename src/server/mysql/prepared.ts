/** A prepared statement, and the values that come for it. */

import { fail } from '../../runtime/errors.ts';
import { twoDigits } from '../../runtime/text/write.ts';
import type { Command } from '../wire/chatter.ts';
import { Fields, violation } from '../wire/fields.ts';
import { type Argument, decimalArgument, NULL_ARGUMENT, Template } from '../wire/placeholders.ts';
import { TYPE } from './columns.ts';
import { takeLength } from './packets.ts';

const UNSIGNED = 0x8000;
const INTEGER_BYTES = new Map<number, number>([
  [TYPE.tiny, 1],
  [TYPE.short, 2],
  [TYPE.year, 2],
  [TYPE.medium, 4],
  [TYPE.long, 4],
  [TYPE.longLong, 8],
]);

/** Its parts may end early, and the rest are zero. */
function takeParts(fields: Fields, sizes: readonly number[]): number[] {
  const own = new Fields(fields.take(fields.byte()));
  return sizes.map((size) => (own.left > 0 ? own.little(size) : 0));
}

const clockText = (parts: readonly number[], micros: number): string =>
  `${parts.map(twoDigits).join(':')}${micros ? `.${String(micros).padStart(6, '0')}` : ''}`;

function takeArgument(fields: Fields, declared: number): Argument {
  const code = declared & 0xff;
  const size = INTEGER_BYTES.get(code);
  if (size) {
    const bits = fields.take(size).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
    const value = declared & UNSIGNED ? bits : BigInt.asIntN(size * 8, bits);
    return { type: value < 2n ** 63n ? 'Int64' : 'UInt64', value };
  }
  switch (code) {
    case TYPE.null:
      return NULL_ARGUMENT;
    case TYPE.float:
      return { type: 'Float32', value: fields.take(4).readFloatLE() };
    case TYPE.double:
      return { type: 'Float64', value: fields.take(8).readDoubleLE() };
    case TYPE.decimal:
    case TYPE.oldDecimal:
      return decimalArgument(fields.text(takeLength(fields)));
    case TYPE.date:
    case TYPE.dateTime:
    case TYPE.timestamp: {
      const [year, month, day, hour, minute, second, micros] = takeParts(fields, [2, 1, 1, 1, 1, 1, 4]);
      const date = `${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
      return code === TYPE.date
        ? { type: 'Date32', value: date }
        : { type: 'DateTime64(6)', value: `${date} ${clockText([hour, minute, second], micros)}` };
    }
    case TYPE.time: {
      const [isNegative, days, hour, minute, second, micros] = takeParts(fields, [1, 4, 1, 1, 1, 4]);
      return { type: 'String', value: (isNegative ? '-' : '') + clockText([days * 24 + hour, minute, second], micros) };
    }
    default:
      return { type: 'String', value: fields.take(takeLength(fields)) };
  }
}

export class Prepared {
  readonly command: Command;
  readonly template: Template;
  /** What is kept for it, in bytes. */
  size = 0;
  /** A client sends them only when they change. */
  #types: readonly number[] | undefined;
  /** Values that have come ahead in pieces. */
  #pieces = new Map<number, string>();

  constructor(command: Command) {
    this.command = command;
    this.template = new Template(command.sql ?? '', '?');
    this.reset();
  }

  reset(): void {
    this.#pieces = new Map();
    this.size = this.template.size;
  }

  append(index: number, piece: string): void {
    if (index >= this.template.count) violation(`The statement has no parameter ${index + 1}`);
    this.#pieces.set(index, (this.#pieces.get(index) ?? '') + piece);
    this.size += piece.length + 32;
  }

  takeArguments(fields: Fields): Argument[] {
    const [{ count }, pieces] = [this.template, this.#pieces];
    this.reset();
    if (count === 0) return [];
    const nulls = fields.take((count + 7) >> 3);
    if (fields.byte() !== 0) this.#types = Array.from({ length: count }, () => fields.little(2));
    const types = this.#types ?? fail('BAD_QUERY_PARAMETER', 'The parameters have no types');
    return types.map((type, i) => {
      const ahead = pieces.get(i);
      if (ahead !== undefined) return { type: 'String', value: Buffer.from(ahead, 'latin1') };
      return nulls[i >> 3] & (1 << (i & 7)) ? NULL_ARGUMENT : takeArgument(fields, type);
    });
  }
}
