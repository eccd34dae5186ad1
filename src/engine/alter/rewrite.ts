/** Changing a table's rows, a part at a time. */
import { planByName } from '../../compiler/analyzer/insert-plan.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { analyseOwnQuery, planStored } from '../../compiler/analyzer/stored-rows.ts';
import type { QueryPlan } from '../../compiler/plan/step.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { UINT8 } from '../../runtime/types/data-type.ts';
import type { Part, PartData } from '../../storage/parts/part.ts';
import { unexpired } from '../parts/expiry.ts';
import { collapse } from '../parts/merging.ts';
import type { PartFilter } from '../parts/partitions.ts';
import type { Contents, PartsTable } from '../parts/table.ts';
import { writeInOrder } from '../parts/writing.ts';
import type { StatementContext } from '../statements/context.ts';

/** No user's table is called this. */
const PART = '\0part';
/** With these the rows of a part keep their order, whatever its subqueries become, and names mean its columns. */
const IN_ORDER = Object.entries({ query_plan_order_joins: 0, prefer_column_name_to_alias: 1 }).map(
  ([name, value]) => [name, { type: UINT8, value }] as const,
);

/** One ALTER of a table of parts. Nothing that it writes shows until all of it is committed. */
export interface Alteration {
  readonly context: StatementContext;
  readonly table: PartsTable;
  readonly written: PartData[];
}

export interface Rewrite {
  /** SQL for the columns that get their values from the old rows, by name. The rest get their defaults. */
  readonly values: ReadonlyMap<string, string>;
  /** For a change of columns: the number that each had before, by its name afterwards. */
  readonly sources?: ReadonlyMap<string, number>;
  /** This column gets its default again in the parts that were never given values for it. */
  readonly refreshed?: string;
  /** The other parts are left as they are. */
  readonly onlyRefreshes?: true;
  /** These columns count as never given values afterwards. */
  readonly cleared?: readonly string[];
  readonly chosen?: PartFilter;
  /** A part in which no row meets this is left as it is. */
  readonly touches?: string;
  /** Only the rows that meet this are kept. */
  readonly keeps?: string;
}

/** The contents `after`, with the parts of `before` rewritten for its definition. */
export async function rewritten(
  { context: outer, table, written }: Alteration,
  before: Contents,
  after: Contents,
  rewrite: Rewrite,
): Promise<Contents> {
  const { sources, refreshed = '', onlyRefreshes, cleared, chosen = () => true, touches, keeps = '1' } = rewrite;
  const context = outer.forSql(outer.sql, outer.environment.withSettings(IN_ORDER));
  const from = `FROM ${quoteName(PART)} AS ${quoteName(table.entry.name)}`;
  const query = (scope: Scope, sql: string, parts: readonly Part[]): QueryPlan => {
    return analyseOwnQuery(
      scope,
      sql,
      (inner) => planStored(inner, table.rowsOf(before, parts, context.environment), false),
      PART,
    );
  };
  const plan = (parts: readonly Part[], values = rewrite.values) =>
    context.plan((scope) => {
      const rows = query(scope, `SELECT ${[...values.values(), 0].join(', ')} ${from} WHERE ${keeps}`, parts);
      return {
        root: planByName(
          scope,
          { columns: after.definition.columns, constraints: [] },
          { ...rows, names: [...values.keys()] },
        ),
      };
    });
  const isTouched = async (part: Part): Promise<boolean> => {
    const { root } = await context.plan((scope) => query(scope, `SELECT 1 ${from} WHERE ${touches} LIMIT 1`, [part]));
    for await (const { rows } of context.run(root)) if (rows > 0) return true;
    return false;
  };
  // A mistake is reported even if there are no parts.
  await plan([]);

  const [old, version] = [table.versionOf(before), table.versionOf(after)];
  return replacingParts(written, after, async (part) => {
    if (!chosen(part.info) || (touches !== undefined && !(await isTouched(part)))) return part;
    const segments = await old.snapshotOf([part]).segmentsOf(part);
    const isUnset = (id: number | undefined) =>
      id === undefined || part.info.unset?.includes(id) || !segments.some(({ chunks }) => chunks.has(id));
    const refreshes = sources?.has(refreshed) && isUnset(sources.get(refreshed));
    if (onlyRefreshes && !refreshes) return part;
    const values = new Map([...rewrite.values].filter(([name]) => !(refreshes && name === refreshed)));
    const data = await writeInOrder(context.execution, version, context.run((await plan([part], values)).root));
    const unset = version.columns.flatMap(({ name, id }) =>
      (sources ? isUnset(sources.get(name)) : cleared && (cleared.includes(name) || isUnset(id))) ? [id] : [],
    );
    return data && { data, info: { ...part.info, unset: unset.length > 0 ? unset : undefined } };
  });
}

/** The contents without what the table's TTL has ended. */
export function expired(
  { context, table, written }: Alteration,
  contents: Contents,
  chosen: PartFilter,
): Promise<Contents> {
  const sql = unexpired(contents.definition, 'SELECT * FROM source');
  return replacingParts(written, contents, async (part) => {
    const data = chosen(part.info) ? await collapse(context, table.versionOf(contents), [part], sql) : part.data;
    return data && { data, info: part.info };
  });
}

/** `make` gives a part's own data to leave it alone, and nothing if it has no rows left. */
async function replacingParts(
  written: PartData[],
  after: Contents,
  make: (part: Part) => Promise<Part | undefined>,
): Promise<Contents> {
  const mutation = after.nextBlock;
  const parts: Part[] = [];
  for (const part of after.parts) {
    const { data, info = part.info } = (await make(part)) ?? {};
    if (data === part.data) parts.push(part);
    if (!data || data === part.data) continue;
    written.push(data);
    parts.push({ data, info: { ...info, mutation, rows: data.rows, bytes: data.bytes, file: data.file } });
  }
  return { ...after, parts, nextBlock: mutation + 1 };
}
