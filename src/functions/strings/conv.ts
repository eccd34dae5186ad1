import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { expectCount, type Integer } from './arguments.ts';

const MAX_UINT64 = 2n ** 64n - 1n;

function checkedBase(base: Integer): number {
  if (base < 2 || base > 36) fail('BAD_ARGUMENTS', `Function conv takes bases from 2 to 36, not ${base}`);
  return Number(base);
}

/** Reads as far as there are digits. A magnitude that is too large becomes the largest, and a sign then wraps it. */
function readUnsigned(text: string, base: number): bigint {
  const [, sign, digits] = /^[ \t-\r]*([+-]?)([\da-z]*)/i.exec(text) as RegExpExecArray;
  let magnitude = 0n;
  for (const character of digits) {
    const digit = Number.parseInt(character, base);
    if (Number.isNaN(digit)) break;
    magnitude = magnitude * BigInt(base) + BigInt(digit);
    if (magnitude > MAX_UINT64) magnitude = MAX_UINT64;
  }
  return BigInt.asUintN(64, sign === '-' ? -magnitude : magnitude);
}

export const conv: ScalarFunction = {
  name: 'conv',
  description: 'The digits of a number of 64 bits, from one base to another. Bases go from 2 to 36.',
  example: ["SELECT conv('777', 8, 16)", '1FF'],
  arity: [3, 3],
  bind(args, context) {
    const given = expectKind(context, args, 0, 'String', 'FixedString', 'Int', 'Float');
    expectCount(context, args, 1);
    expectCount(context, args, 2);
    return {
      type: STRING,
      convert: given.kind === 'String' ? undefined : [STRING],
      canThrow: true,
      run(text: string, from: Integer, to: Integer) {
        const [fromBase, toBase] = [checkedBase(from), checkedBase(to)];
        if (text === '') fail('BAD_ARGUMENTS', 'Function conv cannot convert an empty string');
        return readUnsigned(text, fromBase).toString(toBase).toUpperCase();
      },
    };
  },
};
