// Holds every inline emitter equal to its function's plain implementation, on the edges of each type and in
// each form that a column can take. EMITTER_RUNS and SEED make a longer or another run.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluators } from '../../dist/compiler/plan/evaluate.js';
import { describeExpression } from '../../dist/compiler/plan/explain.js';
import { AGGREGATES, findAggregate, SCALARS } from '../../dist/functions/catalogue.js';
import { resolveAggregate } from '../../dist/functions/resolve-aggregate.js';
import { MillraceError } from '../../dist/index.js';
import { STRING, UINT8 } from '../../dist/runtime/types/data-type.js';
import { identityKey } from '../../dist/runtime/types/value.js';
import { edgeValues, SAMPLE_TYPES } from '../support/edge-values.js';
import { newBuilder, rowsOfPlan, scanOfRows } from '../support/plans.js';

const RUNS = Number(process.env.EMITTER_RUNS ?? 40);
const SEED = Number(process.env.SEED ?? 1);
const ROWS = 60;
/** Constant strings that some function gives a meaning. */
const WORDS = ['day', 'month', 'hour', 'Asia/Kolkata', '%b%', ...SAMPLE_TYPES.map(({ name }) => name)];

const argument = fc.record({
  type: fc.oneof(fc.constantFrom(...SAMPLE_TYPES), fc.constantFrom(STRING, UINT8)),
  constant: fc.oneof(fc.constant(undefined), fc.constant(undefined), fc.nat()),
  bound: fc.constantFrom(undefined, undefined, 100n, 2n ** 31n, 2n ** 53n - 1n),
  picks: fc.array(fc.nat(), { minLength: ROWS, maxLength: ROWS }),
});
const ARGUMENTS = fc.sample(argument, { seed: SEED, numRuns: 997 });
const CHOICES = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 20_011 });

/** Argument lists for a function, with rows for the arguments that are columns. */
function* argumentLists({ arity: [min, max] }) {
  for (let attempt = 0, next = 0; attempt < RUNS * 60; attempt++) {
    const build = newBuilder();
    const count = min + (attempt % (Math.min(max, min + 2) - min + 1));
    const chosen = Array.from(
      { length: count },
      () => ARGUMENTS[(CHOICES[next++ % CHOICES.length] + attempt) % ARGUMENTS.length],
    );
    const args = chosen.map(({ type, constant, bound }, i) => {
      if (constant === undefined) return build.column(`${type.name} #${i}`, type);
      const values = [...edgeValues(type, bound ?? 1000n), ...(type === STRING ? WORDS : [])];
      return build.constant(type, values[constant % values.length]);
    });
    const varying = chosen.filter(({ constant }) => constant === undefined);
    const rows = (most) => {
      const cells = varying.map(({ type, bound, picks }) => {
        const values = edgeValues(type, most ?? bound);
        return picks.map((pick) => values[pick % values.length]);
      });
      return Array.from({ length: ROWS }, (_, row) => cells.map((column) => column[row]));
    };
    if (varying.length > 0) yield { build, args, columns: args.filter(({ kind }) => kind === 'column'), rows };
  }
}

function unlessRefused(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

/** Calls of a function that have an emitter. */
function inlineCalls(definition) {
  const calls = [];
  for (const list of argumentLists(definition)) {
    const call = unlessRefused(() => list.build.call(definition.name, list.args));
    if (call?.function?.binding.emit && calls.push({ ...list, call }) === RUNS) break;
  }
  return calls;
}

describe('scalar emitters', () => {
  const definitions = SCALARS.filter((definition) => !definition.nondeterministic && !definition.stateful);
  const cases = definitions.map((definition) => [definition.name, inlineCalls(definition)]);
  test.each(cases.filter(([, calls]) => calls.length > 0))('%s', async (_, calls) => {
    for (const { build, call, columns, rows } of calls) {
      const [plain] = evaluators(columns, [call]);
      // An integer may be the length of the result.
      const expected = rows(call.type.kind === 'Array' ? 100n : undefined)
        .map((row) => [...row, unlessRefused(() => plain(row))])
        .filter((row) => row.at(-1) !== undefined);
      const input = await scanOfRows(
        columns,
        expected.map((row) => row.slice(0, -1)),
      );
      const definitions = [...columns, call].map((expr) => ({ column: build.column('out', expr.type), expr }));
      await expect(
        rowsOfPlan({ kind: 'project', input, definitions }, 'compiled'),
        describeExpression(call),
      ).resolves.toEqual(expected);
    }
  });
});

describe('aggregate emitters', () => {
  const names = AGGREGATES.flatMap(({ name }) => ['', 'If', 'Distinct', 'OrDefault'].map((suffix) => name + suffix));
  test.each(names)('%s', async (name) => {
    const found = findAggregate(name);
    const [min, max] = found.definition.arity.map((count) => count + (name.endsWith('If') ? 2 : 1));
    let runs = 0;
    for (const {
      build,
      args: [key, ...args],
      columns,
      rows,
    } of argumentLists({ arity: [min, max] })) {
      const resolved = unlessRefused(() => resolveAggregate(found, args, [], build.context, runs % 3 === 0));
      // Distinct floats are summed in another order, which rounds differently.
      if (!resolved || (name.endsWith('Distinct') && args.some(({ type }) => type.kind === 'Float'))) continue;
      const keys = runs % 3 === 0 ? [] : [{ column: build.column('key', key.type), expr: key }];
      const aggregates = [{ column: build.column('out', resolved.binding.type), function: resolved, args }];
      const step = { kind: 'aggregate', input: await scanOfRows(columns, rows()), keys, aggregates };
      const byKey = async (mode) =>
        new Map((await rowsOfPlan(step, mode)).map((row) => [identityKey(row.slice(0, -1)), row]));
      expect(await byKey('compiled'), `${name}(${args.map(describeExpression)}) by ${describeExpression(key)}`).toEqual(
        await byKey('interpreted'),
      );
      if (++runs === RUNS / 2) break;
    }
    expect(runs).toBeGreaterThan(0);
  });
});
