/** A row policy on a TimeSeries table is a condition on `metric_name` and `tags`, which says what series can be seen. */
import type { TargetKind } from '../../compiler/syntax/ast.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { quoteName, quoteString } from '../../runtime/text/quote.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { type SeriesSettings, seriesSettings } from './settings.ts';
import { targetOf } from './targets.ts';

/** SQL for the tags in a row of the tags table, together with those that have columns. */
export function allTagsSql({ tagColumns }: SeriesSettings): string {
  const tags = "_CAST(tags, 'Map(String, String)')";
  const apart = [...tagColumns].map(
    ([tag, column]) => `${quoteString(decodeUtf8(tag))}, ifNull(${quoteName(column)}, '')`,
  );
  return apart.length > 0 ? `mapFilter((k, v) -> v != '', mapConcat(${tags}, map(${apart.join(', ')})))` : tags;
}

/** The condition that this puts on a target's rows. A metric's description counts as a series without tags. */
export function targetCondition(owner: TableEntry, kind: TargetKind, policy: string): string {
  const [key, name, tags, source] =
    kind === 'metrics'
      ? (['metric_family_name', 'metric_family_name', "_CAST(map(), 'Map(String, String)')", kind] as const)
      : (['id', 'metric_name', allTagsSql(seriesSettings(owner.definition.engine)), 'tags'] as const);
  const table = targetOf(owner, source).name.map(quoteName).join('.');
  const series = `SELECT ${key}, ${name} AS metric_name, ${tags} AS tags FROM ${table}`;
  return `${key} IN (SELECT ${key} FROM (${series}) WHERE ${policy})`;
}
