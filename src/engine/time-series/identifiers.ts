/** How the id of a series is computed from its name and tags. */
import { analyseStored } from '../../compiler/analyzer/schema.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { type DataType, type Field, mapType, STRING } from '../../runtime/types/data-type.ts';
import type { SeriesSettings } from './settings.ts';

/** By the type of the id. */
export const HASHES = new Map<string, (args: string) => string>([
  ['UUID', (args) => `reinterpretAsUUID(sipHash128(${args}))`],
  ['UInt64', (args) => `sipHash64(${args})`],
  ['UInt128', (args) => `reinterpretAsUInt128(sipHash128(${args}))`],
  ['FixedString(16)', (args) => `sipHash128(${args})`],
]);

/** What a generator can read. */
export function tagFields({ tagColumns }: SeriesSettings): Field[] {
  return [
    ...['metric_name', ...tagColumns.values()].map((name) => ({ name, type: STRING })),
    ...['tags', 'all_tags'].map((name) => ({ name, type: mapType(STRING, STRING) })),
  ];
}

export function standardGenerator({ usesAllTags, tagColumns }: SeriesSettings, { name }: DataType): string {
  const hash =
    HASHES.get(name) ??
    fail('BAD_TYPE_OF_FIELD', `The id of a series is one of ${[...HASHES.keys()].join(', ')}, not ${name}`);
  return hash(
    ['metric_name', ...(usesAllTags ? ['all_tags'] : [...tagColumns.values(), 'tags'])].map(quoteName).join(', '),
  );
}

export function checkGenerator(scope: Scope, settings: SeriesSettings, sql: string): void {
  const fields = tagFields(settings);
  const names = fields.map(({ name }) => name);
  analyseStored(scope, sql, names, (name) => scope.build.column(name, fields[names.indexOf(name)].type));
}
