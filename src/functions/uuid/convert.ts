/** A UUID's 16 bytes, and the time in one of version 7. */
import { fail } from '../../runtime/errors.ts';
import { formatUuid } from '../../runtime/text/addresses.ts';
import { hexDigit } from '../../runtime/text/read-address.ts';
import { dateTime64Type, fixedStringType, STRING } from '../../runtime/types/data-type.ts';
import { constantInteger, expectKind, illegalArgument } from '../arguments.ts';
import { zoneArgument } from '../dates/date-arguments.ts';
import type { Argument, BindContext, ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';

const BINARY_LENGTH = 16;
const TEXT_LENGTH = 36;
const BINARY = fixedStringType(BINARY_LENGTH);
const HEX_DIGITS = '0123456789abcdef';
const HYPHEN = 0x2d;

/** For each byte, where its two digits lie in the text. Microsoft's variant has the first three fields little-endian. */
type Places = readonly number[];
const LAST_PLACES = [19, 21, 24, 26, 28, 30, 32, 34];
const VARIANTS: readonly Places[] = [
  [0, 2, 4, 6, 9, 11, 14, 16, ...LAST_PLACES],
  [6, 4, 2, 0, 11, 9, 16, 14, ...LAST_PLACES],
];

function placesOf(context: BindContext, args: readonly Argument[]): Places {
  const variant = args.length > 1 ? constantInteger(context, args, 1) : 1;
  return (
    VARIANTS[variant - 1] ??
    fail('ARGUMENT_OUT_OF_BOUND', `A UUID's variant is 1 (big-endian) or 2 (Microsoft), not ${variant}`)
  );
}

abstract class Transcription implements Routine {
  readonly bytes: Uint8Array;
  readonly start = 0;
  readonly end: number;
  protected readonly places: Places;

  constructor(places: Places, bytes: Uint8Array) {
    this.places = places;
    this.bytes = bytes;
    this.end = bytes.length;
  }

  abstract run(given: Uint8Array, start: number, end: number): void;
}

/** As in ClickHouse, only the length is checked. */
class TextToBinary extends Transcription {
  run(text: Uint8Array, start: number, end: number): void {
    const { bytes, places } = this;
    if (end - start !== TEXT_LENGTH) {
      bytes.fill(0);
      return;
    }
    for (let i = 0; i < BINARY_LENGTH; i++) {
      bytes[i] = hexDigit(text[start + places[i]]) * 16 + hexDigit(text[start + places[i] + 1]);
    }
  }
}

class BinaryToText extends Transcription {
  run(binary: Uint8Array, start: number): void {
    const { bytes, places } = this;
    for (let i = 0; i < BINARY_LENGTH; i++) {
      bytes[places[i]] = HEX_DIGITS.charCodeAt(binary[start + i] >> 4);
      bytes[places[i] + 1] = HEX_DIGITS.charCodeAt(binary[start + i] & 15);
    }
  }
}

function bindTextToBinary(args: readonly Argument[], places: Places) {
  const create = () => new TextToBinary(places, new Uint8Array(BINARY_LENGTH));
  return routineBinding(BINARY, args, { create, takes: [0] });
}

const SAMPLE = '6d696c6c-2072-6163-6520-776865656c73';
const VARIANT_REMARK = "A second argument of 2 chooses Microsoft's order of bytes.";

const UUIDStringToNum: ScalarFunction = {
  name: 'UUIDStringToNum',
  description: `The 16 bytes of a UUID's text; zeros unless it has 36 characters. ${VARIANT_REMARK}`,
  example: [`SELECT UUIDStringToNum('${SAMPLE}')`, 'mill race wheels'],
  arity: [1, 2],
  bind(args, context) {
    const type = expectKind(context, args, 0, 'String', 'FixedString');
    if (type.kind === 'FixedString' && type.length !== TEXT_LENGTH)
      illegalArgument(context, args, 0, `a String or FixedString(${TEXT_LENGTH})`);
    return bindTextToBinary(args, placesOf(context, args));
  },
};

const UUIDToNum: ScalarFunction = {
  name: 'UUIDToNum',
  description: `The 16 bytes of a UUID. ${VARIANT_REMARK}`,
  example: [`SELECT UUIDToNum(toUUID('${SAMPLE}'))`, 'mill race wheels'],
  arity: [1, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'UUID');
    const ofText = bindTextToBinary([{ type: STRING }], placesOf(context, args)).run as (text: string) => string;
    return { type: BINARY, run: (uuid: bigint) => ofText(formatUuid(uuid)) };
  },
};

const UUIDNumToString: ScalarFunction = {
  name: 'UUIDNumToString',
  description: `The text of the UUID that a FixedString(16) holds. ${VARIANT_REMARK}`,
  example: ["SELECT UUIDNumToString(toFixedString('mill race wheels', 16))", SAMPLE],
  arity: [1, 2],
  bind(args, context) {
    if (expectKind(context, args, 0, 'FixedString').length !== BINARY_LENGTH)
      illegalArgument(context, args, 0, BINARY.name);
    const places = placesOf(context, args);
    const create = () => new BinaryToText(places, new Uint8Array(TEXT_LENGTH).fill(HYPHEN));
    return routineBinding(STRING, args, { create, takes: [0] });
  },
};

const UUIDv7ToDateTime: ScalarFunction = {
  name: 'UUIDv7ToDateTime',
  description: 'The time in a UUID of version 7, as a DateTime64(3); zero for another version. May take a time zone.',
  example: [
    "SELECT UUIDv7ToDateTime(toUUID('018df9e2-b27b-7000-8000-000000000000'), 'UTC')",
    '2024-03-01 12:00:00.123',
  ],
  arity: [1, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'UUID');
    return {
      type: dateTime64Type(3, zoneArgument(context, args, 1)),
      run: (uuid: bigint) => ((uuid & 0xf000n) === 0x7000n ? BigInt.asUintN(64, uuid) >> 16n : 0n),
    };
  },
};

export const CONVERTING_FUNCTIONS = [UUIDStringToNum, UUIDToNum, UUIDNumToString, UUIDv7ToDateTime];
