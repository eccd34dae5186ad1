/** The list of the places that a dictionary's rows can come from. */
import { scanOf } from '../../compiler/analyzer/from.ts';
import { converted } from '../../compiler/analyzer/query.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type { Step } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import { namedParameters, type Parameters, type Signature } from '../../storage/outside/parameters.ts';
import type { DictionaryDefinition } from '../catalog/definition.ts';
import type { StatementContext } from '../statements/context.ts';
import { collectionOfSource, entriesOf } from './definition.ts';
import { executableSource, fileSource, httpSource, nullSource, yamlSource } from './format-sources.ts';
import { clickhouseSource, redisSource, sqlServerSource } from './query-sources.ts';

export interface Wanted {
  readonly fields: readonly Field[];
  /** What a NULL stands for in a field that cannot hold one. */
  readonly fallbacks: readonly (Value | undefined)[];
  /** Rows with other keys are not needed. */
  readonly keys?: readonly (readonly Value[])[];
}

export interface DictionarySource {
  /** Without any secret. */
  readonly name: string;
  /** Stays the same while the rows do. */
  version?(): Promise<string | undefined>;
  blocks(wanted: Wanted): AsyncIterable<Block>;
}

export interface SourceContext {
  readonly context: StatementContext;
  readonly parameters: Parameters;
  readonly definition: DictionaryDefinition;
  readonly shape: DictionaryShape;
  /** Runs a plan whose first columns are the wanted ones. */
  run(wanted: Wanted, analysis: (scope: Scope) => Step): AsyncIterable<Block>;
  scan(wanted: Wanted, open: () => Table | Promise<Table>): AsyncIterable<Block>;
}

export interface SourceKind {
  readonly keys: Signature['keys'];
  readonly privilege?: string;
  open(context: SourceContext): DictionarySource;
}

const SOURCES: ReadonlyMap<string, SourceKind> = new Map(
  Object.entries({
    clickhouse: clickhouseSource,
    file: fileSource,
    http: httpSource,
    executable: executableSource,
    mysql: sqlServerSource('MySQL'),
    postgresql: sqlServerSource('PostgreSQL'),
    redis: redisSource,
    yamlregexptree: yamlSource,
    null: nullSource,
  }),
);

function asWanted(scope: Scope, input: Step, { fields, fallbacks }: Wanted): Step {
  const { build } = scope;
  const columns = columnsOf(input);
  if (columns.length < fields.length)
    fail(
      'NUMBER_OF_COLUMNS_DOESNT_MATCH',
      `The source gives ${columns.length} columns, but the dictionary has ${fields.length}`,
    );
  const values = fields.map(({ type }, i) => {
    const fallback = fallbacks[i];
    if (fallback === undefined || type.kind === 'Nullable' || columns[i].type.kind !== 'Nullable') return columns[i];
    return build.call('if', [
      build.call('isNull', [columns[i]]),
      build.constant(type, fallback),
      build.cast(build.call('assumeNotNull', [columns[i]]), type),
    ]);
  });
  return converted(scope, input, fields, values);
}

/** Refuses a user who may not reach the source. It does no I/O. */
export function sourceOf(
  context: StatementContext,
  definition: DictionaryDefinition,
  shape: DictionaryShape,
): DictionarySource {
  const { source } = definition;
  const kind =
    SOURCES.get(source.name) ??
    fail('UNKNOWN_ELEMENT_IN_CONFIG', `Unknown source ${source.name}${suggestion(source.name, SOURCES.keys())}`);
  context.environment.requireSource(kind.privilege);
  // Every load reads all the rows, so what asks for only the newer ones has no effect.
  const signature = {
    name: `the source of dictionary ${shape.name}`,
    keys: [...kind.keys, 'update_field', 'update_lag'],
    positions: () => [],
  };
  const given = entriesOf(source).filter(([key]) => key !== 'name');
  const parameters = namedParameters(
    signature,
    given,
    collectionOfSource(source),
    context.environment.tableContext.collection,
  );
  async function* run(wanted: Wanted, analysis: (scope: Scope) => Step): AsyncGenerator<Block> {
    const { root } = await context.execution.waitFor(
      context.plan((scope) => ({ root: asWanted(scope, analysis(scope), wanted) })),
    );
    yield* context.run(root);
  }
  const scan: SourceContext['scan'] = (wanted, open) =>
    run(wanted, (scope) => scanOf(scope, context.environment.fetch(JSON.stringify(wanted.fields), open)).root);
  return kind.open({ context, parameters, definition, shape, run, scan });
}
