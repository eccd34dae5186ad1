/** From an address to its text, or to its other form. */
import { byteString, bytesOf } from '../../runtime/bytes.ts';
import { formatIPv6, IPV4_MAPPED } from '../../runtime/text/addresses.ts';
import { fixedStringType, IPV6, STRING } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { constantInteger, illegalArgument } from '../arguments.ts';
import type { Documented, ScalarFunction } from '../definition.ts';
import { bytesOfValue } from '../hashes/value-bytes.ts';
import { type Routine, routineBinding } from '../routine.ts';
import { expectIPv4, expectUInt8, ipv6Argument } from './arguments.ts';

const MASKED = 256;
let octetTexts: DataView | undefined;

/** For each octet, and then for a masked one, four bytes: its digits and a dot. */
function octetTable(): DataView {
  const text = (octet: number) => `${octet === MASKED ? 'xxx' : octet}.`.padEnd(4);
  octetTexts ??= new DataView(bytesOf(Array.from({ length: MASKED + 1 }, (_, octet) => text(octet)).join('')).buffer);
  return octetTexts;
}

class IPv4Writer implements Routine {
  readonly #table = octetTable();
  readonly #masksLast: boolean;
  readonly bytes = new Uint8Array(new ArrayBuffer(32));
  readonly #view = new DataView(this.bytes.buffer);
  readonly start = 0;
  end = 0;

  constructor(masksLast: boolean) {
    this.#masksLast = masksLast;
  }

  run(address: number): void {
    let at = 0;
    for (let shift = 24; shift >= 0; shift -= 8) {
      const octet = shift === 0 && this.#masksLast ? MASKED : (address >>> shift) & 0xff;
      this.#view.setInt32(at, this.#table.getInt32(4 * octet, true), true);
      // Each difference is negative, and so has its top bit set, when there is a further digit.
      at += 2 + ((9 - octet) >>> 31) + ((99 - octet) >>> 31);
    }
    this.end = at - 1;
  }
}

function ipv4Writer(about: Omit<Documented, 'arity'>, masksLast: boolean): ScalarFunction {
  return {
    ...about,
    arity: [1, 1],
    bind(args, context) {
      expectIPv4(context, args);
      return routineBinding(STRING, args, { create: () => new IPv4Writer(masksLast) });
    },
  };
}

const ipv6NumToString: ScalarFunction = {
  name: 'IPv6NumToString',
  aliases: ['INET6_NTOA'],
  description: 'The text of an IPv6 address, or of its 16 bytes.',
  example: ["SELECT IPv6NumToString(toIPv6('FE80:0:0::2A'))", 'fe80::2a'],
  arity: [1, 1],
  bind(args, context) {
    const addressOf = ipv6Argument(context, args);
    return { type: STRING, run: (value: Value) => formatIPv6(addressOf(value)) };
  },
};

const cutIPv6: ScalarFunction = {
  name: 'cutIPv6',
  description: 'The text of an IPv6 address with its last bytes zeroed: one count for IPv6, and one for mapped IPv4.',
  example: ["SELECT cutIPv6(toIPv6('fe80::1234:5678'), 3, 1)", 'fe80::1200:0'],
  arity: [3, 3],
  bind(args, context) {
    const addressOf = ipv6Argument(context, args);
    const [forIPv6, forIPv4] = [1, 2].map((index) => {
      expectUInt8(context, args, index);
      const count = constantInteger(context, args, index);
      return count <= 16 ? -1n << BigInt(8 * count) : illegalArgument(context, args, index, 'at most 16');
    });
    return {
      type: STRING,
      run(value: Value) {
        const address = addressOf(value);
        return formatIPv6(address & (address >> 32n === IPV4_MAPPED >> 32n ? forIPv4 : forIPv6));
      },
    };
  },
};

const mapped = (address: number): bigint => IPV4_MAPPED | BigInt(address);

const ipv4ToIPv6: ScalarFunction = {
  name: 'IPv4ToIPv6',
  description: 'The IPv6 address that an IPv4 address is mapped to; for a UInt32, as 16 bytes.',
  example: ["SELECT IPv4ToIPv6(toIPv4('10.0.1.2'))", '::ffff:10.0.1.2'],
  arity: [1, 1],
  bind(args, context) {
    expectIPv4(context, args);
    if (args[0].type.kind === 'IPv4') return { type: IPV6, run: mapped };
    return { type: fixedStringType(16), run: (address: number) => byteString(bytesOfValue(IPV6, mapped(address))) };
  },
};

export const FORMATTING_FUNCTIONS: readonly ScalarFunction[] = [
  ipv4Writer(
    {
      name: 'IPv4NumToString',
      aliases: ['INET_NTOA'],
      description: 'The dotted form of an IPv4 address that is given as a number.',
      example: ['SELECT IPv4NumToString(167772418)', '10.0.1.2'],
    },
    false,
  ),
  ipv4Writer(
    {
      name: 'IPv4NumToStringClassC',
      description: 'The dotted form of an IPv4 address, with xxx for its last part.',
      example: ['SELECT IPv4NumToStringClassC(167772418)', '10.0.1.xxx'],
    },
    true,
  ),
  ipv6NumToString,
  cutIPv6,
  ipv4ToIPv6,
];
