/** The privileges that a statement needs for the objects that it names. What it reads is checked as it is analysed. */
import { nameOf } from '../../compiler/analyzer/expressions.ts';
import type { Scope } from '../../compiler/analyzer/scope.ts';
import type * as ast from '../../compiler/syntax/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { QualifiedName } from '../catalog/definition.ts';
import { namesBoundTo } from '../catalog/inner-tables.ts';
import { NO_DATABASE, type Session } from '../session.ts';
import { locatedName, qualifiedName } from '../statements/names.ts';
import type { Path } from './grants.ts';
import type { Principal } from './principal.ts';

type Need = readonly [privilege: string, path: Path];

const COLUMN_PRIVILEGES = {
  addColumn: 'ALTER ADD COLUMN',
  modifyColumn: 'ALTER MODIFY COLUMN',
  removeProperty: 'ALTER MODIFY COLUMN',
  columnSettings: 'ALTER MODIFY COLUMN',
  dropColumn: 'ALTER DROP COLUMN',
  materializeColumn: 'ALTER MATERIALIZE COLUMN',
  clearColumn: 'ALTER CLEAR COLUMN',
  renameColumn: 'ALTER RENAME COLUMN',
  commentColumn: 'ALTER COMMENT COLUMN',
};

const TABLE_PRIVILEGES = {
  modifyComment: 'ALTER MODIFY COMMENT',
  modifyOrderBy: 'ALTER ORDER BY',
  modifySettings: 'ALTER SETTINGS',
  addIndex: 'ALTER ADD INDEX',
  addProjection: 'ALTER ADD PROJECTION',
  addConstraint: 'ALTER ADD CONSTRAINT',
  statistics: 'ALTER STATISTICS',
  modifySampleBy: 'ALTER SAMPLE BY',
  modifyTtl: 'ALTER TTL',
  materializeTtl: 'ALTER MATERIALIZE TTL',
  delete: 'ALTER DELETE',
  dropPartition: 'ALTER DELETE',
  detachPartition: 'ALTER DELETE',
  dropDetached: 'ALTER DELETE',
  attachPartition: 'INSERT',
};

const isIn = <Key extends string>(table: Record<Key, string>, key: string): key is Key => Object.hasOwn(table, key);

export class Requirements {
  readonly #session: Session;
  readonly #principal: Principal;
  readonly #scope: Scope;

  constructor(session: Session, principal: Principal, scope: Scope) {
    this.#session = session;
    this.#principal = principal;
    this.#scope = scope;
  }

  check(statement: ast.Statement): void {
    if (
      ('outfile' in statement && statement.outfile) ||
      (statement.kind === 'insert' && statement.source.kind === 'infile')
    )
      fail('NOT_IMPLEMENTED', 'INTO OUTFILE and FROM INFILE name files of the client, which a server cannot reach');
    // A temporary table is the session's own.
    for (const [privilege, path] of this.#needs(statement))
      if (path[0] !== NO_DATABASE) this.#principal.require(privilege, path);
  }

  #located(name: ast.TableName): QualifiedName {
    return locatedName(this.#session, this.#scope, name);
  }

  #listed(name: ast.TableName): QualifiedName {
    return qualifiedName(this.#scope, name);
  }

  /** Any privilege on an object will do to be shown it. */
  #showing(privilege: string, path: Path): Need[] {
    return this.#principal.sees(path) ? [] : [[privilege, path]];
  }

