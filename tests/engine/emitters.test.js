// Holds every inline emitter equal to its function's plain implementation, on the edges of each type and in
// each form that a column can take. EMITTER_RUNS and SEED make a longer or another run.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluators } from '../../dist/compiler/plan/evaluate.js';
import { describeExpression } from '../../dist/compiler/plan/explain.js';
import { CORE, findAggregate, loadLibrary, SCALARS } from '../../dist/functions/catalogue.js';
import { resolveAggregate } from '../../dist/functions/resolve-aggregate.js';
import { MillraceError, open } from '../../dist/index.js';
import { arrayType, STRING, UINT8 } from '../../dist/runtime/types/data-type.js';
import { parseDataType } from '../../dist/runtime/types/parse-type.js';
import { identityKey } from '../../dist/runtime/types/value.js';
import { edgeValues, SAMPLE_TYPES } from '../support/edge-values.js';
import { exampleCall } from '../support/example-calls.js';
import { newBuilder, rowsOfPlan, scanOfRows } from '../support/plans.js';

const RUNS = Number(process.env.EMITTER_RUNS ?? 40);
const SEED = Number(process.env.SEED ?? 1);
const ROWS = 60;
const LIBRARY = await loadLibrary();
const AGGREGATES = CORE.aggregates;
const IS_CORE = new Set(CORE.scalars.flatMap(([, family]) => family));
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
function* argumentLists({ arity: [min, max] }, retype = (type) => type, attempts = RUNS * 60) {
  for (let attempt = 0, next = 0; attempt < attempts; attempt++) {
    const build = newBuilder();
    const count = min + (attempt % (Math.min(max, min + 2) - min + 1));
    const chosen = Array.from(
      { length: count },
      () => ARGUMENTS[(CHOICES[next++ % CHOICES.length] + attempt) % ARGUMENTS.length],
    ).map((arg, i) => ({ ...arg, type: retype(arg.type, i) }));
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

/** The example's arguments, with the first as a column, and then with each further one too. */
function* listsLike({ args: given }) {
  if (given.some(({ kind }) => kind === 'lambda')) return;
  for (let varying = 1; varying <= given.length; varying++) {
    const build = newBuilder();
    const args = given.map(({ type, constant }, i) =>
      i < varying || constant === undefined ? build.column(`${type.name} #${i}`, type) : build.constant(type, constant),
    );
    const columns = args.filter(({ kind }) => kind === 'column');
    const cells = columns.map((column) => {
      const own = given[args.indexOf(column)].constant;
      return [...(own === undefined ? [] : [own]), ...edgeValues(column.type, 1000n)];
    });
    const rowOf = (_, row) => cells.map((values, i) => values[(row * (i + 1)) % values.length]);
    yield { build, args, columns, rows: () => Array.from({ length: ROWS }, rowOf) };
  }
}

const db = await open();
const EXAMPLES = new Map();
for (const definition of [...SCALARS, ...LIBRARY.aggregates].filter((any) => !IS_CORE.has(any)))
  EXAMPLES.set(definition, await exampleCall(db, definition, LIBRARY.aggregates.includes(definition)));
await db.close();

/** Calls of a function that have an emitter or a routine. The library's many get fewer runs than the core. */
function inlineCalls(definition) {
  const example = EXAMPLES.get(definition);
  const [runs, attempts] = IS_CORE.has(definition) ? [RUNS, RUNS * 60] : [RUNS / 8, RUNS];
  const calls = [];
  for (const lists of [example ? listsLike(example) : [], argumentLists(definition, undefined, attempts)]) {
    for (const list of lists) {
      const call = unlessRefused(() => list.build.call(definition.name, list.args));
      const { emit, routine } = call?.function?.binding ?? {};
      if ((emit || routine) && calls.push({ ...list, call }) >= runs) return calls;
    }
  }
  return calls;
}

/** Runs a call compiled, on the rows where its plain implementation does not fail. */
async function expectAgreement({ build, call, columns, rows }) {
  const [plain] = evaluators(columns, [call]);
  const expected = rows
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

describe('scalar emitters', () => {
  const definitions = SCALARS.filter(
    (definition) => !definition.nondeterministic && !definition.stateful && !definition.namesDictionary,
  );
  const cases = definitions.map((definition) => [definition.name, inlineCalls(definition)]);
  test.each(cases.filter(([, calls]) => calls.length > 0))('%s', async (_, calls) => {
    for (const { rows, ...made } of calls) {
      // An integer may be the length of the result.
      await expectAgreement({ ...made, rows: rows(made.call.function.definition.name === 'range' ? 100n : undefined) });
    }
  });
});

/** Calls that a lambda may make: tests, numbers, strings, containers, and some that can fail. */
const BODIES = [
  'identity',
  'isNull',
  'less',
  'equals',
  'plus',
  'intDiv',
  'toString',
  'tuple',
  'array',
  'greatest',
  'ifNull',
];

/** A lambda whose body is a call on its parameters and on a column that it captures. */
function lambdaFor(build, definition, others, captured, attempt) {
  const types = definition.lambdaParameters(others, { ...build.context, name: definition.name });
  const parameters = types.map((type, i) => build.parameter(0, i, `x${i}`, type));
  const name = BODIES[attempt % BODIES.length];
  const args = [...parameters, captured].slice(0, /^(identity|isNull|toString)$/.test(name) ? 1 : 2);
  return build.lambda(parameters, build.call(name, args));
}

describe('emitters with a lambda', () => {
  test.each(
    [...IS_CORE].filter(({ lambdaParameters }) => lambdaParameters).map((definition) => [definition.name, definition]),
  )('%s', async (name, definition) => {
    let [runs, attempt] = [0, 0];
    const lists = argumentLists({ arity: [2, 3] }, (type, i) =>
      i === 0 || name.startsWith('map') ? type : arrayType(type),
    );
    for (const {
      build,
      args: [scalar, ...containers],
      columns,
      rows,
    } of lists) {
      const others = name === 'arrayFold' ? [...containers, scalar] : containers;
      const call = unlessRefused(() =>
        build.call(name, [lambdaFor(build, definition, others, scalar, attempt++), ...others]),
      );
      if (!call) continue;
      await expectAgreement({ build, call, columns, rows: rows() });
      if (++runs === RUNS / 2) break;
    }
    expect(runs).toBeGreaterThan(0);
  });
});

async function expectAggregateAgreement({ build, resolved, args, columns, rows }, key) {
  const keys = key ? [{ column: build.column('key', key.type), expr: key }] : [];
  const aggregates = [{ column: build.column('out', resolved.binding.type), function: resolved, args }];
  const input = await scanOfRows(columns, rows);
  const step = { kind: 'mergeAggregates', input: { kind: 'aggregate', input, keys, aggregates, partial: true } };
  const byKey = async (mode) =>
    new Map((await rowsOfPlan(step, mode)).map((row) => [identityKey(row.slice(0, -1)), row]));
  // Some values, as arrays of different lengths, fail in both.
  const outcome = (mode) =>
    byKey(mode).catch((error) =>
      error instanceof MillraceError && error.codeName !== 'LOGICAL_ERROR' ? error.codeName : Promise.reject(error),
    );
  const call = `${resolved.signature.name}(${args.map(describeExpression)}) by ${key && describeExpression(key)}`;
  expect(await outcome('compiled'), call).toEqual(await outcome('interpreted'));
}

describe("the library's aggregates, on edge values of their examples' types", () => {
  test.each(LIBRARY.aggregates.map((definition) => [definition.name, definition]))('%s', async (name, definition) => {
    const example = EXAMPLES.get(definition);
    const [{ build, args, columns, rows }] = listsLike(example);
    for (const key of [undefined, columns[0]]) {
      const resolved = resolveAggregate(findAggregate(name), args, example.parameters, build.context, !key);
      await expectAggregateAgreement({ build, resolved, args, columns, rows: rows() }, key);
    }
  });
});

describe('aggregate emitters', () => {
  const names = AGGREGATES.flatMap(({ name }) =>
    ['', 'If', 'Distinct', 'OrDefault', 'Array'].map((suffix) => name + suffix),
  );
  test.each(names)('%s', async (name) => {
    const found = findAggregate(name);
    const [min, max] = found.definition.arity.map((count) => count + (name.endsWith('If') ? 2 : 1));
    let runs = 0;
    for (const {
      build,
      args: [key, ...args],
      columns,
      rows,
    } of argumentLists({ arity: [min, max] }, (type, i) =>
      i > 0 && found.combinators[0]?.suffix === 'Array' ? arrayType(type) : type,
    )) {
      const resolved = unlessRefused(() => resolveAggregate(found, args, [], build.context, runs % 3 === 0));
      // Distinct floats are summed in another order, which rounds differently.
      if (!resolved || (name.endsWith('Distinct') && args.some(({ type }) => type.kind === 'Float'))) continue;
      await expectAggregateAgreement(
        { build, resolved, args, columns, rows: rows() },
        runs % 3 === 0 ? undefined : key,
      );
      if (++runs === RUNS / 2) break;
    }
    expect(runs).toBeGreaterThan(0);
  });
});

describe('the result of merging a state is that of the aggregate', () => {
  test.each(
    AGGREGATES.flatMap(({ name }) => ['', 'If', 'Distinct', 'OrNull', 'ForEach'].map((suffix) => name + suffix)),
  )('%s', (name) => {
    const found = findAggregate(name);
    const arity = found.definition.arity.map((count) => count + Number(name.endsWith('If')));
    let runs = 0;
    for (const { build, args, columns, rows } of argumentLists({ arity }, (type) =>
      name.endsWith('ForEach') ? arrayType(type) : type,
    )) {
      const bind = (suffix, given) =>
        resolveAggregate(findAggregate(name + suffix), given, [], build.context, false).binding;
      const direct = unlessRefused(() => bind('', args));
      if (!direct) continue;
      const state = bind('State', args);
      // A type reaches other queries by its name.
      const merge = bind('Merge', [{ type: parseDataType(state.type.name) }]);
      const of = (binding, inputs) =>
        binding.result(inputs.reduce((sum, values) => binding.add(sum, values), binding.create()));
      const readers = evaluators(columns, args);
      const all = rows().map((row) => readers.map((read) => read(row)));
      expect(merge.type.name).toBe(direct.type.name);
      for (const inputs of [[], all]) {
        const merged = unlessRefused(() => of(merge, [[of(state, [])], [of(state, inputs)]]));
        expect(merged, state.type.name).toEqual(unlessRefused(() => of(direct, inputs)));
      }
      if (++runs === RUNS / 2) break;
    }
    expect(runs).toBeGreaterThan(0);
  });
});
