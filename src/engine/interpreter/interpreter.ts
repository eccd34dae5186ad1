/** Runs a plan in the plainest way: each step turns batches of rows of plain values into others. */
import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import { conjunctsOf } from '../../compiler/plan/expression.ts';
import type { ArrayJoin, Distinct, Filter, Limit, Project, Scan, Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { isTrue } from '../../functions/logic/connectives.ts';
import { unequalArrays } from '../../runtime/kernels/failures.ts';
import type { Reading } from '../../runtime/table.ts';
import { defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { aggregate } from './aggregate.ts';
import { BATCH, type Batches } from './batches.ts';
import { scan } from './scan.ts';
import { sort } from './sort.ts';

export class Interpreter {
  readonly #readingOf: (scan: Scan) => Reading;
  readonly #execution: Execution;

  constructor(readingOf: (scan: Scan) => Reading, execution: Execution) {
    this.#readingOf = readingOf;
    this.#execution = execution;
  }

  async *run(step: Step): Batches {
    for await (const rows of this.#operator(step)) {
      await this.#execution.breathe();
      if (rows.length > 0) yield rows;
    }
  }

  #operator(step: Step): Batches {
    switch (step.kind) {
      case 'scan':
        return scan(step, this.#readingOf(step), this.#execution);
      case 'filter':
        return filter(step, this.run(step.input));
      case 'project':
        return project(step, this.run(step.input));
      case 'arrayJoin':
        return arrayJoin(step, this.run(step.input));
      case 'aggregate':
        return aggregate(step, this.run(step.input));
      case 'sort':
        return sort(step, this.run(step.input), this.#execution);
      case 'limit':
        return limit(step, this.run(step.input));
      case 'distinct':
        return distinct(step, this.run(step.input));
    }
  }
}

async function* filter(step: Filter, input: Batches): Batches {
  const conditions = evaluators(columnsOf(step.input), conjunctsOf(step.condition));
  for await (const rows of input) yield rows.filter((row) => conditions.every((condition) => isTrue(condition(row))));
}

async function* project(step: Project, input: Batches): Batches {
  const values = evaluators(
    columnsOf(step.input),
    step.definitions.map(({ expr }) => expr),
  );
  for await (const rows of input) yield rows.map((row) => values.map((value) => value(row)));
}

async function* arrayJoin(step: ArrayJoin, input: Batches): Batches {
  const arraysOf = evaluators(
    columnsOf(step.input),
    step.arrays.map(({ expr }) => expr),
  );
  const defaults = step.arrays.map(({ column }) => defaultValue(column.type));
  for await (const rows of input) {
    let joined: Row[] = [];
    for (const row of rows) {
      const arrays = arraysOf.map((array) => array(row) as readonly Value[]);
      const [{ length }] = arrays;
      if (arrays.some((array) => array.length !== length)) unequalArrays();
      if (length === 0 && step.left) joined.push([...row, ...defaults]);
      for (let i = 0; i < length; i++) {
        if (joined.push([...row, ...arrays.map((array) => array[i])]) < BATCH) continue;
        yield joined;
        joined = [];
      }
    }
    yield joined;
  }
}

async function* limit(step: Limit, input: Batches): Batches {
  const end = step.offset + step.limit;
  if (step.limit === 0) return;
  let passed = 0;
  for await (const rows of input) {
    yield rows.slice(Math.max(step.offset - passed, 0), end - passed);
    passed += rows.length;
    if (passed >= end) return;
  }
}

async function* distinct(step: Distinct, input: Batches): Batches {
  const keys = evaluators(columnsOf(step.input), step.keys);
  const seen = new Set<unknown>();
  const isNew = (row: Row) => seen.size < seen.add(identityKey(keys.map((key) => key(row)))).size;
  for await (const rows of input) yield rows.filter(isNew);
}
