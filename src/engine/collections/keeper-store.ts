/** Collections in ZooKeeper, which several servers can share: a node `NAME.sql` for each. */
import { fail, MillraceError, toMillraceError } from '../../runtime/errors.ts';
import { Mutex } from '../../runtime/mutex.ts';
import { type Ensemble, Session } from '../../storage/outside/zookeeper/session.ts';
import { escapedName } from '../catalog/folder.ts';
import type { CollectionStore } from './store.ts';

export interface KeeperOptions extends Ensemble {
  readonly path: string;
  /** How often the changes of other servers are read. */
  readonly updateMs: number;
}

const SUFFIX = '.sql';
const ATTEMPTS = 10;

/** It goes on giving what it last read while ZooKeeper cannot be reached, and reports that. */
export async function keeperStore(
  options: KeeperOptions,
  report: (error: MillraceError) => void,
): Promise<CollectionStore> {
  const [closing, turns] = [new AbortController(), new Mutex()];
  const root = options.path.replace(/\/$/, '');
  let texts = new Map<string, string>();
  let current: Session | undefined;
  let timer: NodeJS.Timeout | undefined;

  const inSession = (work: (session: Session) => Promise<void>) =>
    turns.run(async () => {
      if (!current?.line.isOpen) current = await Session.open(options, closing.signal);
      return work(current);
    });

  async function refresh(session: Session): Promise<void> {
    const found = new Map<string, string>();
    for (const child of (await session.children(root)).filter((name) => name.endsWith(SUFFIX))) {
      const node = await session.read(`${root}/${child}`);
      if (node) found.set(decodeURIComponent(child.slice(0, -SUFFIX.length)), node.text);
    }
    texts = found;
  }

  /** False if another server has changed the node meanwhile. */
  async function write(session: Session, path: string, edit: (text: string | undefined) => string | undefined) {
    const before = await session.read(path);
    const text = edit(before?.text);
    if (text === before?.text) return true;
    if (text === undefined) return !before || session.remove(path, before.version);
    return before ? session.write(path, text, before.version) : session.create(path, text);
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
