/** A dictionary as queries read it: through calls, or as a table. */

import type { Expr } from '../../compiler/plan/expression.ts';
import type { ExpressionBuilder } from '../../compiler/plan/expression-builder.ts';
import type { DictionaryAccess, DictionaryShape } from '../../functions/dictionaries/access.ts';
import { type HeldColumn, type Lookup, lookupFunction } from '../../functions/dictionaries/lookups.ts';
import type { PatternNode } from '../../functions/dictionaries/patterns.ts';
import { blockToRows } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { tupleType, UINT8, UINT32, UINT64 } from '../../runtime/types/data-type.ts';
import { type Contents, fieldsOf } from '../../storage/dictionaries/contents.ts';
import { networkText } from '../../storage/dictionaries/networks.ts';
import { blocksTable } from '../../storage/tables/blocks.ts';
import { rowsTable } from '../../storage/tables/rows.ts';
import type { SessionEnvironment } from '../environment.ts';
import { fetchingAccess } from './fetching.ts';
import { askSource } from './loading.ts';
import { findDictionary, loadedOf } from './registry.ts';

/** The parts of a key as one column. */
function joined(parts: readonly HeldColumn[]): HeldColumn {
  if (parts.length === 1) return parts[0];
  return {
    type: tupleType(parts.map(({ type }) => type)),
    column: { kind: 'tuple', fields: parts.map(({ column }) => column) },
    layout: { kind: 'tuple', fields: parts.map(({ layout }) => layout) },
  };
}

export function residentAccess(
  shape: DictionaryShape,
  { rows, columns, index, ranges, networks }: Contents,
  build: ExpressionBuilder,
): DictionaryAccess<Expr> {
  const { name, attributes, parent } = shape;
  const call = (label: string, lookup: Lookup, args: readonly Expr[], injective?: true) =>
    build.apply({ ...lookupFunction(label, lookup), injective }, args);
  const [keys, values] = [
    joined(columns.slice(0, shape.keys.length)),
    columns.slice(columns.length - attributes.length),
  ];
  function rowOf(key: readonly Expr[], injective?: true): Expr {
    if (networks) return call(`dictFind[${name}]`, { kind: 'network', networks }, key);
    const first = call(
      `dictFind${injective ? 'Once' : ''}[${name}]`,
      { kind: 'key', index },
      key.slice(0, shape.keys.length),
      injective,
    );
    return ranges ? call(`dictFindRange[${name}]`, { kind: 'range', ranges }, [first, ...key.slice(-1)]) : first;
  }
  const isHierarchy = parent !== undefined && index.kind !== 'bytes';
  return {
    shape,
    find: (key) => ({
      has: () => build.call('notEquals', [rowOf(key), build.constant(UINT32, rows)]),
      attribute(position) {
        const injective = (attributes[position].isInjective && !ranges && !networks) || undefined;
        return call(
          `dictGet[${name}, ${attributes[position].name}]`,
          { kind: 'attribute', values: values[position] },
          [rowOf(key, injective)],
          injective,
        );
      },
    }),
    ancestors: isHierarchy
      ? (key) => call(`dictGetHierarchy[${name}]`, { kind: 'ancestors', index, parents: values[parent] }, [key])
      : undefined,
    descendants: isHierarchy
      ? (key, level) =>
          call(`dictGetDescendants[${name}]`, { kind: 'descendants', rows, keys, values: values[parent] }, [key, level])
      : undefined,
    keysWith: (position, value) =>
      call(
        `dictGetKeys[${name}, ${attributes[position].name}]`,
        { kind: 'keys', rows, keys, values: values[position] },
        [value],
      ),
  };
}

function patternAccess(
  shape: DictionaryShape,
  roots: readonly PatternNode[],
  build: ExpressionBuilder,
): DictionaryAccess<Expr> {
  /** Where a value is only an empty group, the first match has none, and a later one does not stand in. */
  function matches(attribute: number, text: Expr, limit: Expr): Expr {
    const { name, type } = shape.attributes[attribute];
    return build.apply(
      lookupFunction(`dictGetAll[${shape.name}, ${name}]`, { kind: 'patterns', roots, attribute, type }),
      [text, limit],
    );
  }
  return {
    shape,
    matches,
    find([text]) {
      const first = (position: number) => matches(position, text, build.constant(UINT64, 1n));
      const has = (position: number) => build.call('notEmpty', [first(position)]);
      const attribute = (position: number) => {
        const { type, fallback } = shape.attributes[position];
        return build.call('if', [
          has(position),
          build.call('arrayElement', [first(position), build.constant(UINT8, 1)]),
          build.constant(type, fallback),
        ]);
      };
      return { has, attribute };
    },
  };
}

export function dictionaryAccess(
  environment: SessionEnvironment,
  name: string,
  build: ExpressionBuilder,
): DictionaryAccess<Expr> {
  const { shape, contents, patterns, fetcher } = loadedOf(environment, findDictionary(environment, name, 'dictGet'));
  if (fetcher) return fetchingAccess(environment, shape, fetcher, build);
  return contents ? residentAccess(shape, contents, build) : patternAccess(shape, patterns?.roots ?? [], build);
}

/** A cache gives what it holds. Without a privilege, the caller has checked one. */
export function dictionaryTable(environment: SessionEnvironment, name: string, privilege?: string): Table {
  const dictionary = findDictionary(environment, name, privilege);
  const { shape, contents, fetcher } = loadedOf(environment, dictionary);
  const fields = fieldsOf(shape);
  if (contents?.networks) {
    const rows = blockToRows(
      { rows: contents.rows, columns: contents.columns.map(({ column }) => column) },
      fields.map(({ type }) => type),
    );
    return rowsTable(
      shape.name,
      fields,
      rows.map(([key, ...rest]) => [networkText(key as string), ...rest]),
    );
  }
  if (contents)
    return blocksTable(shape.name, fields, () => [
      { rows: contents.rows, columns: contents.columns.map(({ column }) => column) },
    ]);
  if (!fetcher)
    return fail('UNSUPPORTED_METHOD', `Dictionary ${shape.name} is a regexp_tree, which cannot be read as a table`);
  const rows = environment.fetch(`rows of ${shape.name}`, () =>
    fetcher.cache ? fetcher.cachedRows() : askSource(dictionary, shape),
  );
  return rowsTable(shape.name, fields, rows);
}
