/** Networks: the addresses that share their first bits. */
import { bytesOf } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { readIPv4, readIPv6, writeMapped } from '../../runtime/text/read-address.ts';
import { IPV4, IPV6, tupleType, UINT8, withoutNull } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { expectKind } from '../arguments.ts';
import type { Argument, ScalarFunction, StrictBinding } from '../definition.ts';
import { bytesOfValue } from '../hashes/value-bytes.ts';
import { routineBinding } from '../routine.ts';
import { expectIPv4, expectUInt8, ipv6Argument } from './arguments.ts';
import { excerpt } from './parse.ts';

const [SLASH, ZERO] = [0x2f, 0x30];
/** The bits before an IPv4 address in its mapped form. */
const MAPPED_PREFIX = 96;

/** An address of either kind, in 16 bytes. */
class Address {
  readonly bytes = new Uint8Array(16);
  isIPv4 = false;

  setIPv4(address: number): void {
    writeMapped(address, this.bytes);
    this.isIPv4 = true;
  }

  read(text: Uint8Array, start: number, end: number): void {
    const short = readIPv4(text, start, end, true);
    this.isIPv4 = false;
    if (short >= 0) this.setIPv4(short);
    else if (!readIPv6(text, start, end, this.bytes))
      fail('CANNOT_PARSE_TEXT', `${excerpt(text, start, end)} is not an IP address`);
  }
}

class Network {
  readonly #base = new Address();
  /** Of the 16 bytes; -1 until a network has been read. */
  #prefix = -1;
  readonly #isConstant: boolean;

  constructor({ constant }: Argument) {
    this.#isConstant = constant !== undefined;
  }

  #read(text: Uint8Array, start: number, end: number): void {
    let [slash, prefix] = [end - 1, 0];
    while (slash >= start && (text[slash] - ZERO) >>> 0 < 10) slash--;
    if (slash < start || slash === end - 1 || text[slash] !== SLASH) {
      fail('CANNOT_PARSE_TEXT', `${excerpt(text, start, end)} is not an address, a slash and a number of bits`);
    }
    this.#base.read(text, start, slash);
    for (let at = slash + 1; at < end; at++) prefix = prefix * 10 + text[at] - ZERO;
    if (this.#base.isIPv4) prefix += MAPPED_PREFIX;
    if (prefix > 128) fail('CANNOT_PARSE_TEXT', `${excerpt(text, start, end)} has more bits than its address`);
    this.#prefix = prefix;
  }

  /** Whether the network that the text names holds the address, as 0 or 1. The two kinds never match. */
  holds(address: Address, text: Uint8Array, start: number, end: number): number {
    if (!this.#isConstant || this.#prefix < 0) this.#read(text, start, end);
    const { bytes, isIPv4 } = this.#base;
    if (address.isIPv4 !== isIPv4) return 0;
    for (let bit = isIPv4 ? MAPPED_PREFIX : 0; bit < this.#prefix; bit += 8) {
      const difference = address.bytes[bit >> 3] ^ bytes[bit >> 3];
      if (difference >> Math.max(0, bit + 8 - this.#prefix) !== 0) return 0;
    }
    return 1;
  }
}

function bindMembership(args: readonly Argument[]): StrictBinding {
  const { kind } = args[0].type;
  if (kind === 'IPv6') {
    const [address, network] = [new Address(), new Network(args[1])];
    return {
      type: UINT8,
      run(value: bigint, text: string) {
        address.bytes.set(bytesOfValue(IPV6, value));
        return network.holds(address, bytesOf(text), 0, text.length);
      },
    };
  }
  function create() {
    const [address, network] = [new Address(), new Network(args[1])];
    function ofNumber(value: number, text: Uint8Array, start: number, end: number): number {
      address.setIPv4(value);
      return network.holds(address, text, start, end);
    }
    function ofText(bytes: Uint8Array, from: number, to: number, text: Uint8Array, start: number, end: number): number {
      address.read(bytes, from, to);
      return network.holds(address, text, start, end);
    }
    return { run: kind === 'IPv4' ? ofNumber : ofText };
  }
  return routineBinding(UINT8, args, { create, range: { min: 0, max: 1 } });
}

const isIPAddressInRange: ScalarFunction = {
  name: 'isIPAddressInRange',
  description: 'Whether an address lies in a network that is written in CIDR notation. NULL lies in none.',
  example: ["SELECT isIPAddressInRange('10.0.1.2', '10.0.0.0/23')", '1'],
  arity: [2, 2],
  nulls: 'own',
  bind(given, context) {
    const args = [{ type: withoutNull(given[0].type) }, given[1]];
    expectKind(context, args, 0, 'String', 'IPv4', 'IPv6');
    expectKind(context, args, 1, 'String');
    const binding = bindMembership(args);
    if (given[0].type.kind !== 'Nullable') return { ...binding, canThrow: true };
    const run = binding.run as (address: Value, network: Value) => Value;
    return {
      type: UINT8,
      canThrow: true,
      run: (address: Value, network: Value) => (address === null ? 0 : run(address, network)),
    };
  },
};

const ipv4Range: ScalarFunction = {
  name: 'IPv4CIDRToRange',
  description: 'The first and last IPv4 addresses that share a number of leading bits with the given one.',
  example: ["SELECT IPv4CIDRToRange(toIPv4('10.0.1.2'), 23)", "('10.0.0.0','10.0.1.255')"],
  arity: [2, 2],
  bind(args, context) {
    expectIPv4(context, args);
    expectUInt8(context, args, 1);
    return {
      type: tupleType([IPV4, IPV4]),
      run(address: number, prefix: number) {
        const free = prefix < 32 ? -1 >>> prefix : 0;
        return [(address & ~free) >>> 0, (address | free) >>> 0];
      },
    };
  },
};

const ipv6Range: ScalarFunction = {
  name: 'IPv6CIDRToRange',
  description: 'The first and last IPv6 addresses that share a number of leading bits with the given one.',
  example: ["SELECT IPv6CIDRToRange(toIPv6('fe80::2a'), 120)", "('fe80::','fe80::ff')"],
  arity: [2, 2],
  bind(args, context) {
    const addressOf = ipv6Argument(context, args);
    expectUInt8(context, args, 1);
    return {
      type: tupleType([IPV6, IPV6]),
      run(value: Value, prefix: number) {
        const [address, free] = [addressOf(value), (2n ** 128n - 1n) >> BigInt(prefix)];
        return [address & ~free, address | free];
      },
    };
  },
};

export const NETWORK_FUNCTIONS = [isIPAddressInRange, ipv4Range, ipv6Range];
