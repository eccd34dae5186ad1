/** Generates the programs of one query of an artefact: its own, and those of its subqueries and common tables. */

import { generateProgram } from '../../codegen/generator.ts';
import type { Link, PipelineSpec } from '../../codegen/program.ts';
import type { Techniques } from '../../codegen/techniques.ts';
import { rowsTestOf } from '../../compiler/plan/pruning.ts';
import type { Scan, Step } from '../../compiler/plan/step.ts';
import { stepsIn } from '../../compiler/plan/structure.ts';
import type { Signature } from '../../functions/resolve.ts';
import type { PlannedProgram } from '../../packaging/queries-module.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { plainLayout } from '../../runtime/columns/layout.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { sinkLayout } from '../../runtime/javascript/recipes.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { ScanShape } from '../../runtime/table.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { LateSlot, Source } from '../../standalone/artefact.ts';
import { countMorsels, openPortion } from '../../storage/morsels.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { ORIGINS } from '../subqueries/origins.ts';
import type { Unknowns } from './unknowns.ts';

/** The most values of a file or the like that become part of a module. */
const MOST_EMBEDDED = 1_000_000;

/** Reads a source that is neither the caller's table nor the query's own. Its rows are then part of the artefact. */
async function embedded({ table, reads, limit, pruning }: Scan): Promise<[Source, ScanShape]> {
  const reading = await table.read({
    wanted: reads.map(({ field }) => field),
    limit,
    test: pruning && rowsTestOf(pruning),
  });
  const { feed, layouts: own, maxRows, ordered } = reading;
  const types = reads.map(({ column }) => column.type);
  const rows: Value[][] = [];
  try {
    for (let portion = await feed.next(privateMemory); portion; portion = await feed.next(privateMemory)) {
      if (portion.kind === 'numbers') return [{ ...portion, rows: maxRows, layouts: own }, reading];
      const read = await openPortion(portion, own);
      for (let i = 0; i < countMorsels(portion); i++)
        for (const row of blockToRows(read(i, privateMemory), types)) rows.push(row);
      if (rows.length * Math.max(types.length, 1) > MOST_EMBEDDED)
        fail(
          'TOO_MANY_ROWS',
          `${table.name} has over ${MOST_EMBEDDED} values to put in the artefact: declare it as a table`,
        );
    }
  } finally {
    await feed.close();
  }
  const layouts = types.map(plainLayout);
  const blocks = rows.length > 0 ? [rowsToBlock(rows, types, privateMemory)] : [];
  return [
    { kind: 'blocks', blocks, layouts },
    { layouts, maxRows: rows.length, ordered },
  ];
}

/** Without what belongs to one run, which would also make each build of an artefact differ. */
function timeless<Known extends Signature>(signature: Known): Known {
  return { ...signature, context: { ...signature.context, moment: undefined } };
}

/** Groups are usually few, and sorting them by comparisons takes far less code. */
function sortsRows(step: Step): boolean {
  if (step.kind !== 'sort' && step.kind !== 'window') return false;
  let { input } = step;
  while (input.kind === 'project' || input.kind === 'filter') input = input.input;
  return input.kind !== 'mergeAggregates';
}

export class Programs {
  readonly programs: PlannedProgram[] = [];
  readonly late: LateSlot[] = [];
  /** The names of the columns that are read of each table. */
  readonly inputs = new Map<TableEntry, Set<string>>();
  readonly #unknowns: Unknowns;
  readonly #techniques: Techniques;
  readonly #positions = new Map<Step, number>();
  readonly #slots = new Map<number, number>();

  constructor(unknowns: Unknowns, techniques: Techniques) {
    this.#unknowns = unknowns;
    // Vector filters need constants and WebAssembly, and a loader's columns do not last long enough to be forwarded.
    this.#techniques = { ...techniques, compile_vector_filters: false, compile_column_forwarding: false };
  }

  /** Gives the position of the plan's program. */
  async add(plan: Step, optimised: (plan: Step) => Step): Promise<number> {
    const known = this.#positions.get(plan);
    if (known !== undefined) return known;
    const position = this.#positions.size;
    this.#positions.set(plan, position);
    const root = optimised(plan);
    const sources = new Map<Scan, [Source, ScanShape]>();
    for (const step of stepsIn(root)) if (step.kind === 'scan') sources.set(step, await this.#sourceOf(step));
    const of = (scan: Scan) => sources.get(scan) ?? fail('LOGICAL_ERROR', 'The scan has no source');
    const ranks = this.#techniques.compile_rank_sorting && stepsIn(root).some(sortsRows);
    const techniques = { ...this.#techniques, compile_rank_sorting: ranks };
    const {
      module,
      result,
      pipelines: specs,
    } = generateProgram(root, (scan) => of(scan)[1], { techniques, annotated: true, defersStrings: true });
    const pipelines: PipelineSpec<Source>[] = [];
    for (const { input, ...spec } of specs) {
      const links: Link[] = [];
      for (const link of spec.links) links.push(await this.#portable(link));
      pipelines.push({
        ...spec,
        links,
        input: input.kind === 'scan' ? { kind: 'scan', scan: of(input.scan)[0] } : input,
      });
    }
    this.programs[position] = { module, pipelines, result, ranks };
    return position;
  }

  async #portable(link: Link): Promise<Link> {
    if (link.kind === 'late') return { ...link, slot: await this.#slotOf(link.slot) };
    return 'signature' in link ? ({ ...link, signature: timeless(link.signature) } as Link) : link;
  }

  /** Slots are numbered anew, so that only those in use are computed, each after those that it needs. */
  async #slotOf(asked: number): Promise<number> {
    const known = this.#slots.get(asked);
    if (known !== undefined) return known;
    const { value, runner } = this.#unknowns.values[asked];
    const slot: LateSlot =
      value.kind === 'parameter'
        ? value
        : { kind: value.kind, type: value.type, program: await this.add(value.plan, (plan) => runner.optimised(plan)) };
    this.#slots.set(asked, this.late.length);
    return this.late.push(slot) - 1;
  }

  async #sourceOf(scan: Scan): Promise<[Source, ScanShape]> {
    const { table, reads } = scan;
    const [entry, origin] = [this.#unknowns.inputs.get(table), ORIGINS.get(table)];
    const fields = reads.map(({ field }) => table.fields[field]);
    const layouts = fields.map(({ type }) => (entry ? sinkLayout(type) : plainLayout(type)));
    const shape = { layouts, maxRows: Infinity, ordered: true };
    if (entry) {
      this.inputs.set(entry, new Set([...(this.inputs.get(entry) ?? []), ...fields.map(({ name }) => name)]));
      const columns = fields.map(({ name, type }) => ({ name, type: type.name }));
      return [{ kind: 'input', table: [...this.inputs.keys()].indexOf(entry), columns, layouts }, shape];
    }
    if (!origin) return embedded(scan);
    const common = { layouts, wanted: reads.map(({ field }) => field) };
    if (origin.kind === 'round')
      return [{ ...common, kind: 'round', program: this.#positions.get(origin.next()) ?? 0 }, shape];
    const { runner } = origin;
    const add = (plan: Step) => this.add(plan, (inner) => runner.optimised(inner));
    if (origin.kind === 'stored') return [{ ...common, kind: 'stored', program: await add(origin.plan) }, shape];
    const [first, next] = [await add(origin.first), await add(origin.next)];
    const mostRounds = runner.settings.max_recursive_cte_evaluation_depth;
    return [{ ...common, kind: 'recursion', name: table.name, first, next, mostRounds }, shape];
  }
}
