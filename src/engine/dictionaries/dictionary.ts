/** One dictionary: loading it on first use, and again as its lifetime runs out. */
import type { DictionaryShape } from '../../functions/dictionaries/access.ts';
import { fail, type MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { Background } from '../background.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { DictionaryDefinition } from '../catalog/definition.ts';
import type { Session } from '../session.ts';
import type { StatementContext } from '../statements/context.ts';
import { argumentText } from '../tables/engine.ts';
import { type DictionaryLayout, layoutOf, shapeOf } from './layout.ts';
import { type Held, load } from './loading.ts';
import { sourceOf } from './sources.ts';

export type Loaded = Held & {
  readonly shape: DictionaryShape;
  /** Without any secret. */
  readonly source: string;
  /** What tells whether the source has changed, if anything does. */
  readonly version: string | undefined;
  readonly loadedAt: number;
  readonly seconds: number;
};

/** A reload that fails is tried again after this many seconds, then twice as many, unless the lifetime is shorter. */
const FIRST_RETRY = 5;

/** The dictionary for which a session reads. */
const OWNERS = new WeakMap<Session, Dictionary>();

export class Dictionary {
  readonly definition: DictionaryDefinition;
  readonly layout: DictionaryLayout;
  /** Replaced, never changed, so that a statement sees one version throughout. */
  loaded: Loaded | undefined;
  error: MillraceError | undefined;
  /** In a row. */
  failures = 0;
  startedAt = 0;
  readonly #nameOf: () => string;
  readonly #background: Background;
  /** Those that its source reads. */
  readonly #uses = new Set<Dictionary>();
  #loading: Promise<Loaded> | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** A table's name can change. */
  constructor(catalog: Catalog, nameOf: () => string, definition: DictionaryDefinition) {
    this.definition = definition;
    this.layout = layoutOf(nameOf(), definition);
    this.#nameOf = nameOf;
    this.#background = new Background(catalog);
  }

  get name(): string {
    return this.#nameOf();
  }

  get isLoading(): boolean {
    return this.#loading !== undefined;
  }

  /** Refuses a session that is loading something which this one needs. */
  checkReader(session: Session): void {
    const owner = OWNERS.get(session);
    if (!owner) return;
    if (this.#reaches(owner)) fail('INFINITE_LOOP', `Dictionary ${owner.name} is among its own sources`);
    owner.#uses.add(this);
  }

  /** Joins a load that is under way. A failure keeps what was loaded before. */
  load(onlyIfChanged = false): Promise<Loaded> {
    this.#loading ??= this.#load(onlyIfChanged).finally(() => {
      this.#loading = undefined;
      this.#schedule();
    });
    return this.#loading;
  }

  /** A load that began earlier may have missed a change. */
  async reload(): Promise<void> {
    await this.#loading?.catch(() => {});
    await this.load();
  }

  /** Works with the source, and takes note of how that went. */
  async ask<Result>(work: (context: StatementContext) => Promise<Result>): Promise<Result> {
    const { database, definer, isConfigured, settings } = this.definition;
    const standing = {
      database,
      definer,
      isConfigured,
      settings: settings.map(([name, sql]) => [name, argumentText(sql)] as const),
    };
    try {
      const result = await this.#background.run(standing, (context) => {
        OWNERS.set(context.session, this);
        return work(context);
      });
      [this.error, this.failures] = [undefined, 0];
      return result;
    } catch (error) {
      this.error = toMillraceError(error);
      this.failures++;
      throw this.error;
    }
  }

  /** In milliseconds, at random within its bounds, so that servers do not all ask at once. */
  lifetime(): number {
    const [min, max] = this.definition.lifetime ?? [0, 0];
    return max === 0 ? Infinity : (min + Math.random() * (max - min)) * 1000;
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#background.close();
    await this.loaded?.fetcher?.cache?.cells.close();
  }

  #reaches(other: Dictionary): boolean {
    return this === other || [...this.#uses].some((used) => used.#reaches(other));
  }

  async #load(onlyIfChanged: boolean): Promise<Loaded> {
    const [before, startedAt] = [this.loaded, Date.now()];
    this.startedAt = startedAt;
    this.#uses.clear();
    const loaded = await this.ask(async (context) => {
      const shape = await context.analyse((scope) => shapeOf(scope, this.name, this.definition, this.layout));
      const source = sourceOf(context, this.definition, shape);
      const version = await source.version?.();
      if (before && onlyIfChanged && version !== undefined && version === before.version) return before;
      const held = await load(context, this, shape, source);
      return {
        ...held,
        shape,
        source: source.name,
        version,
        loadedAt: Date.now(),
        seconds: (Date.now() - startedAt) / 1000,
      };
    });
    this.loaded = loaded;
    if (loaded !== before) await before?.fetcher?.cache?.cells.close();
    return loaded;
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    const lifetime = this.lifetime();
    if (!this.loaded || this.loaded.fetcher || lifetime === Infinity || this.#background.isClosed) return;
    const retry = this.failures > 0 ? FIRST_RETRY * 1000 * 2 ** (this.failures - 1) : Infinity;
    const delay = Math.min(Math.max(lifetime, 500), retry, 2 ** 31 - 1);
    // A failure shows in `error`.
    this.#timer = setTimeout(() => this.load(true).catch(() => {}), delay).unref();
  }
}
