/** Calls to a cache or a direct dictionary, whose answers are fetched for a block of rows at a time. */
import { explainPlan } from '../../compiler/plan/explain.ts';
import type { Expr } from '../../compiler/plan/expression.ts';
import type { ExpressionBuilder } from '../../compiler/plan/expression-builder.ts';
import { statisticsOf } from '../../compiler/plan/statistics.ts';
import type { Fetcher } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { DictionaryAccess, DictionaryShape } from '../../functions/dictionaries/access.ts';
import { climb } from '../../functions/dictionaries/hierarchy.ts';
import { asParent, unlistedFunction } from '../../functions/dictionaries/lookups.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory } from '../../runtime/memory.ts';
import { arrayType, type DataType, tupleType, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import { identityKey, type Value } from '../../runtime/types/value.ts';
import type { KeyFetcher } from '../../storage/dictionaries/cache.ts';
import type { SessionEnvironment } from '../environment.ts';
import { SMALL_WORK } from '../pool/pool.ts';
import { runPlan } from '../run-plan.ts';
import { blocksFeed } from '../subqueries/recursive.ts';

type Row = readonly Value[];

/** A function whose answers have to be waited for. */
interface Question {
  readonly name: string;
  readonly type: DataType;
  answer(keys: readonly Value[]): Promise<Value[]>;
}

function fetcherOf({ name, type, answer }: Question, { settings, state: { execution } }: SessionEnvironment): Fetcher {
  return (input, isList) => {
    const given = columnsOf(input);
    const fields = [
      ...given.map((column) => ({ name: column.name, type: column.type })),
      { name, type: isList ? arrayType(type) : type },
    ];
    async function* blocks(): AsyncGenerator<Block> {
      for await (const block of runPlan(input, settings, execution)) {
        const read = valueReader(block.columns[given.length - 1], given[given.length - 1].type);
        const keys = Array.from({ length: block.rows }, (_, row) => read(row));
        const answers = (await execution.waitFor(answer(isList ? (keys as Row[]).flat() : keys))).values();
        const next = () => answers.next().value as Value;
        const added = rowsToBlock(
          keys.map((key) => [isList ? (key as Row).map(next) : next()]),
          [fields[given.length].type],
          privateMemory,
        );
        yield { rows: block.rows, columns: [...copyBlock(block, privateMemory).columns, ...added.columns] };
      }
    }
    return {
      name: `the answers of ${name}`,
      fields,
      explain: () => explainPlan(input),
      async read({ wanted }) {
        const layouts = wanted.map((field) => plainLayout(fields[field].type));
        return {
          layouts,
          maxRows: Infinity,
          weight: Math.min(statisticsOf(input).rows, SMALL_WORK + 1),
          ordered: true,
          feed: blocksFeed(blocks(), wanted),
        };
      },
    };
  };
}

/** All the chains climb together, with one request for each step. */
async function hierarchies(
  keys: readonly bigint[],
  fetcher: KeyFetcher,
  position: number,
  none: bigint | null,
): Promise<Value[]> {
  const climbs = keys.map((key) => climb(key, none)).map((climbing) => ({ climbing, step: climbing.next() }));
  for (
    let open = climbs.filter(({ step }) => !step.done);
    open.length > 0;
    open = open.filter(({ step }) => !step.done)
  ) {
    const rows = await fetcher.rows(open.map(({ step }) => [step.value]));
    for (const [i, row] of rows.entries()) open[i].step = open[i].climbing.next(row && asParent(row[position]));
  }
  return climbs.map(({ step }) => step.value);
}

export function fetchingAccess(
  environment: SessionEnvironment,
  shape: DictionaryShape,
  fetcher: KeyFetcher,
  build: ExpressionBuilder,
): DictionaryAccess<Expr> {
  const { name, attributes, parent } = shape;
  // The plan holds this statement's execution.
  environment.state.premises = undefined;
  function ask(question: Question, key: Expr, injective?: true): Expr {
    const { constant } = key;
    if (constant !== undefined) {
      const [answer] = environment.fetch(`${question.name} ${identityKey([constant])}`, () =>
        question.answer([constant]),
      );
      return build.constant(question.type, answer);
    }
    build.fetchers.set(question.name, fetcherOf(question, environment));
    const run = () => fail('NOT_IMPLEMENTED', `Dictionary ${name} asks its source, which cannot be done in this place`);
    return build.apply(
      {
        ...unlistedFunction(question.name, () => ({ type: question.type, canThrow: true, run })),
        opaque: true,
        injective: injective && 'elements',
      },
      [key],
    );
  }
  const width = shape.keys.length;
  const absent = [0, ...attributes.map(({ fallback }) => fallback)];
  const type = tupleType([UINT8, ...attributes.map((attribute) => attribute.type)]);
  async function answer(keys: readonly Value[]): Promise<Value[]> {
    const rows = await fetcher.rows(width > 1 ? (keys as Row[]) : keys.map((key) => [key]));
    return rows.map((row) => (row ? [1, ...row.slice(width)] : absent));
  }
  function part(key: readonly Expr[], position: number, injective?: true): Expr {
    const record = ask(
      { name: `dictFind${injective ? 'Once' : ''}[${name}]`, type, answer },
      width > 1 ? build.call('tuple', key) : key[0],
      injective,
    );
    return build.call('tupleElement', [record, build.constant(UINT64, BigInt(position + 1))]);
  }
  return {
    shape,
    find: (key) => ({
      has: () => part(key, 0),
      attribute: (position) => part(key, position + 1, attributes[position].isInjective || undefined),
    }),
    ancestors:
      parent === undefined
        ? undefined
        : (key) =>
            ask(
              {
                name: `dictGetHierarchy[${name}]`,
                type: arrayType(UINT64),
                answer: (keys) =>
                  hierarchies(keys as bigint[], fetcher, width + parent, asParent(attributes[parent].fallback)),
              },
              key,
            ),
  };
}
