/** An insert into a TimeSeries table, which is one into each of its targets. */
import { scanOf } from '../../compiler/analyzer/from.ts';
import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import { analyseOwnQuery } from '../../compiler/analyzer/stored-rows.ts';
import type { TargetKind } from '../../compiler/syntax/ast.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import type { Block, Column } from '../../runtime/columns/column.ts';
import { blockToRows, valueReader } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { privateMemory } from '../../runtime/memory.ts';
import type { Table } from '../../runtime/table.ts';
import { type DataType, type Field, nullable, STRING } from '../../runtime/types/data-type.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import type { TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { StatementContext } from '../statements/context.ts';
import type { Sink } from '../tables/engine.ts';
import { Insertion } from '../tables/insertion.ts';
import { holderOf } from '../tables/view.ts';
import { standardGenerator, tagFields } from './identifiers.ts';
import { identityOf, pointTypes, type Tag } from './rows.ts';
import { type SeriesSettings, seriesSettings } from './settings.ts';
import { checkedTargets, columnOf, TARGET_KINDS, targetOf } from './targets.ts';

/** Tags come first, so that no sample is ever without its series. */
const COMMIT_ORDER = ['tags', 'samples', 'metrics'] as const;

const METRIC_FIELDS = ['metric_family_name', 'type', 'unit', 'help'].map((name) => ({ name, type: STRING }));

const UNFOLDED = 'SELECT id, point.1 AS timestamp, point.2 AS value FROM source ARRAY JOIN points AS point';

/** Gives a row's least and greatest timestamps, which are null if it has no samples. */
function boundsReader(points: Column, time: DataType): (row: number) => Value[] {
  if (points.kind !== 'list' || points.elements.kind !== 'tuple') return fail('LOGICAL_ERROR', 'Expected samples');
  const [{ offsets }, read] = [points, valueReader(points.elements.fields[0], time)];
  return (row) => {
    let [least, greatest]: (bigint | number | null)[] = [null, null];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const moment = read(at) as bigint | number;
      if (least === null || moment < least) least = moment;
      if (greatest === null || moment > greatest) greatest = moment;
    }
    return [least, greatest];
  };
}

export class SeriesSink implements Sink {
  readonly #context: StatementContext;
  readonly #settings: SeriesSettings;
  readonly #definitions: Record<TargetKind, TableDefinition>;
  readonly #types: readonly DataType[];
  readonly #insertions = new Map<TargetKind, Insertion>();

  private constructor(
    context: StatementContext,
    settings: SeriesSettings,
    definitions: Record<TargetKind, TableDefinition>,
    fields: readonly Field[],
  ) {
    this.#context = context;
    this.#settings = settings;
    this.#definitions = definitions;
    this.#types = fields.map(({ type }) => type);
  }

