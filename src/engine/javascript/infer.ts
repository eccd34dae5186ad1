/** The SQL type of some JavaScript values. */
import { fail } from '../../runtime/errors.ts';
import { shown } from '../../runtime/javascript/tables.ts';
import {
  arrayType,
  BOOL,
  canBeNullable,
  type DataType,
  dateTime64Type,
  FLOAT32,
  FLOAT64,
  INT32,
  type IntegerBits,
  intType,
  mapType,
  NOTHING,
  nullable,
  STRING,
  tupleType,
} from '../../runtime/types/data-type.ts';
import { integerLimits } from '../../runtime/types/integers.ts';

const WIDE_TYPES = ([64, 128, 256] as const).flatMap((bits) => [intType(bits, true), intType(bits, false)]);
const MOST_DEPTH = 100;

/** That of a typed array's elements. */
export function elementTypeOf(array: unknown): DataType | undefined {
  const kind = ArrayBuffer.isView(array) ? String(Reflect.get(array, Symbol.toStringTag)) : '';
  const [, family, bits] = /^(?:Big)?(Int|Uint|Float)(\d+)/.exec(kind) ?? [];
  if (family === 'Float') return bits === '64' ? FLOAT64 : FLOAT32;
  return family ? intType(Number(bits) as IntegerBits, family === 'Int') : undefined;
}

type Family = 'number' | 'text' | 'boolean' | 'date' | 'array' | 'map' | 'object';

function familyOf(value: unknown): Family | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  if (typeof value === 'string' || value instanceof Uint8Array) return 'text';
  if (typeof value !== 'object') return typeof value === 'boolean' ? 'boolean' : undefined;
  if (Array.isArray(value) || value instanceof Set || elementTypeOf(value)) return 'array';
  if (value instanceof Date || value instanceof Map) return value instanceof Date ? 'date' : 'map';
  return Object.prototype.toString.call(value) === '[object Object]' ? 'object' : undefined;
}

/** What has been seen of a column, or of something within it. */
export class Evidence {
  #family: Family | undefined;
  #first: unknown;
  #seen = 0;
  #present = 0;
  /** Of the numbers: whether all fit an Int32, whether all are whole, and the least and the greatest bigint. */
  #small = true;
  #whole = true;
  #wide: [bigint, bigint] | undefined;
  readonly #parts = new Map<string, Evidence>();
  readonly #depth: number;

  constructor(depth = 0) {
    this.#depth = depth;
  }

  /** Gives what is wrong with the value, if anything is. */
  add(value: unknown): string | undefined {
    this.#seen++;
    if (value === null || value === undefined) return undefined;
    const family = familyOf(value);
    if (!family || this.#depth > MOST_DEPTH) return `${shown(value)} has no SQL type`;
    if (this.#present++ === 0) [this.#family, this.#first] = [family, value];
    else if (family !== this.#family) return `${shown(value)} has no type in common with ${shown(this.#first)}`;
    if (typeof value === 'number') {
      this.#small &&= (value | 0) === value;
      this.#whole &&= Number.isSafeInteger(value);
    } else if (typeof value === 'bigint') {
      const [least, greatest] = this.#wide ?? [0n, 0n];
      if (!this.#wide || value < least || value > greatest)
        this.#wide = [value < least ? value : least, value > greatest ? value : greatest];
    } else if (family === 'array') return this.#addAll('element', value as Iterable<unknown>);
    else if (value instanceof Map) return this.#addAll('key', value.keys()) ?? this.#addAll('value', value.values());
    else if (family === 'object') {
      for (const [name, field] of Object.entries(value)) {
        const problem = this.#part(name).add(field);
        if (problem) return problem;
      }
    }
    return this.#wide && !this.#whole ? `${shown(value)} mixes bigints with numbers that are not whole` : undefined;
  }

  /** `rows` is how many values there should have been. Those left out are NULL. */
  typeOf(rows = this.#seen): DataType {
    const type = this.#bareType();
    return this.#present < rows && canBeNullable(type) ? nullable(type) : type;
  }

  #part(name: string): Evidence {
    const part = this.#parts.get(name) ?? new Evidence(this.#depth + 1);
    this.#parts.set(name, part);
    return part;
  }

  #addAll(name: string, values: Iterable<unknown>): string | undefined {
    const part = this.#part(name);
    for (const value of values) {
      const problem = part.add(value);
      if (problem) return problem;
    }
    return undefined;
  }

  #numberType(): DataType {
    if (!this.#wide) return this.#small ? INT32 : FLOAT64;
    const [least, greatest] = this.#wide;
    const fits = WIDE_TYPES.find((type) => integerLimits(type)[0] <= least && greatest <= integerLimits(type)[1]);
    return fits ?? fail('VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE', 'A bigint has more than 256 bits');
  }

  #bareType(): DataType {
    switch (this.#family) {
      case undefined:
        return NOTHING;
      case 'number':
        return this.#numberType();
      case 'text':
        return STRING;
      case 'boolean':
        return BOOL;
      case 'date':
        return dateTime64Type(3);
      case 'array':
        return arrayType(this.#part('element').typeOf());
      case 'map':
        return mapType(this.#part('key').typeOf(), this.#part('value').typeOf());
      case 'object': {
        const fields = [...this.#parts.values()].map((part) => part.typeOf(this.#present));
        return tupleType(fields, [...this.#parts.keys()]);
      }
    }
  }
}
