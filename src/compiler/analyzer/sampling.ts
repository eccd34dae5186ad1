/** SAMPLE: the rows whose sampling key lies in a share of its type's range. */
import { fail } from '../../runtime/errors.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import { integerWrapper } from '../../runtime/types/integers.ts';
import type { QueryPlan } from '../plan/step.ts';
import { columnsOf } from '../plan/structure.ts';
import type * as ast from '../syntax/ast.ts';
import type { Modifiers } from './environment.ts';
import { analyseValue } from './expressions.ts';
import { analyseStored } from './schema.ts';
import type { Scope } from './scope.ts';
import type { StoredRows } from './stored-rows.ts';

type Fraction = readonly [numerator: bigint, denominator: bigint];

/** Exact in the decimal digits that were written. */
function fractionOf(scope: Scope, node: ast.Expression): Fraction {
  if (node.kind === 'call' && node.name === 'divide' && node.args.length === 2) {
    const [[a, b], [c, d]] = node.args.map((arg) => fractionOf(scope, arg));
    return c > 0n ? [a * d, b * c] : scope.fail(node.at, 'BAD_ARGUMENTS', 'SAMPLE divides by zero');
  }
  const { type, value } = analyseValue(scope, node);
  const [, whole, decimals = '', exponent = '0'] = /^(\d+)(?:\.(\d+))?(?:e([-+]\d+))?$/.exec(String(value)) ?? [];
  if (!whole || !/^(Int|Float)$/.test(type.kind))
    scope.fail(node.at, 'SYNTAX_ERROR', 'SAMPLE takes a number that is not negative');
  const [digits, shift] = [BigInt(whole + decimals), Number(exponent) - decimals.length];
  return shift >= 0 ? [digits * 10n ** BigInt(shift), 1n] : [digits, 10n ** BigInt(-shift)];
}

/** A number above 1 is a count of rows. `factor` is how many rows of the table each stands for. */
export function samplingOf(
  scope: Scope,
  plan: QueryPlan,
  { rows, sampleBy = '' }: StoredRows,
  sample: NonNullable<Modifiers['sample']>,
): { plan: QueryPlan; factor: number } {
  const { build } = scope;
  const { root: input, names } = plan;
  const [size, scale] = fractionOf(scope, sample.ratio);
  const [skipped, skippedScale] = sample.offset ? fractionOf(scope, sample.offset) : [0n, 1n];
  const whole =
    size > scale
      ? scale * BigInt(rows ?? fail('NOT_IMPLEMENTED', 'In an artefact, SAMPLE takes a share of at most 1'))
      : scale;
  const takesAll = size === 0n || size >= whole;
  if (skipped > skippedScale || (skipped > 0n && takesAll))
    fail('ARGUMENT_OUT_OF_BOUND', 'The OFFSET of a SAMPLE is at most 1, and needs a sample of part of the table');
  if (takesAll) return { plan, factor: 1 };

  const key = analyseStored(scope, sampleBy, names, (name) => columnsOf(input)[names.indexOf(name)]);
  const { type } = key;
  if (type.kind !== 'Int' || type.signed)
    return fail('ILLEGAL_TYPE_OF_COLUMN_FOR_FILTER', `SAMPLE BY takes an unsigned integer, not ${type.name}`);
  const count = 1n << BigInt(type.bits);
  const first = (count * skipped) / skippedScale;
  const end = (count * (skipped * whole + size * skippedScale)) / (skippedScale * whole);
  const bounded = (relation: string, bound: bigint) =>
    build.call(relation, [key, build.constant(type, integerWrapper(type)(bound))]);
  const condition =
    first < count
      ? build.conjunction([bounded('greaterOrEquals', first), ...(end < count ? [bounded('less', end)] : [])])
      : build.constant(UINT8, 0);
  return { plan: { ...plan, root: { kind: 'filter', input, condition } }, factor: Number(whole) / Number(size) };
}