  /** The fields may have other types of timestamps and values than the table has. */
  static async open(
    context: StatementContext,
    owner: TableEntry,
    upstream: readonly TableEntry[],
    fields: readonly Field[] = owner.definition.columns,
  ): Promise<SeriesSink> {
    const { environment } = context;
    for (const { name, isInner } of TARGET_KINDS.map((kind) => targetOf(owner, kind)))
      if (!isInner) environment.require('INSERT', name);
    const settings = seriesSettings(owner.definition.engine);
    const targets = await context.analyse(() =>
      checkedTargets(owner, settings, (name) => holderOf(environment.entry(name))),
    );
    const { samples, tags, metrics } = targets;
    const definitions = { samples: samples.definition, tags: tags.definition, metrics: metrics.definition };
    const sink = new SeriesSink(context, settings, definitions, fields);
    try {
      for (const kind of COMMIT_ORDER)
        sink.#insertions.set(
          kind,
          await Insertion.open(context, targets[kind], definitions[kind], [...upstream, owner]),
        );
    } catch (error) {
      await sink.abort();
      throw error;
    }
    return sink;
  }

  async add(block: Block): Promise<void> {
    await this.#addSeries(block);
    const texts = blockToRows({ ...block, columns: block.columns.slice(3) }, this.#types.slice(3));
    const metrics = texts.filter((row) => row.some((text) => text !== ''));
    if (metrics.some(([family]) => family === '')) fail('INCORRECT_DATA', 'A type, unit or help has no metric_family');
    if (metrics.length > 0) await this.#insert('metrics', rowsTable('the metrics', METRIC_FIELDS, metrics));
  }

  async prepare(): Promise<void> {
    for (const insertion of this.#insertions.values()) await insertion.prepare();
  }

  async commit(): Promise<void> {
    for (const insertion of this.#insertions.values()) await insertion.commit();
  }

  async abort(): Promise<void> {
    for (const insertion of this.#insertions.values()) await insertion.abort();
  }

  /** The samples stay in their column, since there may be any number of them. */
  async #addSeries({ rows, columns }: Block): Promise<void> {
    const { tagColumns, storesBounds } = this.#settings;
    const [time] = pointTypes(this.#types[2]);
    const [nameAt, tagsAt] = [0, 1].map((i) => valueReader(columns[i], this.#types[i]));
    const boundsAt = boundsReader(columns[2], time);
    const series = Array.from({ length: rows }, (_, row) => row).flatMap((row) => {
      const [given, written, bounds] = [nameAt(row) as string, tagsAt(row) as Tag[], boundsAt(row)];
      if (given === '' && written.length === 0 && bounds[0] === null) return [];
      const [name, tags] = identityOf(given, written);
      const apart = [...tagColumns.keys()].map((tag) => tags.find(([other]) => other === tag)?.[1] ?? '');
      return [{ row, bounds, values: [name, ...apart, tags.filter(([tag]) => !tagColumns.has(tag)), tags] }];
    });
    if (series.length === 0) return;
    const id = { name: 'id', type: columnOf(this.#definitions.tags, 'id').type };
    const ids = await this.#identify(
      id,
      series.map(({ values }) => values),
    );

    // all_tags is only for other columns to be computed from, so it is not given to a table that would store it.
    const isPassing = this.#definitions.tags.columns.some(
      ({ name, kind }) => name === 'all_tags' && kind === 'EPHEMERAL',
    );
    const fields = [
      id,
      ...(storesBounds ? ['min_time', 'max_time'] : []).map((name) => ({ name, type: nullable(time) })),
      ...tagFields(this.#settings).filter(({ name }) => isPassing || name !== 'all_tags'),
    ];
    const tagRows = series.map(({ bounds, values }, i) => [ids[i], ...(storesBounds ? bounds : []), ...values]);
    await this.#insert('tags', rowsTable('the tags', fields, tagRows));

    const idRows = Array.from({ length: rows }, () => [defaultValue(id.type)]);
    for (const [i, { row }] of series.entries()) idRows[row] = [ids[i]];
    const block = { rows, columns: [...rowsToBlock(idRows, [id.type], privateMemory).columns, columns[2]] };
    const samples = blocksTable('the samples', [id, { name: 'points', type: this.#types[2] }], () => [block]);
    await this.#insert('samples', samples, UNFOLDED);
  }

  async #identify(id: Field, tagRows: readonly (readonly Value[])[]): Promise<Value[]> {
    const [settings, { tags }] = [this.#settings, this.#definitions];
    const generator = settings.generator ?? columnOf(tags, 'id').default ?? standardGenerator(settings, id.type);
    const context = this.#context.forKeys(tags);
    const source = rowsTable('the series', tagFields(settings), tagRows);
    const ids: Value[] = [];
    for await (const block of context.run(await context.planOwn(`SELECT ${generator} FROM source`, source, [id])))
      for (const [value] of blockToRows(block, [id.type])) ids.push(value);
    return ids;
  }

  async #insert(kind: TargetKind, source: Table, sql = 'SELECT * FROM source'): Promise<void> {
    const { root } = await this.#context.plan((scope) => ({
      root: planByName(
        scope,
        this.#definitions[kind],
        analyseOwnQuery(scope, sql, (inner) => scanOf(inner, source)),
      ),
    }));
    for await (const block of this.#context.run(root)) await this.#insertions.get(kind)?.add(block);
  }
}
