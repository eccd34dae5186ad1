/** The server's configuration, read and checked. */

import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { type Entity, entityNamed } from '../../engine/access/entity.ts';
import { type AccessOptions, Principal } from '../../engine/access/principal.ts';
import type { DictionaryDefinition } from '../../engine/catalog/definition.ts';
import { parseNumber, type Settings } from '../../engine/settings.ts';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { compileRegex } from '../../runtime/regex/engines.ts';
import type { Confinement } from '../../storage/objects/location.ts';
import type { Cluster } from '../../storage/outside/native/cluster.ts';
import { type Headers, headersIn } from '../http/headers.ts';
import { LEVELS, type LogOptions } from '../log.ts';
import { clustersOf } from './clusters.ts';
import { type CollectionsConfig, collectionsOf } from './collections.ts';
import { dictionariesOf } from './dictionaries.ts';
import { Element } from './element.ts';
import { type Endpoint, endpointsOf, PORTS } from './endpoints.ts';
import { type ConfigFiles, merged } from './files.ts';
import { type KerberosConfig, kerberosOf } from './kerberos.ts';
import { parseConfiguration } from './syntax.ts';
import { entitiesOf } from './users.ts';

/** Where the configuration comes from. */
export interface ConfigSource {
  readonly file?: string;
  /** Elements of the top level, which replace the file's. Their paths are absolute. */
  readonly overrides: ReadonlyMap<string, string>;
}

/** Each with its default. Times are in seconds, unless the name says otherwise. */
const NUMBERS = {
  max_concurrent_queries: 1000,
  max_connections: 4096,
  max_decompressed_body_size: 2 ** 33,
  keep_alive_timeout: 30,
  default_session_timeout: 60,
  max_session_timeout: 3600,
  max_sessions: 10_000,
  shutdown_wait_unfinished: 60,
  config_reload_interval_ms: 2000,
};

const OTHERS =
  `path user_files_path cache_size listen_host listen_try protocols prometheus kerberos auth_use_forwarded_address remote_servers openSSL display_name default_database
  default_profile timezone http_server_default_response http_handlers http_options_response remote_url_allow_hosts logger
  users_config user_directories users roles profiles quotas access_control_improvements dictionary dictionaries_config
  named_collections named_collections_storage zookeeper display_secrets_in_show_and_select s3 filesystem_caches`.split(
    /\s+/,
  );

export interface ServerConfig extends CollectionsConfig, KerberosConfig {
  readonly path?: string;
  readonly cacheSize?: number;
  readonly numbers: Readonly<typeof NUMBERS>;
  readonly endpoints: readonly Endpoint[];
  /** Whether the address that a proxy gives is the client's. */
  readonly trustsProxies: boolean;
  readonly displayName: string;
  readonly defaultDatabase: string;
  readonly entities: readonly Entity[];
  /** Whether the built-in default user stands in for users of its own. */
  readonly lacksUsers: boolean;
  readonly accessOptions: AccessOptions;
  /** Those of the default profile, which hold for a request until its user is known. */
  readonly settings: Settings;
  readonly confinement: Confinement;
  readonly dictionaries: ReadonlyMap<string, DictionaryDefinition>;
  readonly clusters: ReadonlyMap<string, Cluster>;
  readonly showsSecrets: boolean;
  readonly remoteCache: { readonly path?: string; readonly bytes?: number };
  /** For requests from the other web origins that they allow. */
  readonly originHeaders: Headers;
  readonly log: LogOptions;
  /** The elements of the top level that mean nothing here. */
  readonly ignored: readonly string[];
}

const DEFAULT_USER =
  '<clickhouse><users><default><access_management>1</access_management></default></users></clickhouse>';
const EMPTY = new Element('', 'clickhouse');

/** The users file, or else the main file's users, or else the default user; with what `users.d` says. */
async function usersOf(root: Element, folder: string | undefined, files: ConfigFiles) {
  const named = root.string('users_config') ?? root.child('user_directories')?.child('users_xml')?.string('path');
  const path = folder && resolve(folder, named ?? 'users.xml');
  const own =
    path && ((await files.element(path)) ?? (named ? undefined : await files.element(path.replace(/xml$/, 'yaml'))));
  if (named && !own) fail('CANNOT_LOAD_CONFIG', `There is no file ${path}`);
  const base = own
    ? merged(own, root)
    : root.child('users')
      ? root
      : merged(parseConfiguration('', DEFAULT_USER), root);
  return { users: path ? await files.amended(base, path) : base, lacksUsers: !own && !root.child('users') };
}

