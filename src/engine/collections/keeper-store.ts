/** Collections in ZooKeeper, which several servers can share: a node `NAME.sql` for each. */
import type { Client, Stat } from 'node-zookeeper-client';
import { fail, MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { Mutex } from '../../runtime/mutex.ts';
import { loadDriver } from '../../storage/outside/drivers.ts';
import { Line } from '../../storage/outside/line.ts';
import { escapedName } from '../catalog/folder.ts';
import type { CollectionStore } from './store.ts';

export interface KeeperOptions {
  /** Each as `host:port`. */
  readonly nodes: readonly string[];
  readonly path: string;
  /** `user:password`. With one, only that user may read the nodes. */
  readonly identity?: string;
  readonly timeoutMs: number;
  /** How often the changes of other servers are read. */
  readonly updateMs: number;
}

const SUFFIX = '.sql';
const [NO_NODE, BAD_VERSION, NODE_EXISTS] = [-101, -103, -110];
const ATTEMPTS = 10;

type Driver = typeof import('node-zookeeper-client');
type Done<Result> = (error: unknown, result: Result) => void;

class Session {
  readonly line: Line;
  readonly client: Client;

  constructor(driver: Driver, { nodes, identity, timeoutMs }: KeeperOptions, signal: AbortSignal) {
    const seconds = timeoutMs / 1000;
    this.line = new Line(
      `ZooKeeper at ${nodes.join(', ')}`,
      'KEEPER_EXCEPTION',
      { connect: seconds, reply: seconds },
      signal,
    );
    const client = driver.createClient(nodes.join(), { retries: 0 });
    this.client = client;
    if (identity) client.addAuthInfo('digest', Buffer.from(identity));
    for (const event of ['disconnected', 'expired', 'authenticationFailed'] as const)
      client.once(event, () => this.line.fail(new Error(`the session has ended (${event})`)));
    this.line.onClose(() => client.close());
    client.connect();
  }

  /** Gives undefined where the call fails with one of the tolerated codes. */
  call<Result>(start: (done: Done<Result>) => void, ...tolerated: number[]): Promise<Result | undefined> {
    const reply = new Promise<Result | undefined>((resolve, reject) =>
      start((error, result) => {
        if (!error) resolve(result);
        else if (tolerated.includes((error as { code: number }).code)) resolve(undefined);
        else reject(new Error(String(error)));
      }),
    );
    return this.line.reply(reply);
  }

  read(path: string): Promise<{ text: string; version: number } | undefined> {
    const found = (data: Buffer | undefined, stat?: Stat) => ({
      text: data?.toString() ?? '',
      version: stat?.version ?? 0,
    });
    return this.call(
      (done) => this.client.getData(path, (error, data, stat) => done(error, found(data, stat))),
      NO_NODE,
    );
  }
}

/** It goes on giving what it last read while ZooKeeper cannot be reached, and reports that. */
export async function keeperStore(
  options: KeeperOptions,
  report: (error: MillraceError) => void,
): Promise<CollectionStore> {
  const driver = await loadDriver('node-zookeeper-client', async () => (await import('node-zookeeper-client')).default);
  const [closing, turns] = [new AbortController(), new Mutex()];
  const root = options.path.replace(/\/$/, '');
  const acls = options.identity
    ? [new driver.ACL(driver.Permission.ALL, new driver.Id('auth', ''))]
    : [new driver.ACL(driver.Permission.ALL, new driver.Id('world', 'anyone'))];
  let texts = new Map<string, string>();
  let current: Session | undefined;
  let timer: NodeJS.Timeout | undefined;

  const inSession = (work: (session: Session) => Promise<void>) =>
    turns.run(() => {
      if (!current?.line.isOpen) current = new Session(driver, options, closing.signal);
      return work(current);
    });

  async function refresh(session: Session): Promise<void> {
    const children = await session.call<string[]>((done) => session.client.getChildren(root, done), NO_NODE);
    const found = new Map<string, string>();
    for (const child of children?.filter((name) => name.endsWith(SUFFIX)) ?? []) {
      const node = await session.read(`${root}/${child}`);
      if (node) found.set(decodeURIComponent(child.slice(0, -SUFFIX.length)), node.text);
    }
    texts = found;
  }

  /** False if another server has changed the node meanwhile. */
  async function write(session: Session, path: string, edit: (text: string | undefined) => string | undefined) {
    const { client } = session;
    const before = await session.read(path);
    const text = edit(before?.text);
    if (text === before?.text) return true;
    if (!before) await session.call((done) => client.mkdirp(root, done));
    const start = (done: Done<boolean>) => {
      const finish = (error: unknown) => done(error, true);
      if (!before) client.create(path, Buffer.from(text ?? ''), acls, finish);
      else if (text === undefined) client.remove(path, before.version, finish);
      else client.setData(path, Buffer.from(text), before.version, finish);
    };
    return session.call(start, NO_NODE, BAD_VERSION, NODE_EXISTS);
  }

  function watch(): void {
    const look = () =>
      inSession(refresh)
        .catch((error) => closing.signal.aborted || report(toMillraceError(error)))
        .then(watch);
    if (!closing.signal.aborted) timer = setTimeout(look, options.updateMs).unref();
  }

  await inSession(refresh);
  watch();
  return {
    get texts() {
      return texts;
    },
    change: (name, edit) =>
      inSession(async (session) => {
        for (let attempt = 1; !(await write(session, `${root}/${escapedName(name)}${SUFFIX}`, edit)); attempt++)
          if (attempt === ATTEMPTS) fail('KEEPER_EXCEPTION', `Other servers keep changing named collection ${name}`);
        await refresh(session);
      }),
    close() {
      clearTimeout(timer);
      closing.abort(new MillraceError('ABORTED', 'The server is stopping'));
    },
  };
}
