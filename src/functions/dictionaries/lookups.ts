/** The steps of reading a dictionary that is in memory. Each is a function, made from plain data on whichever thread runs it. */
import { type Code, js } from '../../fragments/code.ts';
import { openColumn } from '../../fragments/column.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asDouble, numberOperand } from '../../fragments/forms.ts';
import type { Column } from '../../runtime/columns/column.ts';
import type { Layout } from '../../runtime/columns/layout.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { arrayType, type DataType, STRING, UINT32, UINT64 } from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import { conversion } from '../conversion/convert.ts';
import type { Argument, BindContext, ScalarFunction, StrictBinding } from '../definition.ts';
import { ancestorsOf, descendantsOf } from './hierarchy.ts';
import {
  emitFindBytes,
  emitFindInteger,
  emitFindStaged,
  findInteger,
  type IntegerIndex,
  type KeyIndex,
  KeyWriter,
} from './key-index.ts';
import { type PatternNode, patternMatcher } from './patterns.ts';
import { type Networks, networkFinder, type Ranges, rangeFinder } from './ranges.ts';

export interface HeldColumn {
  readonly type: DataType;
  readonly column: Column;
  readonly layout: Layout;
}

/** An attribute has a row after the last, with its default. A key that is not there finds that row. */
export type Lookup =
  | { readonly kind: 'key'; readonly index: KeyIndex }
  | { readonly kind: 'range'; readonly ranges: Ranges }
  | { readonly kind: 'network'; readonly networks: Networks }
  | { readonly kind: 'attribute'; readonly values: HeldColumn }
  | { readonly kind: 'ancestors'; readonly index: IntegerIndex; readonly parents: HeldColumn }
  | {
      readonly kind: 'descendants' | 'keys';
      readonly rows: number;
      readonly keys: HeldColumn;
      readonly values: HeldColumn;
    }
  | {
      readonly kind: 'patterns';
      readonly roots: readonly PatternNode[];
      readonly attribute: number;
      readonly type: DataType;
    };

/** An index of up to this size stays in the processor's cache, and its reads need not be made ahead. */
const CACHED_BYTES = 2 ** 20;

const readerOf = ({ column, type }: HeldColumn) => valueReader(column, type);

/** A parent may be of any integer type. */
export const asParent = (value: Value): bigint | null =>
  value === null ? null : BigInt.asUintN(64, BigInt(value as number));

function keyBinding(index: KeyIndex, args: readonly Argument[]): StrictBinding {
  const rowOf = (g: Emitter, row: Code) => numberOperand(g, UINT32, row, { min: 0, max: index.missing });
  if (index.kind !== 'bytes') {
    return {
      type: UINT32,
      cheap: index.kind === 'direct',
      run: (key: bigint) => findInteger(index, key),
      emit: (g, [key]) => rowOf(g, emitFindInteger(g, index, key)),
      emitStaged:
        index.kind === 'hashed' && index.slots.byteLength > CACHED_BYTES
          ? (g, stages) => rowOf(g, emitFindStaged(g, index, stages))
          : undefined,
    };
  }
  const [types, writer] = [args.map(({ type }) => type), new KeyWriter()];
  return {
    type: UINT32,
    run(...parts: Value[]) {
      writer.write(types, parts);
      return writer.rowIn(index);
    },
    routine: { create: () => new KeyWriter(), drive: (g, own, parts) => rowOf(g, emitFindBytes(g, own, index, parts)) },
  };
}

/** The keys that have a value, from a table that is made on first need. */
function keysByValue(
  { rows, keys, values }: Lookup & { kind: 'descendants' | 'keys' },
  asValue: (value: Value) => Value,
) {
  let groups: Map<unknown, Value[]> | undefined;
  return (value: Value): readonly Value[] => {
    if (!groups) {
      groups = new Map();
      const [keyAt, valueAt] = [readerOf(keys), readerOf(values)];
      for (let row = 0; row < rows; row++) {
        const [key, found] = [keyAt(row), identityKey(asValue(valueAt(row)))];
        if (!groups.get(found)?.push(key)) groups.set(found, [key]);
      }
    }
    return groups.get(identityKey(value)) ?? [];
  };
}

function bindingOf(lookup: Lookup, args: readonly Argument[], context: BindContext): StrictBinding {
  switch (lookup.kind) {
    case 'key':
      return keyBinding(lookup.index, args);
    case 'range':
      return { type: UINT32, run: rangeFinder(lookup.ranges) };
    case 'network':
      return { type: UINT32, run: networkFinder(lookup.networks) };
    case 'attribute': {
      const { type, column, layout } = lookup.values;
      return {
        type,
        cheap: true,
        run: readerOf(lookup.values),
        emit: (g, [row]) => openColumn(g, g.bind(column), layout, type)(g.const('row', js`${asDouble(g, row)} | 0`)),
      };
    }
    case 'ancestors': {
      const { index } = lookup;
      const parentAt = readerOf(lookup.parents);
      const parentOf = (key: bigint) => {
        const row = findInteger(index, key);
        return row === index.missing ? undefined : asParent(parentAt(row));
      };
      const none = asParent(parentAt(index.missing));
      return { type: arrayType(UINT64), run: (key: bigint) => ancestorsOf(key, none, parentOf) };
    }
    case 'descendants': {
      const childrenOf = keysByValue(lookup, asParent) as (key: bigint) => readonly bigint[];
      return {
        type: arrayType(UINT64),
        run: (key: bigint, level: bigint) => descendantsOf(key, Number(level), childrenOf),
      };
    }
    case 'keys':
      return { type: arrayType(lookup.keys.type), run: keysByValue(lookup, (value) => value) };
    case 'patterns': {
      const { roots, attribute, type } = lookup;
      const match = patternMatcher(roots, attribute, conversion(STRING, type, context).run as (text: string) => Value);
      return {
        type: arrayType(type),
        canThrow: true,
        run: (text: string, limit: bigint) => match(text, Number(limit)).filter((value) => value !== undefined),
      };
    }
  }
}

/** A function that is in no catalogue, and sees its arguments as they are. */
export function unlistedFunction(name: string, bind: ScalarFunction['bind']): ScalarFunction {
  return { name, description: '', example: ['', ''], arity: [1, Infinity], nulls: 'own', exactType: true, bind };
}

export function lookupFunction(name: string, lookup: Lookup): ScalarFunction {
  return { ...unlistedFunction(name, (args, context) => bindingOf(lookup, args, context)), lookup };
}
