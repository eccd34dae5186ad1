const utf8 = (type: string): string => `${type}; charset=UTF-8`;

/** By a format's own name, not an alias. The first that matches counts. */
const CONTENT_TYPES: readonly (readonly [names: RegExp, type: string])[] = [
  [/^(TabSeparated|LineAsString|TSKV)/, utf8('text/tab-separated-values')],
  [/^CSV$/, `${utf8('text/csv')}; header=absent`],
  [/^CSVWith/, `${utf8('text/csv')}; header=present`],
  [/^(JSON|JSONStrings|PrettyJSON)EachRow$/, utf8('application/x-ndjson')],
  [/^JSON(Compact)?(Strings|Columns)?$|^JSONObjectEachRow$|With(Progress|Metadata)$/, utf8('application/json')],
  [/^Prometheus$/, utf8('text/plain; version=0.0.4')],
  [/^XML$/, utf8('application/xml')],
  [/^(RowBinary|Native|Parquet|Arrow)/, 'application/octet-stream'],
];

export function contentTypeOfCanonical(name: string): string {
  return CONTENT_TYPES.find(([names]) => names.test(name))?.[1] ?? utf8('text/plain');
}
