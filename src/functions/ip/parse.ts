/** From the text of an address to its number or bytes. */
import { byteString, decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { readIPv4, readIPv6, readIPv6OrIPv4 } from '../../runtime/text/read-address.ts';
import { fixedStringType, nullable, UINT8, UINT32 } from '../../runtime/types/data-type.ts';
import { rangeOfType } from '../../runtime/types/integers.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { BindContext, Documented, ScalarFunction } from '../definition.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { isBinaryIPv6 } from './arguments.ts';

type OnError = '' | 'OrDefault' | 'OrNull';

/** Unlike a cast, these functions allow no leading zeros in an IPv4 address. */
const STRICT = true;

/** The start of a text, for a message. */
export const excerpt = (bytes: Uint8Array, start: number, end: number): string =>
  `'${decodeUtf8(byteString(bytes, start, Math.min(end, start + 64)))}'`;

class IPv4Parser implements Routine {
  readonly #onError: OnError;
  isNull = false;

  constructor(onError: OnError) {
    this.#onError = onError;
  }

  run(bytes: Uint8Array, start: number, end: number): number {
    const address = readIPv4(bytes, start, end, STRICT);
    this.isNull = address < 0 && this.#onError === 'OrNull';
    if (address >= 0) return address;
    return this.#onError === '' ? fail('CANNOT_PARSE_IPV4', `${excerpt(bytes, start, end)} is not an IPv4 address`) : 0;
  }
}

class IPv6Parser implements Routine {
  readonly #onError: OnError;
  readonly bytes = new Uint8Array(16);
  readonly start = 0;
  readonly end = 16;
  isNull = false;

  constructor(onError: OnError) {
    this.#onError = onError;
  }

  run(bytes: Uint8Array, start: number, end: number): void {
    const isValid = readIPv6OrIPv4(bytes, start, end, this.bytes, STRICT);
    this.isNull = !isValid && this.#onError === 'OrNull';
    if (isValid) return;
    if (this.#onError === '') fail('CANNOT_PARSE_IPV6', `${excerpt(bytes, start, end)} is not an IPv6 address`);
    this.bytes.fill(0);
  }
}

const OUTCOMES = {
  '': 'Other text is an error.',
  OrDefault: 'Other text gives zero.',
  OrNull: 'Other text gives NULL.',
};

const outcomeIn = ({ settings }: BindContext, onError: OnError): OnError =>
  onError || (settings.cast_ipv4_ipv6_default_on_conversion_error ? 'OrDefault' : '');

function ipv4Parser(onError: OnError): ScalarFunction {
  const name = `IPv4StringToNum${onError}`;
  const type = onError === 'OrNull' ? nullable(UINT32) : UINT32;
  return {
    name,
    aliases: onError === '' ? ['INET_ATON'] : [],
    description: `An IPv4 address in dotted form as a UInt32. ${OUTCOMES[onError]}`,
    example: [`SELECT ${name}('10.0.1.2')`, '167772418'],
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      const binding = routineBinding(type, args, {
        create: () => new IPv4Parser(outcomeIn(context, onError)),
        range: rangeOfType(UINT32),
      });
      return { ...binding, canThrow: onError === '' };
    },
  };
}

function ipv6Parser(onError: OnError): ScalarFunction {
  const name = `IPv6StringToNum${onError}`;
  const type = onError === 'OrNull' ? nullable(fixedStringType(16)) : fixedStringType(16);
  return {
    name,
    aliases: onError === '' ? ['INET6_ATON'] : [],
    description: `The 16 bytes of an IPv6 address, or of a mapped IPv4 address, from its text. ${OUTCOMES[onError]}`,
    example: [`SELECT hex(${name}('fe80::2a'))`, 'FE80000000000000000000000000002A'],
    arity: [1, 1],
    bind(args, context) {
      expectText(context, args, 0);
      // Sixteen fixed bytes are taken to be the address already.
      if (isBinaryIPv6(args[0].type)) return { type, run: (bytes: string) => bytes };
      return {
        ...routineBinding(type, args, { create: () => new IPv6Parser(outcomeIn(context, onError)) }),
        canThrow: onError === '',
      };
    },
  };
}

function validator(
  about: Omit<Documented, 'arity'>,
  test: (bytes: Uint8Array, start: number, end: number) => boolean,
): ScalarFunction {
  const run = (bytes: Uint8Array, start: number, end: number) => +test(bytes, start, end);
  return {
    ...about,
    arity: [1, 1],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      return routineBinding(UINT8, args, { create: () => ({ run }), range: { min: 0, max: 1 } });
    },
  };
}

const discarded = new Uint8Array(16);

export const PARSING_FUNCTIONS: readonly ScalarFunction[] = [
  ...(['', 'OrDefault', 'OrNull'] as const).flatMap((onError) => [ipv4Parser(onError), ipv6Parser(onError)]),
  validator(
    {
      name: 'isIPv4String',
      description: 'Whether a string is an IPv4 address.',
      example: ["SELECT isIPv4String('10.0.1.256')", '0'],
    },
    (bytes, start, end) => readIPv4(bytes, start, end, STRICT) >= 0,
  ),
  validator(
    {
      name: 'isIPv6String',
      description: 'Whether a string is an IPv6 address.',
      differs: 'Three colons in a row are never valid.',
      example: ["SELECT isIPv6String('fe80::2a')", '1'],
    },
    (bytes, start, end) => readIPv6(bytes, start, end, discarded),
  ),
];