  #showingColumns(path: QualifiedName): Need[] {
    const holds = (privilege: string) => this.#principal.holds(privilege, path);
    const isThere = this.#session.has(path) || this.#session.catalog.names.engines.has(path[0]);
    return isThere && !['SELECT', 'INSERT', 'ALTER MODIFY COLUMN'].some(holds) ? [['SHOW COLUMNS', path]] : [];
  }

  /** The privilege for tables covers views too. */
  #making(verb: 'CREATE' | 'DROP', isView: boolean, path: Path): Need {
    return [`${verb} ${isView && !this.#principal.holds(`${verb} TABLE`, path) ? 'VIEW' : 'TABLE'}`, path];
  }

  #dropping(path: QualifiedName): Need {
    const listing = this.#session.catalog.names.databases.get(path[0])?.get(path[1]);
    if (listing?.entry?.definition.dictionary) return ['DROP DICTIONARY', path];
    return this.#making('DROP', listing?.entry?.definition.view !== undefined, path);
  }

  /** Rows that change their table or their table's name leave its row policies behind. */
  #taking(path: QualifiedName): Need {
    if (namesBoundTo(this.#session.catalog, path).some((name) => this.#principal.rowFilter(name)))
      fail(
        'ACCESS_DENIED',
        `${this.#principal.name}: A row policy holds on table ${path[1]}, so its rows cannot be moved`,
      );
    return ['SELECT', path];
  }

  #altering(path: QualifiedName, action: ast.AlterAction): Need[] {
    const { kind } = action;
    if (isIn(TABLE_PRIVILEGES, kind)) return [[TABLE_PRIVILEGES[kind], path]];
    if (isIn(COLUMN_PRIVILEGES, kind) && ('column' in action || 'name' in action))
      return [[COLUMN_PRIVILEGES[kind], [...path, 'column' in action ? action.column.name : action.name]]];
    if (action.kind === 'dropElement') return [[`ALTER DROP ${action.what}`, path]];
    if (action.kind === 'upkeep') {
      const [verb, what] = action.text.split(' ');
      return [[/^(INDEX|PROJECTION)$/.test(what) ? `ALTER ${verb} ${what}` : 'ALTER TABLE', path]];
    }
    if (action.kind === 'modifyQuery') {
      const target = this.#session.has(path) ? this.#session.entry(path).definition.view?.target : undefined;
      return [['ALTER VIEW MODIFY QUERY', path], ['INSERT', target ?? path], ...(target ? [this.#taking(target)] : [])];
    }
    if (action.kind === 'update') return action.assignments.map(({ name }) => ['ALTER UPDATE', [...path, name]]);
    if (!('other' in action)) return [['ALTER', path]];
    const other = this.#located(action.other);
    if (kind === 'movePartition') return [this.#taking(path), ['ALTER DELETE', path], ['INSERT', other]];
    return [
      this.#taking(other),
      ['INSERT', path],
      ...(kind === 'replacePartition' ? [['ALTER DELETE', path] as const] : []),
    ];
  }

  #inserting({ table, columns }: ast.Insert): Need[] {
    if (table.kind === 'tableFunction') return [];
    const path = this.#located(table.name);
    if (!columns?.length) return [['INSERT', path]];
    return columns.map((column) => ['INSERT', column.kind === 'identifier' ? [...path, column.parts.join('.')] : path]);
  }

  #moving(from: ast.TableName, to: ast.TableName, what: ast.Rename['what']): Need[] {
    const [source, target] = [this.#listed(from), this.#listed(to)];
    if (what === 'TABLE')
      return [this.#taking(source), ['DROP TABLE', source], ['CREATE TABLE', target], ['INSERT', target]];
    const tables = this.#session.catalog.entries.filter(({ database }) => database === source[1]);
    return [
      ...tables.map(({ database, name }) => this.#taking([database, name])),
      ['DROP DATABASE', [source[1]]],
      ['CREATE DATABASE', [target[1]]],
    ];
  }

  #creatingTable({ name, temporary, orReplace, as, clones }: ast.CreateTable): Need[] {
    const from = as?.kind === 'table' ? this.#located(as.name) : undefined;
    const model = from ? (clones ? [this.#taking(from)] : this.#showingColumns(from)) : [];
    if (temporary)
      return this.#principal.holdsSome('CREATE TABLE') ? model : [['CREATE TEMPORARY TABLE', []], ...model];
    const path = this.#listed(name);
    const filling = as?.kind === 'derived' || clones ? [['INSERT', path] as const] : [];
    return [['CREATE TABLE', path], ...(orReplace ? [this.#dropping(path)] : []), ...filling, ...model];
  }

  #needs(statement: ast.Statement): Need[] {
    switch (statement.kind) {
      case 'describe':
        return statement.table.kind === 'table' ? this.#showingColumns(this.#located(statement.table.name)) : [];
      case 'showCreate':
      case 'exists': {
        const path =
          statement.kind === 'exists' && !statement.temporary
            ? this.#listed(statement.name)
            : this.#located(statement.name);
        if (statement.kind === 'exists' && statement.temporary) return [];
        if (statement.what === 'DATABASE') return this.#showing('SHOW DATABASES', [path[1]]);
        return [
          ...this.#showing('SHOW TABLES', path),
          ...(statement.kind === 'showCreate' ? this.#showingColumns(path) : []),
        ];
      }
      case 'use':
        return this.#showing('SHOW DATABASES', [nameOf(this.#scope, statement.database)]);
      case 'insert':
        return this.#inserting(statement);
      case 'createTable':
        return this.#creatingTable(statement);
      case 'createView': {
        if (statement.temporary)
          return this.#principal.holdsSome('CREATE VIEW') ? [] : [['CREATE TEMPORARY TABLE', []]];
        const [path, to] = [this.#listed(statement.name), statement.materialized?.to];
        const target = to ? [this.#taking(this.#listed(to)), ['INSERT', this.#listed(to)] as const] : [];
        return [this.#making('CREATE', true, path), ...(statement.orReplace ? [this.#dropping(path)] : []), ...target];
      }
      case 'createDictionary': {
        const path = this.#listed(statement.name);
        return [['CREATE DICTIONARY', path], ...(statement.orReplace ? [this.#dropping(path)] : [])];
      }
      case 'createDatabase':
        return [['CREATE DATABASE', [nameOf(this.#scope, statement.name)]]];
      case 'createFunction':
        return [['CREATE FUNCTION', []], ...(statement.orReplace ? [['DROP FUNCTION', []] as const] : [])];
      case 'drop':
        return statement.names.flatMap((name): Need[] => {
          const path = this.#located(name);
          if (statement.what === 'FUNCTION') return [['DROP FUNCTION', []]];
          if (statement.what === 'DATABASE')
            return [
              ['DROP DATABASE', [path[1]]],
              ['DROP TABLE', [path[1]]],
            ];
          return statement.temporary ? [] : [this.#dropping(path)];
        });
      case 'truncate': {
        const path = this.#located(statement.name);
        return [[statement.every === 'DATABASE' ? 'DROP' : 'TRUNCATE', statement.every ? [path[1]] : path]];
      }
      case 'optimize':
        return [['OPTIMIZE', this.#located(statement.name)]];
      case 'check':
        return [['CHECK', this.#located(statement.name)]];
      case 'alter':
        return statement.actions.flatMap((action) => this.#altering(this.#located(statement.name), action));
      case 'rename':
        return statement.pairs.flatMap(({ from, to }) => [
          ...this.#moving(from, to, statement.what),
          ...(statement.exchange ? this.#moving(to, from, statement.what) : []),
        ]);
      case 'attach':
        if (statement.what === 'DATABASE') return [['CREATE DATABASE', [this.#listed(statement.name)[1]]]];
        return [['CREATE TABLE', this.#listed(statement.name)]];
      case 'detach':
        if (statement.what === 'DATABASE') return [['DROP', [this.#listed(statement.name)[1]]]];
        return [this.#dropping(this.#listed(statement.name))];
      case 'system': {
        const { action, name } = statement;
        if (action.startsWith('RELOAD DICTIONAR')) return [['SYSTEM RELOAD DICTIONARY', []]];
        return [[`SYSTEM ${action.replace(/^(STOP|START) /, '')}`, name ? this.#located(name) : []]];
      }
      case 'query':
      case 'explain':
      case 'show':
      case 'set':
      case 'kill':
      case 'collection':
      case 'defineEntities':
      case 'dropEntities':
      case 'grant':
      case 'setRole':
      case 'showAccess':
        return [];
    }
  }
}
