/** Which parts convert each type. The engine assembles a recipe, and an artefact has it written out as code. */

import { type Layout, plainLayout } from '../columns/layout.ts';
import { MAX_DATE, MAX_DATE32, MAX_DATETIME, MIN_DATE32, SECONDS_PER_DAY } from '../time/calendar.ts';
import { type DataType, type IntType, withoutNull } from '../types/data-type.ts';
import { isBFloat16 } from '../types/floats.ts';
import { integerLimits } from '../types/integers.ts';
import { defaultValue } from '../types/value.ts';
import type * as parts from './parts.ts';

/** How integers of 64 bits and more arrive. */
export type Int64Mode = 'bigint' | 'number' | 'string';

/** A part itself, or the result of calling it with arguments that are plain data or other recipes. */
export class Recipe {
  readonly part: keyof typeof parts;
  readonly args: readonly unknown[] | undefined;
  /** Set on an acceptor. */
  accepts: DataType | undefined;

  constructor(part: keyof typeof parts, args?: readonly unknown[]) {
    this.part = part;
    this.args = args;
  }

  get isClass(): boolean {
    return /^[A-Z]/.test(this.part);
  }
}

const itself = (part: keyof typeof parts) => new Recipe(part);
const make = (part: keyof typeof parts, ...args: unknown[]) => new Recipe(part, args);

function integerAcceptor({ bits, signed }: Pick<IntType, 'bits' | 'signed'>): Recipe {
  const limits = integerLimits({ bits, signed });
  return bits > 32 ? make('acceptWide', ...limits) : make('acceptInteger', ...limits.map(Number));
}

function bareAcceptor(type: DataType, sessionZone: string): Recipe {
  const of = (inner: DataType) => acceptorRecipe(inner, sessionZone);
  const zone = (name = sessionZone) => (name === 'UTC' ? [] : [make('timeZone', name)]);
  switch (type.kind) {
    case 'Nothing':
      return make('acceptNothing');
    case 'Int':
      return integerAcceptor(type);
    case 'Interval':
      return integerAcceptor({ bits: 64, signed: true });
    case 'Float':
      return type.brain ? make('acceptBFloat16') : make('acceptFloat', type.bits);
    case 'Decimal':
      return make('acceptDecimal', type.precision, type.scale);
    case 'String':
    case 'AggregateFunction':
      return make('acceptText');
    case 'FixedString':
      return make('acceptText', type.length);
    case 'Date':
      return make('acceptTime', SECONDS_PER_DAY, 0, MAX_DATE);
    case 'Date32':
      return make('acceptTime', SECONDS_PER_DAY, MIN_DATE32, MAX_DATE32);
    case 'DateTime':
      return make('acceptTime', 1, 0, MAX_DATETIME, ...zone(type.timeZone));
    case 'DateTime64':
      return make('acceptTicks', type.scale, ...zone(type.timeZone));
    case 'Time':
      return make('acceptTimeOfDay');
    case 'Time64':
      return make('acceptTimeOfDay', type.scale);
    case 'Enum':
      return make('acceptMember', type.members);
    case 'UUID':
      return make('acceptAddress', itself('parseUuid'), '');
    case 'IPv4':
      return make('acceptIPv4');
    case 'IPv6':
      return make('acceptAddress', itself('parseIPv6'), ':');
    case 'Nullable':
      return make('acceptNull', of(type.inner));
    case 'Array':
    case 'Map':
      return make('acceptList', of(type.element), type.kind === 'Map');
    case 'Tuple':
      return make('acceptTuple', type.names ?? type.elements.map((_, i) => String(i + 1)), ...type.elements.map(of));
  }
}

/** Makes an Acceptor. `sessionZone` is for the types that name none. */
export function acceptorRecipe(type: DataType, sessionZone: string): Recipe {
  return Object.assign(bareAcceptor(type, sessionZone), { accepts: type });
}

/** Makes a Presenter. */
export function presenterRecipe(type: DataType, mode: Int64Mode): Recipe {
  const of = (inner: DataType) => presenterRecipe(inner, mode);
  const wide = itself(({ bigint: 'asItIs', number: 'asExactNumber', string: 'asDigits' } as const)[mode]);
  switch (type.kind) {
    case 'Nothing':
      return itself('asNull');
    case 'Int':
      return type.bits > 32 ? wide : itself(type.bool ? 'asBoolean' : 'asItIs');
    case 'Interval':
      return wide;
    case 'Float':
      return itself('asItIs');
    case 'Decimal':
      return make('presentDecimal', type.scale);
    case 'String':
    case 'FixedString':
      return itself('decodeUtf8');
    case 'AggregateFunction':
      return itself('bytesOf');
    case 'Date':
    case 'Date32':
      return make('presentTime', SECONDS_PER_DAY * 1000);
    case 'DateTime':
      return make('presentTime', 1000);
    case 'DateTime64':
      return make('presentTicks', type.scale);
    case 'Time':
      return make('presentTimeOfDay', 0);
    case 'Time64':
      return make('presentTimeOfDay', type.scale);
    case 'Enum':
      return make('presentMember', type.members);
    case 'UUID':
      return itself('formatUuid');
    case 'IPv4':
    case 'IPv6':
      return itself(`format${type.kind}`);
    case 'Nullable':
      return make('presentNull', of(type.inner));
    case 'Array':
      return make('presentArray', of(type.element));
    case 'Map':
      return make('presentMap', of(type.key), of(type.value));
    case 'Tuple':
      return make('presentTuple', type.names, ...type.elements.map(of));
  }
}

/** That of the columns which a type's Sink gives. */
export function sinkLayout(type: DataType): Layout {
  if (type.kind === 'Nullable') return { kind: 'nullable', inner: sinkLayout(type.inner) };
  return type.kind === 'String' ? { kind: 'dictionary', array: 'Int32Array' } : plainLayout(type);
}

/** Whether every number that the type's array can hold is a value of it, and stands for itself. */
export function takesAnyNumber(type: DataType): boolean {
  return type.kind === 'Int' ? type.bits <= 32 : /^(Float|Date|DateTime)$/.test(type.kind) && !isBFloat16(type);
}

/** Makes a Sink. */
export function sinkRecipe(type: DataType, sessionZone: string): Recipe {
  if (type.kind === 'Nullable') return make('NullableSink', sinkRecipe(withoutNull(type), sessionZone));
  const [accept, layout] = [acceptorRecipe(type, sessionZone), sinkLayout(type)];
  if (layout.kind === 'numbers')
    return make('NumberSink', accept, defaultValue(type), layout.array, takesAnyNumber(type));
  if (layout.kind === 'dictionary') return make('TextSink', accept, '');
  return type.kind === 'Int' && type.bits === 64
    ? make('Int64Sink', accept, type.signed)
    : make('ValueSink', accept, type);
}
