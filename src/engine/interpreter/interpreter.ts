/** Runs a plan in the plainest way: each step turns batches of rows of plain values into others. */
import { evaluators, type Row } from '../../compiler/plan/evaluate.ts';
import { conjunctsOf } from '../../compiler/plan/expression.ts';
import type { ArrayJoin, Filter, Join, Limit, LimitBy, Project, Scan, Sort, Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { isTrue } from '../../functions/logic/connectives.ts';
import { ENTRY_BYTES, heapSizeOf, heapSizeOfList } from '../../runtime/heap-size.ts';
import { unequalArrays } from '../../runtime/kernels/failures.ts';
import type { Reading } from '../../runtime/table.ts';
import { defaultValue, identityKey, type Value } from '../../runtime/types/value.ts';
import type { Execution } from '../execution.ts';
import { mergeAggregates, partialAggregate } from './aggregate.ts';
import { BATCH, type Batches } from './batches.ts';
import { sort } from './external-sort.ts';
import { fill } from './fill.ts';
import { join } from './join.ts';
import { windowByPartitions } from './partitions.ts';
import { scan } from './scan.ts';

/** What a join keeps beside a row, to find it by its key. */
const STORED_ROW_BYTES = 4 * ENTRY_BYTES;

export class Interpreter {
  readonly #readingOf: (scan: Scan) => Reading;
  readonly #execution: Execution;

  constructor(readingOf: (scan: Scan) => Reading, execution: Execution) {
    this.#readingOf = readingOf;
    this.#execution = execution;
  }

  async *run(step: Step): Batches {
    const measured = this.#execution.profile?.of(step) ?? { rowsOut: 0, busyMs: 0 };
    let askedAt = performance.now();
    for await (const rows of this.#operator(step)) {
      measured.rowsOut += rows.length;
      measured.busyMs += performance.now() - askedAt;
      await this.#execution.breathe();
      if (rows.length > 0) yield rows;
      askedAt = performance.now();
    }
    measured.busyMs += performance.now() - askedAt;
  }

  async *#inputOf({ input, tallied }: Sort | Limit): Batches {
    for await (const rows of this.run(input)) {
      if (tallied) this.#execution.addTallied(rows.length);
      yield rows;
    }
  }

  async *#union(inputs: readonly Step[]): Batches {
    for (const input of inputs) yield* this.run(input);
  }

  /** A join keeps all of its right input, and is charged for it. */
  async *#join(step: Join): Batches {
    const { workspace } = this.#execution;
    const right = this.run(step.right);
    async function* charged(): Batches {
      let bytes = 0;
      for await (const rows of right) {
        bytes += heapSizeOfList(rows) + rows.length * STORED_ROW_BYTES;
        workspace.holdOnHeap(right, bytes);
        yield rows;
      }
    }
    try {
      yield* join(step, this.run(step.left), charged());
    } finally {
      workspace.holdOnHeap(right, 0);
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
        return partialAggregate(step, this.run(step.input), this.#execution);
      case 'sort':
        return sort(step, this.#inputOf(step), this.#execution);
      case 'limit':
        return limit(step, this.#inputOf(step), step.tallied === 'all' && this.#execution.tally !== undefined);
      case 'limitBy':
        return limitBy(step, this.run(step.input), this.#execution);
      case 'join':
        return this.#join(step);
      case 'union':
        return this.#union(step.inputs);
      case 'mergeAggregates':
        return mergeAggregates(step, this.run(step.input), this.#execution);
      case 'window':
        return windowByPartitions(step, this.run(step.input), this.#execution);
      case 'fill':
        return fill(step, this.run(step.input), this.#execution);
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

async function* limit(step: Limit, input: Batches, readsAll: boolean): Batches {
  const end = step.offset + step.limit;
  if (step.limit === 0) return;
  let passed = 0;
  for await (const rows of input) {
    yield rows.slice(Math.max(step.offset - passed, 0), Math.max(end - passed, 0));
    passed += rows.length;
    if (passed >= end && !readsAll) return;
  }
}

async function* limitBy(step: LimitBy, input: Batches, { workspace }: Execution): Batches {
  const keys = evaluators(columnsOf(step.input), step.keys);
  const counts = new Map<unknown, number>();
  let bytes = 0;
  const isKept = (row: Row) => {
    const key = identityKey(keys.map((value) => value(row)));
    const before = counts.get(key) ?? 0;
    if (before === 0) bytes += ENTRY_BYTES + heapSizeOf(key);
    counts.set(key, before + 1);
    return before >= step.offset && before < step.offset + step.count;
  };
  try {
    for await (const rows of input) {
      yield rows.filter(isKept);
      workspace.holdOnHeap(counts, bytes);
    }
  } finally {
    workspace.holdOnHeap(counts, 0);
  }
}
