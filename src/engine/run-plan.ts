/** Running an optimised plan with one engine or the other. */

import { generateProgram } from '../codegen/generator.ts';
import { canGenerateCode } from '../codegen/link.ts';
import type { ModuleText, Program } from '../codegen/program.ts';
import { rowsTestOf } from '../compiler/plan/pruning.ts';
import { statisticsOf } from '../compiler/plan/statistics.ts';
import type { Scan, Step } from '../compiler/plan/step.ts';
import { columnsOf, stepsIn } from '../compiler/plan/structure.ts';
import { rowsToBlock } from '../runtime/columns/builder.ts';
import type { Block } from '../runtime/columns/column.ts';
import { withPlain } from '../runtime/columns/layout.ts';
import type { ErrorName } from '../runtime/error-codes.ts';
import { fail, MillraceError } from '../runtime/errors.ts';
import { privateMemory } from '../runtime/memory.ts';
import type { Feed, Reading } from '../runtime/table.ts';
import type { Value } from '../runtime/types/value.ts';
import type { CompiledScript } from './compiled/lane-job.ts';
import { programOf } from './compiled/programs.ts';
import { Scheduler } from './compiled/scheduler.ts';
import { scriptFor } from './compiled/scripts.ts';
import type { Execution } from './execution.ts';
import { Interpreter } from './interpreter/interpreter.ts';
import { checkCount } from './limits/counts.ts';
import { SMALL_WORK, startPool } from './pool/pool.ts';
import type { Settings } from './settings.ts';

/** Up to this many rows are interpreted sooner than code could be generated for them. */
const WORTH_COMPILING = 512;
/** And from this many, a private copy of the kernels repays the bundling. */
const WORTH_BUNDLING = 500_000;

/** A feed that does not keep a stopped statement waiting. */
function interruptible(feed: Feed, execution: Execution): Feed {
  return {
    get drained() {
      return feed.drained;
    },
    next: (memory) => execution.waitFor(feed.next(memory)),
    close: () => execution.waitFor(feed.close()),
  };
}

/** A snapshot of every table that a plan reads. */
class Readings {
  readonly #readings = new Map<Scan, Reading>();

  async open(root: Step, roundsUp = false): Promise<void> {
    for (const step of stepsIn(root)) {
      if (step.kind !== 'scan') continue;
      this.#readings.set(
        step,
        await step.table.read({
          wanted: step.reads.map(({ field }) => field),
          limit: step.limit,
          roundsUp,
          test: step.pruning && rowsTestOf(step.pruning),
          condition: step.condition,
        }),
      );
    }
  }

  readonly of = (scan: Scan): Reading => this.#readings.get(scan) ?? fail('LOGICAL_ERROR', 'The scan is not open');

  /** Puts the reads under a statement's limits. A table whose size is known is refused before it is read. */
  limit(execution: Execution): void {
    let rows = execution.rowsRead;
    for (const [scan, reading] of this.#readings) {
      this.#readings.set(scan, { ...reading, feed: interruptible(reading.feed, execution) });
      if (reading.maxRows < Number.MAX_SAFE_INTEGER) rows += Math.min(reading.maxRows, scan.limit ?? Infinity);
      const guessed = reading.maxRows < Infinity ? reading.maxRows : scan.table.statistics?.([]).rows;
      execution.rowsExpected += guessed ?? Infinity;
    }
    checkCount(execution.limits, 'max_rows_to_read', rows);
  }

  /** Hides from the generator what is known of the columns, where the settings forbid its use. */
  restrict({ compile_value_ranges: ranges, compile_dictionary_codes: codes }: Settings): void {
    for (const [scan, reading] of ranges && codes ? [] : this.#readings) {
      const layouts = reading.layouts.map((layout, i) => {
        const { type } = scan.reads[i].column;
        const wide = ranges ? layout : withPlain('numbers', layout, type);
        return codes ? wide : withPlain('dictionary', wide, type);
      });
      this.#readings.set(scan, { ...reading, layouts });
    }
  }

  get weight(): number {
    return [...this.#readings.values()].reduce((sum, { weight }) => sum + weight, 0);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#readings.values()].map(({ feed }) => feed.close()));
  }
}

