import type { AccessControl } from '../engine/access/control.ts';
import { Catalog } from '../engine/catalog/catalog.ts';
import { keeperStore } from '../engine/collections/keeper-store.ts';
import { configureDictionaries } from '../engine/dictionaries/registry.ts';
import { releasePool, retainPool } from '../engine/pool/pool.ts';
import type { Gauge, Host } from '../engine/serving/host.ts';
import { Monitor } from '../engine/serving/monitor.ts';
import { fail, toMillraceError } from '../runtime/errors.ts';
import { Mutex } from '../runtime/mutex.ts';
import { type ConfigSource, readConfig, type ServerConfig } from './config/config.ts';
import { ConfigFiles } from './config/files.ts';
import { Listeners } from './listeners.ts';
import { Log } from './log.ts';
import type { Service } from './service.ts';
import { Sessions } from './sessions.ts';
import { warmUp } from './warm-up.ts';

/** How long cancelled statements have to say so to their clients, in milliseconds. */
const LAST_WORDS = 1000;

/** A database that is served: its start, the changes to its configuration, and its end. */
export class Server implements Service, Host {
  config: ServerConfig;
  isStopping = false;
  readonly catalog: Catalog;
  readonly access: AccessControl;
  readonly sessions: Sessions;
  readonly monitor = new Monitor();
  readonly log = new Log();
  readonly #listeners = new Listeners(this);
  readonly #source: ConfigSource;
  readonly #reloads = new Mutex();
  /** Those that were read last, even if they were bad. */
  #files: ConfigFiles;
  #timer: NodeJS.Timeout | undefined;

  private constructor(
    source: ConfigSource,
    files: ConfigFiles,
    config: ServerConfig,
    catalog: Catalog,
    access: AccessControl,
  ) {
    this.#source = source;
    this.#files = files;
    this.config = config;
    this.catalog = catalog;
    this.access = access;
    this.sessions = new Sessions(catalog);
    catalog.host = this;
    retainPool();
  }

  static async start(source: ConfigSource): Promise<Server> {
    const files = new ConfigFiles();
    const config = await readConfig(source, files);
    const catalog = await Catalog.open(config.path, config.cacheSize);
    let server: Server | undefined;
    try {
      server = new Server(source, files, config, catalog, await catalog.access());
      await warmUp(catalog);
      await server.#openStores(config);
      await server.#apply(config);
      catalog.startStreams();
      server.#watch();
      return server;
    } catch (error) {
      await (server ? server.stop() : catalog.close());
      throw error;
    }
  }

  get confinement() {
    return this.config.confinement;
  }

  get clusters() {
    return this.config.clusters;
  }

  get showsSecrets() {
    return this.config.showsSecrets;
  }

  gauge(name: Gauge): number {
    return name === 'NamedSession' ? this.sessions.count : this.#listeners.connections(name);
  }

  /** A bad configuration changes nothing. */
  reload(): Promise<void> {
    return this.#reloads.run(async () => {
      if (this.isStopping) return;
      this.#files = new ConfigFiles();
      const config = await readConfig(this.#source, this.#files);
      if (config.lacksUsers && !this.config.lacksUsers)
        fail(
          'CANNOT_LOAD_CONFIG',
          'The users are gone from it, which would let in the default user without a password',
        );
      const places = ({ path, keeper, remoteCache }: ServerConfig) => JSON.stringify([path, keeper, remoteCache]);
      if (places(config) !== places(this.config))
        this.log.write('warning', 'A change to path, zookeeper or filesystem_caches takes effect at the next start');
      await this.#apply(config);
      this.log.write('information', 'The configuration has been read again');
    });
  }

  /** Takes no more requests, and lets those that have begun finish, within a limit or until `hurry` resolves. */
  async stop(hurry: Promise<void> = new Promise(() => {})): Promise<void> {
    this.isStopping = true;
    clearTimeout(this.#timer);
    await this.#reloads.run(async () => {});
    this.log.write('information', `Stopping, with ${this.monitor.processes.size} queries running`);
    const drained = this.#listeners.close();
    const within = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds).unref());
    await Promise.race([drained, hurry, within(this.config.numbers.shutdown_wait_unfinished * 1000)]);
    for (const process of this.monitor.processes.values()) process.cancel('The server is stopping');
    await Promise.race([drained, within(LAST_WORDS)]);
    this.#listeners.disconnect();
    await drained;
    await this.sessions.closeAll();
    await this.catalog.close();
    await releasePool();
  }

  async #openStores({ keeper, remoteCache }: ServerConfig): Promise<void> {
    this.catalog.cacheRemoteObjects(remoteCache.path, remoteCache.bytes);
    const report = ({ message }: Error) =>
      this.log.write('error', `The named collections cannot be read again: ${message}`);
    if (keeper) this.catalog.collections.store = await keeperStore(keeper, report);
  }

  async #apply(config: ServerConfig): Promise<void> {
    this.config = config;
    this.log.options = config.log;
    this.monitor.capacity = config.numbers.max_concurrent_queries;
    this.access.configure(config.entities, config.accessOptions);
    Object.assign(this.catalog.collections, { configured: config.collections, cipher: config.cipher });
    await configureDictionaries(this.catalog, config.dictionaries);
    if (config.ignored.length > 0) this.log.write('warning', `These have no effect: ${config.ignored.join(', ')}`);
    if (config.kerberosConflict) this.log.write('error', `Kerberos is disabled, since ${config.kerberosConflict}`);
    await this.#listeners.update();
  }

  #watch(): void {
    const interval = this.config.numbers.config_reload_interval_ms;
    if (this.isStopping || interval === 0) return;
    const look = async () => {
      try {
        if (await this.#files.haveChanged()) await this.reload();
      } catch (error) {
        this.log.write('error', `The new configuration cannot be used: ${toMillraceError(error).message}`);
      }
      this.#watch();
    };
    this.#timer = setTimeout(look, Math.min(interval, 2 ** 31 - 1));
  }
}
