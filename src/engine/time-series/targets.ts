/** The tables that hold a TimeSeries table's rows, and the columns that they must have. */
import type { TargetKind } from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import { type DataType, withoutNull } from '../../runtime/types/data-type.ts';
import type { QualifiedName, TableDefinition } from '../catalog/definition.ts';
import type { TableEntry } from '../catalog/entry.ts';
import { HASHES } from './identifiers.ts';
import type { SeriesSettings } from './settings.ts';

export const TARGET_KINDS: readonly TargetKind[] = ['samples', 'tags', 'metrics'];

export function targetOf(owner: TableEntry, kind: TargetKind): { name: QualifiedName; isInner: boolean } {
  const { targets, engine } = owner.definition;
  if (!targets) return fail('UNEXPECTED_TABLE_ENGINE', `The engine of ${owner.name} is ${engine.name}, not TimeSeries`);
  const { database, name } = targets[kind];
  return { name: [database ?? owner.database, name], isInner: database === undefined };
}

type Test = (type: DataType) => boolean;

const isId: Test = ({ name }) => HASHES.has(name);
const isString: Test = ({ kind }) => kind === 'String';
const isTime: Test = ({ kind, name }) => kind === 'DateTime64' || kind === 'DateTime' || name === 'UInt32';

function requiredColumns({ tagColumns }: SeriesSettings): Record<TargetKind, (readonly [string, Test])[]> {
  return {
    samples: [
      ['id', isId],
      ['timestamp', isTime],
      ['value', ({ kind }) => kind === 'Float'],
    ],
    tags: [
      ['id', isId],
      ['metric_name', isString],
      ['tags', (type) => type.kind === 'Map' && type.element.elements.every(isString)],
      ...[...tagColumns.values()].map((name) => [name, (type: DataType) => isString(withoutNull(type))] as const),
    ],
    metrics: ['metric_family_name', 'type', 'unit', 'help'].map((name) => [name, isString]),
  };
}

export const columnOf = ({ columns }: Pick<TableDefinition, 'columns'>, name: string) =>
  columns.find((column) => column.name === name) ??
  fail('THERE_IS_NO_COLUMN', `A target table lacks the column ${name}`);

export function checkTargets(settings: SeriesSettings, definitions: Record<TargetKind, TableDefinition>): void {
  const required = requiredColumns(settings);
  for (const kind of TARGET_KINDS) {
    for (const [name, fits] of required[kind]) {
      const { type } =
        definitions[kind].columns.find((column) => column.name === name) ??
        fail('THERE_IS_NO_COLUMN', `The ${kind} table of a TimeSeries table needs a column ${name}`);
      if (!fits(type))
        fail('BAD_TYPE_OF_FIELD', `Column ${name} of the ${kind} table cannot have the type ${type.name}`);
    }
  }
  const [ofSamples, ofTags] = [definitions.samples, definitions.tags].map((table) => columnOf(table, 'id').type.name);
  if (ofSamples !== ofTags)
    fail('BAD_TYPE_OF_FIELD', `The id is ${ofSamples} in the samples table, but ${ofTags} in the tags table`);
}

/** As they are now, since they can be altered, and those that are not inner can be replaced. */
export function checkedTargets(
  owner: TableEntry,
  settings: SeriesSettings,
  entryOf: (name: QualifiedName) => TableEntry,
): Record<TargetKind, TableEntry> {
  const [samples, tags, metrics] = TARGET_KINDS.map((kind) => entryOf(targetOf(owner, kind).name));
  checkTargets(settings, { samples: samples.definition, tags: tags.definition, metrics: metrics.definition });
  return { samples, tags, metrics };
}