const isShortList = (value: Value | undefined): boolean => Array.isArray(value) && value.length <= WORTH_COMPILING;

function compiles(root: Step, weight: number, { execution_mode: mode }: Settings): boolean {
  if (mode !== 'auto') return mode === 'compiled';
  const multiplies = stepsIn(root).some((step) => {
    if (step.kind === 'join') return statisticsOf(step).rows > WORTH_COMPILING;
    return step.kind === 'arrayJoin' && !isShortList(step.arrays[0].expr.constant);
  });
  return (weight > WORTH_COMPILING || multiplies) && canGenerateCode();
}

/** Makes the script for so many rows of work, and meanwhile starts the pool if that is needed. */
export async function prepareScript(module: ModuleText, weight: number, settings: Settings): Promise<CompiledScript> {
  const bundles = settings.compile_private_kernels && weight >= WORTH_BUNDLING;
  const [script] = await Promise.all([scriptFor(module, bundles), weight > SMALL_WORK && startPool()]);
  const folder = settings.generated_code_folder;
  return folder ? (await import('./compiled/saved-scripts.ts')).savedScript(script, folder) : script;
}

async function* runOnce(root: Step, settings: Settings, execution: Execution): AsyncGenerator<Block> {
  const readings = new Readings();
  const memory = execution.lease();
  try {
    await readings.open(root, execution.tally !== undefined);
    readings.limit(execution);
    const { weight } = readings;
    if (!compiles(root, weight, settings)) {
      const types = columnsOf(root).map(({ type }) => type);
      for await (const rows of new Interpreter(readings.of, execution).run(root))
        yield rowsToBlock(rows, types, privateMemory);
      return;
    }
    const startedAt = performance.now();
    readings.restrict(settings);
    const annotated = settings.generated_code_folder !== '';
    const program = programOf(root, readings.of, {
      techniques: settings,
      arrayBytes: execution.allowance.array,
      annotated,
      tallies: execution.tally !== undefined,
    });
    const script = await prepareScript(program.module, weight, settings);
    execution.profile?.programs.set(root, program);
    execution.engine = 'compiled';
    execution.compileMs += performance.now() - startedAt;
    yield* new Scheduler(program, script, readings.of, execution, memory, settings.max_threads).blocks(program.result);
  } finally {
    execution.release(memory);
    await readings.close();
  }
}

const hasCode = (error: unknown, codeName: ErrorName): boolean =>
  error instanceof MillraceError && error.codeName === codeName;

/**
 * The plan's rows. A block is valid until the next is asked for. If another query's work kills a worker that holds some
 * of this one's, the plan runs again, unless it has given rows or has read a stream.
 */
export async function* runPlan(root: Step, settings: Settings, execution: Execution): AsyncGenerator<Block> {
  const { rowsRead, bytesRead, rowsExpected } = execution;
  let hasGiven = false;
  try {
    for await (const block of runOnce(root, settings, execution)) {
      hasGiven = true;
      yield block;
    }
  } catch (loss) {
    if (hasGiven || !hasCode(loss, 'UNFINISHED')) throw loss;
    Object.assign(execution, { rowsRead, bytesRead, rowsExpected });
    execution.tally?.fill(0n);
    try {
      yield* runOnce(root, settings, execution);
    } catch (error) {
      throw hasCode(error, 'CANNOT_READ_FROM_FILE_DESCRIPTOR') ? loss : error;
    }
  }
}

/** The program that would run the plan on its tables as they are now. */
export async function programFor(root: Step, settings: Settings): Promise<Program> {
  const readings = new Readings();
  try {
    await readings.open(root);
    readings.restrict(settings);
    return generateProgram(root, readings.of, { techniques: settings, annotated: true });
  } finally {
    await readings.close();
  }
}
