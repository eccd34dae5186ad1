/** The work of a Kafka table. */
import { setTimeout as sleep } from 'node:timers/promises';
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { fail, toMillraceError } from '../../runtime/errors.ts';
import { consume, type Delivery, type Subscriber } from '../../storage/outside/kafka/consumer.ts';
import { kafkaSink } from '../../storage/outside/kafka/producer.ts';
import { KAFKA_SIGNATURE, messageFields } from '../../storage/outside/kafka/signature.ts';
import { Background } from '../background.ts';
import type { TableEntry } from '../catalog/entry.ts';
import type { SessionEnvironment } from '../environment.ts';
import { isSetting } from '../settings.ts';
import { storedParameters } from '../tables/arguments.ts';
import { argumentText, type Sink } from '../tables/engine.ts';
import { tableEnvironment } from '../tables/external.ts';
import { fill, Insertion, viewsOf } from '../tables/insertion.ts';

export interface StreamStatus {
  isConsuming: boolean;
  messages: number;
  commits: number;
  /** The latest. */
  errors: readonly { readonly at: number; readonly message: string }[];
}

const KEPT_ERRORS = 10;
const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [250, 10_000];
/** A direct read ends after this many messages, unless kafka_max_block_size says otherwise. */
const MOST_READ = 2 ** 20;

function settingOf({ definition: { engine, columns } }: TableEntry, outer: SessionEnvironment) {
  const environment = tableEnvironment(outer, engine);
  return [
    storedParameters(KAFKA_SIGNATURE, engine, environment),
    environment.tableContext,
    columns.filter(isStored),
  ] as const;
}

export const producerOf = (entry: TableEntry, environment: SessionEnvironment): Promise<Sink> =>
  kafkaSink(...settingOf(entry, environment));

/** The rows that come before the topics fall silent. Nothing is committed. */
export async function waitingRows(entry: TableEntry, environment: SessionEnvironment): Promise<Block[]> {
  const setting = settingOf(entry, environment);
  const [silence, most] = [
    setting[0].integer('kafka_poll_timeout_ms', 1000),
    setting[0].integer('kafka_max_block_size', 0) || MOST_READ,
  ];
  const deliveries: Delivery[] = [];
  let timer: NodeJS.Timeout | undefined;
  let finish = () => {};
  const subscriber: Subscriber = {
    until: new Promise((resolve) => {
      finish = resolve;
    }),
    polled() {
      timer ??= setTimeout(finish, silence);
    },
    async take(delivery) {
      timer?.refresh();
      if (deliveries.reduce((sum, { count }) => sum + count, 0) < most) deliveries.push(delivery);
      else finish();
      return true;
    },
  };
  await consume(...setting, subscriber).finally(() => clearTimeout(timer));
  return Promise.all(deliveries.map((delivery) => delivery.decode()));
}

/** Until it is stopped. Offsets are committed only once the views' tables have the rows durably, so none is lost. */
export async function feedViews(entry: TableEntry, status: StreamStatus, stop: AbortSignal): Promise<void> {
  const background = new Background(entry.catalog);
  const settings = entry.definition.engine.settings.flatMap(([name, sql]) =>
    isSetting(name) ? [[name, argumentText(sql)] as const] : [],
  );
  const standing = {
    database: entry.database,
    settings: [['session_timezone', entry.definition.timeZone] as const, ...settings],
  };
  const until = new Promise<void>((resolve) => stop.addEventListener('abort', () => resolve()));
  let pause = FIRST_PAUSE_MS;

  /** False if it gave up, because `goesOn` no longer held. */
  async function persist(goesOn: () => boolean, attempt: () => Promise<void>): Promise<boolean> {
    while (!stop.aborted && goesOn()) {
      try {
        await attempt();
        pause = FIRST_PAUSE_MS;
        return true;
      } catch (error) {
        status.errors = [...status.errors, { at: Date.now(), message: toMillraceError(error).message }].slice(
          -KEPT_ERRORS,
        );
        await sleep(pause, undefined, { signal: stop }).catch(() => {});
        pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
      }
    }
    return false;
  }

  const insert = (delivery: Delivery) =>
    background.run(standing, async (context) => {
      const block = await delivery.decode();
      if (viewsOf(entry).length === 0) fail('ABORTED', `No view reads table ${entry.name}`);
      await fill(context, await Insertion.intoViews(context, entry, messageFields()), [block]);
    });

  async function take(delivery: Delivery): Promise<boolean> {
    if (!(await persist(delivery.isCurrent, () => insert(delivery)))) return false;
    status.messages += delivery.count;
    await delivery.commit();
    status.commits++;
    return true;
  }

  status.isConsuming = true;
  await persist(
    () => true,
    () => background.run(standing, ({ environment }) => consume(...settingOf(entry, environment), { take, until })),
  );
  await background.close();
  status.isConsuming = false;
}
