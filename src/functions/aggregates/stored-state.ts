/**
 * An aggregate's state as a value: a version byte, a checksum of four bytes, and the packed state of its plain
 * implementation. The checksum also covers the state's identity, so another function's state fails it.
 * The empty string, which is the type's default, is the state before any row.
 */
import { byteString, bytesOf, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { type Packable, Packer, unpack } from '../../runtime/records/packing.ts';
import { type AggregateCallName, formatAggregateCall } from '../../runtime/types/aggregate-call.ts';
import { type DataType, dateTime64Type, dateTimeType, withoutLowCardinality } from '../../runtime/types/data-type.ts';
import { rebuiltType } from '../../runtime/types/rebuild.ts';
import type { AggregateBinding } from '../aggregate-definition.ts';
import { type AggregateName, spelled } from './combinator.ts';

/** Users keep states, so a change to the packed form or to the shape of any aggregate's state needs a new one. */
const STATE_VERSION = 1;
const HEADER_SIZE = 5;

function withoutDisplay(type: DataType): DataType {
  if (type.kind === 'DateTime') return dateTimeType();
  return type.kind === 'DateTime64' ? dateTime64Type(type.scale) : withoutLowCardinality(type);
}

/** Equal for the aggregates whose states can stand for one another, such as sum and sumIf. */
export function stateIdentity(
  name: AggregateName,
  parameters: AggregateCallName['parameters'],
  types: readonly DataType[],
): string {
  const { definition, combinators } = name;
  const inner = combinators.at(-1)?.innerTypes?.(types);
  if (inner) return stateIdentity({ definition, combinators: combinators.slice(0, -1) }, parameters, inner);
  // A combinator may have parameters of its own, so only a bare aggregate can tell which of them matter.
  const shared = combinators.length === 0 ? definition.sharedState?.(parameters) : undefined;
  const call = formatAggregateCall(shared ?? { name: spelled(name), parameters });
  // A count is the same whatever it counted.
  return call === 'count' ? call : [call, ...types.map((type) => rebuiltType(type, withoutDisplay).name)].join(', ');
}

/** FNV-1a. */
function checksum(seed: number, bytes: Uint8Array, start: number, end: number): number {
  let hash = seed;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash;
}

function headerMaker(identity: string): (bytes: Uint8Array, start: number, end: number) => string {
  const named = bytesOf(encodeUtf8(identity));
  const seed = checksum(0x811c9dc5 | 0, named, 0, named.length);
  return (bytes, start, end) => {
    const sum = checksum(seed, bytes, start, end);
    return String.fromCharCode(STATE_VERSION, sum & 255, (sum >> 8) & 255, (sum >> 16) & 255, sum >>> 24);
  };
}

/** A function that gives a value's bytes, and fails unless it is a state with this identity. */
export function stateChecker(identity: string): (value: string) => Uint8Array {
  const headerOf = headerMaker(identity);
  return (value) => {
    const bytes = bytesOf(value);
    if (value === '' || value.startsWith(headerOf(bytes, HEADER_SIZE, bytes.length))) return bytes;
    const reason =
      bytes[0] === STATE_VERSION
        ? 'it is damaged, or belongs to another function or program'
        : `it does not start with the version byte ${STATE_VERSION}, so another program or a newer Millrace made it`;
    return fail('INCORRECT_DATA', `A value is not a state of AggregateFunction(${identity}): ${reason}`);
  };
}

export interface StateCodec {
  encode(state: Packable): string;
  decode(value: string): Packable;
}

export function stateCodec(binding: Pick<AggregateBinding, 'create' | 'compacted'>, identity: string): StateCodec {
  const [headerOf, checked] = [headerMaker(identity), stateChecker(identity)];
  const packer = new Packer();
  return {
    encode(state) {
      const length = packer.pack(binding.compacted ? binding.compacted(state) : state);
      return headerOf(packer.bytes, 0, length) + byteString(packer.bytes, 0, length);
    },
    decode: (value) => (value === '' ? binding.create() : unpack(checked(value), HEADER_SIZE)),
  };
}
