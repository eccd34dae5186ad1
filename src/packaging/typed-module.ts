/** The TypeScript module that gives an artefact's queries their names and types. ts-morph builds and checks it. */
import {
  IndentationText,
  ModuleKind,
  ModuleResolutionKind,
  Project,
  type PropertySignatureStructure,
  ScriptTarget,
  type StatementStructures,
  StructureKind,
  ts,
  VariableDeclarationKind,
} from 'ts-morph';
import { fail } from '../runtime/errors.ts';
import type { PlannedQuery } from './queries-module.ts';
import { propertyText, typeText } from './type-text.ts';

export interface TypedModule {
  readonly source: string;
  readonly declarations: string;
}

type Property = Omit<PropertySignatureStructure, 'kind'>;

/** Names with a `$` cannot be a query's. */
const TABLE: StatementStructures = {
  kind: StructureKind.TypeAlias,
  name: '$Table',
  isExported: true,
  typeParameters: ['Row'],
  docs: ['An array of objects, an object of arrays or typed arrays, or an Arrow table.'],
  type: [
    'readonly Row[]',
    '({ readonly [Column in keyof Row]: ArrayLike<Row[Column]> } & { readonly [Symbol.iterator]?: undefined })',
    '{ readonly numRows: number; getChild(name: never): unknown }',
  ].join(' | '),
};

const exported = (name: string, properties: readonly Property[]): StatementStructures => ({
  kind: StructureKind.Interface,
  name,
  isExported: true,
  properties: [...properties],
});

/** A column may be left out if it is Nullable, or if the query does not read it. */
function tablesOf({ tables, declared, int64 }: PlannedQuery): Property[] {
  return tables.map(({ key, columns }, i) => {
    const members = declared[i].map(({ name, type }) => {
      const isNeeded = type.kind !== 'Nullable' && columns.some((column) => column.name === name);
      return `${propertyText(name)}${isNeeded ? '' : '?'}: ${typeText(type, 'in', int64)}`;
    });
    return { name: propertyText(key), isReadonly: true, type: `$Table<{ ${members.join('; ')} }>` };
  });
}

/** A parameter that is used with several types must fit them all. */
function parametersOf({ parameterFields, int64 }: PlannedQuery): Property[] {
  const types = new Map<string, Set<string>>();
  for (const { name, type } of parameterFields)
    types.set(name, (types.get(name) ?? new Set<string>()).add(typeText(type, 'in', int64)));
  return [...types].map(([name, texts]) => ({
    name: propertyText(name),
    isReadonly: true,
    type: [...texts].map((text) => (texts.size > 1 ? `(${text})` : text)).join(' & '),
  }));
}

function statementsOf(query: PlannedQuery, index: number): StatementStructures[] {
  const { name, plan, int64, tables, parameterFields } = query;
  const columns = new Map(plan.fields.map((field) => [field.name, typeText(field.type, 'out', int64)]));
  const row = [...columns].map(([column, type]) => ({ name: propertyText(column), type }));
  const [tablesMark, paramsMark] = [tables.length + parameterFields.length, parameterFields.length].map((count) =>
    count === 0 ? '?' : '',
  );
  const type = `(tables${tablesMark}: ${name}.Tables, params${paramsMark}: ${name}.Params) => ${name}.Row[]`;
  return [
    {
      kind: StructureKind.VariableStatement,
      isExported: true,
      declarationKind: VariableDeclarationKind.Const,
      docs: [['```sql', query.source.sql.replaceAll('*/', '*\\/').replace(/[\r\u2028\u2029]/g, ''), '```'].join('\n')],
      declarations: [{ name, type, initializer: `$queries.query${index}` }],
    },
    {
      kind: StructureKind.Module,
      name,
      isExported: true,
      statements: [exported('Tables', tablesOf(query)), exported('Params', parametersOf(query)), exported('Row', row)],
    },
  ];
}

/** It imports `./queries.js`. */
export function typedModule(queries: readonly PlannedQuery[]): TypedModule {
  const project = new Project({
    useInMemoryFileSystem: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
    compilerOptions: {
      strict: true,
      declaration: true,
      emitDeclarationOnly: true,
      skipDefaultLibCheck: true,
      target: ScriptTarget.ES2020,
      lib: ['lib.es2015.d.ts'],
      module: ModuleKind.ESNext,
      moduleResolution: ModuleResolutionKind.Bundler,
    },
  });
  const untyped = queries.map((_, i) => `export const query${i}: (tables?: object, params?: object) => never[];`);
  project.createSourceFile('queries.d.ts', untyped.join('\n'));
  const file = project.createSourceFile('index.ts', {
    statements: [
      { kind: StructureKind.ImportDeclaration, namespaceImport: '$queries', moduleSpecifier: './queries.js' },
      TABLE,
      ...queries.flatMap(statementsOf),
    ],
  });
  const problems = file.getPreEmitDiagnostics();
  if (problems.length > 0) {
    const message = ts.flattenDiagnosticMessageText(problems[0].compilerObject.messageText, ' ');
    const line = file.getFullText().split('\n')[(problems[0].getLineNumber() ?? 1) - 1];
    fail('CANNOT_COMPILE_CODE', `TypeScript refuses the artefact: ${message}\n${line}`);
  }
  return { source: file.getFullText(), declarations: file.getEmitOutput().getOutputFiles()[0].getText() };
}
