/** ClickHouse's privileges, as far as they guard something here. */
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';

/** How long the path of an object that has the privilege can be. */
const [GLOBAL, DATABASE, TABLE, COLUMN] = [0, 1, 2, 3];
/** That of a named collection is its name, after an empty one where a database would stand. */
const COLLECTION = -1;

type Tree = { readonly [privilege: string]: Tree | number };

const each = (depth: number, ...names: string[]): Tree => Object.fromEntries(names.map((name) => [name, depth]));
const managing = (depth: number, kind: string): Tree => each(depth, `CREATE ${kind}`, `ALTER ${kind}`, `DROP ${kind}`);
const keeping = (kind: string): Tree =>
  each(TABLE, ...['ADD', 'DROP', 'MATERIALIZE', 'CLEAR'].map((verb) => `ALTER ${verb} ${kind}`));

const TREE: Tree = {
  SHOW: { 'SHOW DATABASES': DATABASE, 'SHOW TABLES': TABLE, 'SHOW COLUMNS': COLUMN, 'SHOW DICTIONARIES': TABLE },
  SELECT: COLUMN,
  INSERT: COLUMN,
  dictGet: TABLE,
  ALTER: {
    'ALTER TABLE': {
      ...each(COLUMN, 'ALTER UPDATE', 'ALTER DELETE'),
      'ALTER COLUMN': each(
        COLUMN,
        ...['ADD', 'MODIFY', 'DROP', 'COMMENT', 'CLEAR', 'RENAME', 'MATERIALIZE'].map((verb) => `ALTER ${verb} COLUMN`),
      ),
      ...each(TABLE, 'ALTER MODIFY COMMENT', 'ALTER ORDER BY', 'ALTER SETTINGS', 'ALTER MOVE PARTITION'),
      ...each(TABLE, 'ALTER SAMPLE BY', 'ALTER TTL', 'ALTER MATERIALIZE TTL', 'ALTER STATISTICS'),
      'ALTER INDEX': keeping('INDEX'),
      'ALTER PROJECTION': keeping('PROJECTION'),
      'ALTER CONSTRAINT': each(TABLE, 'ALTER ADD CONSTRAINT', 'ALTER DROP CONSTRAINT'),
    },
    'ALTER VIEW': { 'ALTER VIEW MODIFY QUERY': TABLE },
  },
  CREATE: {
    'CREATE DATABASE': DATABASE,
    ...each(TABLE, 'CREATE TABLE', 'CREATE VIEW', 'CREATE DICTIONARY'),
    ...each(GLOBAL, 'CREATE TEMPORARY TABLE', 'CREATE FUNCTION'),
  },
  DROP: {
    'DROP DATABASE': DATABASE,
    ...each(TABLE, 'DROP TABLE', 'DROP VIEW', 'DROP DICTIONARY'),
    'DROP FUNCTION': GLOBAL,
  },
  ...each(TABLE, 'TRUNCATE', 'OPTIMIZE', 'CHECK'),
  'KILL QUERY': GLOBAL,
  'ACCESS MANAGEMENT': {
    ...managing(GLOBAL, 'USER'),
    ...managing(GLOBAL, 'ROLE'),
    'ROLE ADMIN': GLOBAL,
    ...managing(TABLE, 'ROW POLICY'),
    ...managing(GLOBAL, 'QUOTA'),
    ...managing(GLOBAL, 'SETTINGS PROFILE'),
    'SHOW ACCESS': {
      ...each(GLOBAL, 'SHOW USERS', 'SHOW ROLES', 'SHOW QUOTAS', 'SHOW SETTINGS PROFILES'),
      'SHOW ROW POLICIES': TABLE,
    },
  },
  'NAMED COLLECTION ADMIN': {
    ...managing(COLLECTION, 'NAMED COLLECTION'),
    ...each(COLLECTION, 'NAMED COLLECTION', 'SHOW NAMED COLLECTIONS', 'SHOW NAMED COLLECTIONS SECRETS'),
  },
  SYSTEM: {
    'SYSTEM DROP FILESYSTEM CACHE': GLOBAL,
    'SYSTEM RELOAD': each(GLOBAL, 'SYSTEM RELOAD CONFIG', 'SYSTEM RELOAD USERS', 'SYSTEM RELOAD DICTIONARY'),
    ...each(TABLE, 'SYSTEM MERGES', 'SYSTEM TTL MERGES'),
    'SYSTEM FLUSH': { 'SYSTEM FLUSH LOGS': GLOBAL },
  },
  SOURCES: each(GLOBAL, 'FILE', 'URL', 'S3', 'MYSQL', 'POSTGRES', 'REDIS', 'KAFKA', 'REMOTE'),
};

const ALIASES = new Map([
  ['ALL PRIVILEGES', 'ALL'],
  ['DICTGET', 'dictGet'],
  ['NAMED COLLECTION CONTROL', 'NAMED COLLECTION ADMIN'],
  ['SYSTEM RELOAD DICTIONARIES', 'SYSTEM RELOAD DICTIONARY'],
  ['USAGE', 'NONE'],
  ['NO PRIVILEGES', 'NONE'],
  ['TRUNCATE TABLE', 'TRUNCATE'],
  ['OPTIMIZE TABLE', 'OPTIMIZE'],
]);

/** A privilege that has none below it. */
export interface Leaf {
  readonly name: string;
  readonly depth: number;
}

export const isOfCollections = ({ depth }: Leaf): boolean => depth === COLLECTION;

/** Whether an object of this path can have it. */
export function appliesTo(leaf: Leaf, path: readonly string[]): boolean {
  return path.length === 0 || (path[0] === '' ? isOfCollections(leaf) : leaf.depth >= path.length);
}

const LEAVES = new Map<string, readonly Leaf[]>([['NONE', []]]);

function register(name: string, node: Tree | number): readonly Leaf[] {
  const leaves =
    typeof node === 'number' ? [{ name, depth: node }] : Object.entries(node).flatMap((entry) => register(...entry));
  LEAVES.set(name, leaves);
  return leaves;
}
register('ALL', TREE);

/** The full name, from one in upper case that may lack ALTER or SYSTEM, or the first word of its kind of entity. */
export function privilegeNamed(written: string): string {
  const full = written.replace(/(?<!ROW) (POLIC\w+)$/, ' ROW $1').replace(/(?<!SETTINGS) (PROFILES?)$/, ' SETTINGS $1');
  return (
    [ALIASES.get(full) ?? full, `ALTER ${full}`, `SYSTEM ${full}`].find((name) => LEAVES.has(name)) ??
    fail('UNKNOWN_ACCESS_TYPE', `Unknown privilege ${written}${suggestion(written, LEAVES.keys())}`)
  );
}

export function leavesOf(privilege: string): readonly Leaf[] {
  return LEAVES.get(privilege) ?? fail('UNKNOWN_ACCESS_TYPE', `Unknown privilege ${privilege}`);
}
