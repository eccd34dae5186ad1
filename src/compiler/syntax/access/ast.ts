/** The statements about users and their rights. The parts that are plain data are stored as they are. */
import type { Located, OutputClauses } from '../ast.ts';

export type EntityKind = 'USER' | 'ROLE' | 'ROW POLICY' | 'QUOTA' | 'SETTINGS PROFILE';

/** In a list of users and roles, this stands for whoever runs the statement. No name is empty. */
export const CURRENT_USER = '';

/** The users and roles that are named or, with `all`, every one but those. */
export interface RoleSet {
  readonly all: boolean;
  readonly names: readonly string[];
}

export const PASSWORD_METHODS = [
  'no_password',
  'plaintext_password',
  'sha256_password',
  'sha256_hash',
  'double_sha1_password',
  'double_sha1_hash',
  'kerberos',
] as const;

export interface Identification {
  readonly method: (typeof PASSWORD_METHODS)[number];
  /** Both are byte strings. For Kerberos, the first is the realm, or empty for any. */
  readonly secret: string;
  readonly salt?: string;
}

export interface HostRule {
  readonly kind: 'ANY' | 'LOCAL' | 'IP' | 'NAME' | 'REGEXP' | 'LIKE';
  readonly value?: string;
}

export interface SettingRule {
  readonly name: string;
  readonly value?: string;
  readonly min?: string;
  readonly max?: string;
  readonly writability?: 'CONST' | 'WRITABLE' | 'CHANGEABLE_IN_READONLY';
}

export type ProfileElement = SettingRule | { readonly profile: string };

export const QUOTA_KEYS = ['user_name', 'ip_address', 'forwarded_ip_address', 'client_key'] as const;

export const QUOTA_RESOURCES = [
  'queries',
  'query_selects',
  'query_inserts',
  'errors',
  'result_rows',
  'result_bytes',
  'read_rows',
  'read_bytes',
  'written_bytes',
  'execution_time',
  'failed_sequential_authentications',
] as const;

export type QuotaResource = (typeof QUOTA_RESOURCES)[number];

export interface QuotaInterval {
  readonly seconds: number;
  readonly randomized: boolean;
  /** Absent for NO LIMITS, which takes the interval away. */
  readonly limits?: Readonly<Partial<Record<QuotaResource, number>>>;
}

/** What an entity has, each kind some of them. */
export interface Properties {
  readonly hosts?: readonly HostRule[];
  /** A date and time, or `infinity`. */
  readonly validUntil?: string;
  readonly defaultRoles?: RoleSet;
  /** Empty for none. */
  readonly defaultDatabase?: string;
  readonly grantees?: RoleSet;
  readonly settings?: readonly ProfileElement[];
  /** SQL, or empty for none. */
  readonly filter?: string;
  readonly restrictive?: boolean;
  /** The first of them that a request has. */
  readonly keyedBy?: readonly (typeof QUOTA_KEYS)[number][];
  readonly intervals?: readonly QuotaInterval[];
  readonly appliesTo?: RoleSet;
}

export interface Clauses extends Properties {
  readonly renameTo?: string;
  readonly identified?: readonly Identification[];
  readonly addHosts?: readonly HostRule[];
  readonly dropHosts?: readonly HostRule[];
}

/** `db.table`, `db.*` or `*.*`, as far as it is named. An empty database is the current one. */
export type ObjectPath = readonly string[];

export interface EntityName {
  readonly name: string;
  /** For a row policy. */
  readonly on?: ObjectPath;
}

interface AboutEntities extends Located {
  readonly what: EntityKind;
  readonly names: readonly EntityName[];
}

/** SET DEFAULT ROLE arrives as an ALTER USER. */
export interface DefineEntities extends AboutEntities {
  readonly kind: 'defineEntities';
  readonly verb: 'CREATE' | 'ALTER';
  /** IF EXISTS or IF NOT EXISTS. */
  readonly optional: boolean;
  readonly orReplace: boolean;
  readonly clauses: Clauses;
}

export interface DropEntities extends AboutEntities {
  readonly kind: 'dropEntities';
  readonly optional: boolean;
}

export interface GrantedPrivilege {
  readonly privilege: string;
  readonly columns?: readonly string[];
  readonly on: ObjectPath;
}

/** It has privileges or roles, never both. */
export interface Grant extends Located {
  readonly kind: 'grant';
  readonly revokes: boolean;
  readonly privileges: readonly GrantedPrivilege[];
  readonly roles?: RoleSet;
  readonly grantees: RoleSet;
  /** WITH GRANT OPTION or WITH ADMIN OPTION. In a REVOKE, only the option is taken away. */
  readonly option: boolean;
  readonly replaces: boolean;
}

export interface SetRole extends Located {
  readonly kind: 'setRole';
  /** Absent for DEFAULT. */
  readonly roles?: RoleSet;
}

/** Without names, it is about the current user, or else about every entity of the kind. */
export interface ShowAccess extends AboutEntities, OutputClauses {
  readonly kind: 'showAccess';
  readonly shows: 'CREATE' | 'GRANTS';
}

export type AccessStatement = DefineEntities | DropEntities | Grant | SetRole | ShowAccess;
