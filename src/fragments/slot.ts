/** The record fields that hold one SQL value, chosen by the form in which it arrives. */
import { fail } from '../runtime/errors.ts';
import { type DataType, isText } from '../runtime/types/data-type.ts';
import { fitsInt32, integerShape, type Range, rangeOfType, unionOfRanges } from '../runtime/types/integers.ts';
import { type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import {
  asBoxed,
  asBytes,
  asDouble,
  asFields,
  asWords,
  bytesOperand,
  constantOperand,
  fromBoxed,
  numberOperand,
  payloadOf,
  sharedDictionary,
  TWO_TO_32,
  wordsOperand,
} from './forms.ts';
import type { Operand } from './operand.ts';
import {
  type Part,
  type Place,
  partsAt,
  type RecordField,
  type RecordLayout,
  replaceParts,
  storeParts,
} from './record.ts';

/** Turns a value into parts and back. Equal values give equal parts. */
export interface Codec {
  readonly kinds: readonly RecordField['kind'][];
  /** The range of each part, if all are words of known range. */
  readonly ranges?: readonly Range[];
  split(g: Emitter, operand: Operand): Part[];
  assemble(g: Emitter, parts: readonly Part[]): Operand;
}

export function scalarOf(part: Part): Code {
  return part.kind === 'bytes' ? fail('LOGICAL_ERROR', 'A string is not a scalar') : part.value;
}

const word = (value: Code): Part => ({ kind: 'word', value });

/** A codec for operands that are like this one: of its type, and in its form if that is a number or a shared code. */
export function codecFor(like: Operand): Codec {
  const { type, constant } = like;
  if (constant !== undefined) {
    return { kinds: [], ranges: [], split: () => [], assemble: (g) => constantOperand(g, type, constant) };
  }
  if (type.kind === 'Nullable') {
    const inner = codecFor(payloadOf(like));
    return inner.kinds.includes('bytes') && !isText(type.inner) ? packedCodec(type) : nullableCodec(type, inner);
  }
  if (like.form === 'tuple') return tupleCodec(type, like.fields.map(codecFor));
  if (like.form === 'code' && like.dictionary.shared) {
    const { shared } = like.dictionary;
    return {
      kinds: ['word'],
      ranges: [{ min: 0, max: Math.max(shared.size - 1, 0) }],
      split: (_, operand) => [word(operand.form === 'code' ? operand.code : fail('LOGICAL_ERROR', 'Expected a code'))],
      assemble: (g, [part]) => ({
        type,
        form: 'code',
        code: g.copy('code', scalarOf(part)),
        dictionary: sharedDictionary(g, shared),
      }),
    };
  }
  if (isText(type)) {
    return {
      kinds: ['bytes'],
      split: (g, operand) => [{ ...asBytes(g, operand), kind: 'bytes' }],
      assemble: (g, [part]) =>
        part.kind === 'bytes'
          ? bytesOperand(g, type, js`${part.bytes}`, js`${part.start}`, js`${part.end}`)
          : fail('LOGICAL_ERROR', 'Expected a string'),
    };
  }
  const range = like.form === 'number' ? like.range : rangeOfType(type);
  if (range || type.kind === 'Float') return numberCodec(type, range);
  if (integerShape(type)?.bits !== 64) return packedCodec(type);
  return {
    kinds: ['word', 'word'],
    split(g, operand) {
      const { low, high } = asWords(g, operand);
      return [word(low), word(high)];
    },
    assemble: (g, [low, high]) => wordsOperand(g, type, scalarOf(low), scalarOf(high)),
  };
}

function numberCodec(type: DataType, range: Range | undefined): Codec {
  const signed = range !== undefined && fitsInt32(range);
  const unsigned = range !== undefined && !signed && range.min >= 0 && range.max < TWO_TO_32;
  const kind = signed || unsigned ? 'word' : 'double';
  return {
    kinds: [kind],
    ranges: signed ? [range] : undefined,
    split: (g, operand) => [
      { kind, value: unsigned ? g.const('word', js`${asDouble(g, operand)} | 0`) : asDouble(g, operand) },
    ],
    assemble: (g, [part]) => numberOperand(g, type, unsigned ? js`${scalarOf(part)} >>> 0` : scalarOf(part), range),
  };
}

/** A flag, then the inner parts, which are zero under a NULL. */
function nullableCodec(type: DataType, inner: Codec): Codec {
  return {
    kinds: ['word', ...inner.kinds],
    ranges: inner.ranges && [
      { min: 0, max: 1 },
      ...inner.ranges.map((range) => unionOfRanges(range, { min: 0, max: 0 })),
    ],
    split(g, operand) {
      const isNull = operand.isNull ?? js`false`;
      const blanked = inner.split(g, payloadOf(operand)).map((part): Part => {
        if (part.kind === 'bytes') return { ...part, end: g.const('end', js`${isNull} ? ${part.start} : ${part.end}`) };
        return { ...part, value: g.const('value', js`${isNull} ? 0 : ${part.value}`) };
      });
      return [word(g.const('flag', js`+${isNull}`)), ...blanked];
    },
    assemble: (g, [flag, ...rest]) => ({
      ...inner.assemble(g, rest),
      type,
      isNull: g.const('isNull', js`${scalarOf(flag)} !== 0`),
    }),
  };
}

function tupleCodec(type: DataType, codecs: readonly Codec[]): Codec {
  return {
    kinds: codecs.flatMap(({ kinds }) => kinds),
    split: (g, operand) => asFields(g, operand).flatMap((field, i) => codecs[i].split(g, field)),
    assemble(g, parts) {
      const rest = [...parts];
      return {
        type,
        form: 'tuple',
        fields: codecs.map((codec) => codec.assemble(g, rest.splice(0, codec.kinds.length))),
      };
    },
  };
}

/** Packs a plain value or state into bytes that last until this place in the code runs again. */
export function packed(g: Emitter, value: Code): Part {
  const packer = g.keep('packer', () => js`new ${g.kernel('Packer')}()`);
  const end = g.const('end', js`${packer}.pack(${value})`);
  return { kind: 'bytes', bytes: g.const('bytes', js`${packer}.bytes`), start: js`0`, end };
}

export function unpacked(g: Emitter, part: Part): Code {
  return part.kind === 'bytes'
    ? js`${g.kernel('unpack')}(${part.bytes}, ${part.start})`
    : fail('LOGICAL_ERROR', 'Expected bytes');
}

function packedCodec(type: DataType): Codec {
  return {
    kinds: ['bytes'],
    split: (g, operand) => [packed(g, asBoxed(g, operand))],
    assemble: (g, [part]) => fromBoxed(g, type, unpacked(g, part)),
  };
}

/** A codec with its fields in a record. */
export class Slot {
  readonly codec: Codec;
  readonly fields: readonly RecordField[];

  constructor(layout: RecordLayout, like: Operand) {
    this.codec = codecFor(like);
    this.fields = this.codec.kinds.map((kind) => layout.add(kind));
  }

  store(g: Emitter, place: Place, operand: Operand): void {
    storeParts(g, place, this.fields, this.codec.split(g, operand));
  }

  load(g: Emitter, place: Place): Operand {
    return this.codec.assemble(g, partsAt(place, this.fields));
  }

  /** For a place that is zeroed, or that has been stored to before. */
  replace(g: Emitter, place: Place, operand: Operand): void {
    replaceParts(g, place, this.fields, this.codec.split(g, operand));
  }

  /** Replaces the value of one place with another's. */
  copy(g: Emitter, from: Place, into: Place): void {
    replaceParts(g, into, this.fields, partsAt(from, this.fields));
  }
}