/** A host is listed alone, for any port, or with one. */
function hostTest(allowed: Element | undefined): Confinement['allows'] {
  if (!allowed) return () => true;
  allowed.allowOnly('host', 'host_regexp');
  const hosts = allowed.all('host').map(({ text }) => text.toLowerCase());
  const patterns = allowed
    .all('host_regexp')
    .map((pattern) => pattern.reading(() => compileRegex(encodeUtf8(`^(?:${pattern.text})$`))));
  return ({ hostname: name, port, protocol }) =>
    [name, `${name}:${port || (protocol === 'https:' ? 443 : 80)}`].some(
      (host) => hosts.includes(host) || patterns.some((pattern) => pattern.test(host)),
    );
}

function logOf(logger: Element, pathOf: (element: Element) => string): LogOptions {
  const [level = 'information', file] = [logger.string('level'), logger.child('log')];
  if (!LEVELS.has(level)) logger.required('level').invalid(`must be one of ${[...LEVELS.keys()].join(', ')}`);
  return { level, path: file && pathOf(file), toConsole: logger.flag('console') ?? !file };
}

function remoteCacheOf(
  [cache, second]: readonly Element[],
  pathOf: (element: Element) => string,
): ServerConfig['remoteCache'] {
  second?.invalid('is a second cache, and there can be one');
  const [path, size] = [cache?.child('path'), cache?.child('max_size')];
  if (size && !(parseNumber(size.text) >= 0)) size.invalid('must be a number of bytes, such as 1000000 or 10Gi');
  return { path: path && pathOf(path), bytes: size && parseNumber(size.text) };
}

function accessOf(root: Element, users: Element): Pick<ServerConfig, 'entities' | 'accessOptions' | 'settings'> {
  const [defaultProfile = 'default', zone] = [root.string('default_profile'), root.string('timezone')];
  const listed = entitiesOf(users);
  if (defaultProfile !== 'default') entityNamed(listed, 'SETTINGS PROFILE', { name: defaultProfile });
  const readsWithoutPolicy =
    root.child('access_control_improvements')?.flag('users_without_row_policies_can_read_rows') ?? true;
  const accessOptions = { defaultProfile, readsWithoutPolicy, timeZone: zone };
  const { settings } = new Principal([{ kind: 'USER', name: '' }, ...listed], accessOptions, '');
  return { entities: listed, accessOptions, settings };
}

export async function readConfig({ file, overrides }: ConfigSource, files: ConfigFiles): Promise<ServerConfig> {
  const folder = file && dirname(resolve(file));
  const main = file && ((await files.element(file)) ?? fail('CANNOT_LOAD_CONFIG', `There is no file ${file}`));
  const written = file && main ? await files.amended(main, file) : EMPTY;
  const given = [...overrides].map(([name, text]) => new Element(name, name, text));
  const root = new Element('', written.name, '', [
    ...written.children.filter(({ name }) => !overrides.has(name)),
    ...given,
  ]);

  const pathOf = ({ text }: Element) => resolve(folder ?? '', text);
  const [path, userFiles] = [root.child('path'), root.child('user_files_path')].map(
    (element) => element && pathOf(element),
  );
  const filesFolder = userFiles ?? join(path ?? folder ?? resolve(), 'user_files');
  const { users, lacksUsers } = await usersOf(root, folder, files);
  const endpoints = await endpointsOf({ root, files, folder: folder ?? '', filesFolder });
  const known = [
    ...Object.keys({ ...NUMBERS, ...PORTS }),
    ...OTHERS,
    ...root.within('protocols').map((layer) => layer.string('handlers')),
  ];
  const numbers = Object.entries(NUMBERS).map(([name, standard]) => [
    name,
    root.integer(name, /timeout|wait/.test(name) ? 2e6 : undefined) ?? standard,
  ]);
  return {
    path,
    cacheSize: root.integer('cache_size'),
    numbers: Object.fromEntries(numbers),
    endpoints,
    trustsProxies: root.flag('auth_use_forwarded_address') ?? false,
    displayName: root.string('display_name') ?? hostname(),
    defaultDatabase: root.string('default_database') ?? 'default',
    ...accessOf(root, users),
    lacksUsers,
    confinement: {
      folder: filesFolder,
      allows: hostTest(root.child('remote_url_allow_hosts')),
      lendsKeys: root.child('s3')?.flag('use_environment_credentials') ?? false,
    },
    ...collectionsOf(root),
    ...kerberosOf(root, folder ?? ''),
    dictionaries: await dictionariesOf(root, folder ?? '', files),
    clusters: clustersOf(root),
    showsSecrets: root.flag('display_secrets_in_show_and_select') ?? false,
    remoteCache: remoteCacheOf(root.within('filesystem_caches'), pathOf),
    originHeaders: headersIn(root.within('http_options_response')),
    log: logOf(root.child('logger') ?? EMPTY, pathOf),
    ignored: [...new Set(root.children.map(({ name }) => name))].filter((name) => !known.includes(name)),
  };
}
