/** A cache's requests to its source: a few at a time, with a bounded queue of others. */
import { MillraceError } from '../../runtime/errors.ts';
import type { Parameters } from '../outside/parameters.ts';

/** Each with its default. */
export const QUEUE_LIMITS = {
  max_update_queue_size: 100_000,
  update_queue_push_timeout_milliseconds: 10,
  query_wait_timeout_milliseconds: 60_000,
  max_threads_for_updates: 4,
};

type Limit = keyof typeof QUEUE_LIMITS;

export class UpdateQueue {
  readonly #layout: Parameters;
  readonly #waiting: (() => Promise<void>)[] = [];
  /** Each puts a task into the queue, once that has room. */
  readonly #pushing = new Set<() => void>();
  #running = 0;

  constructor(layout: Parameters) {
    this.#layout = layout;
    for (const name of ['max_update_queue_size', 'max_threads_for_updates'] as const)
      if (this.#limit(name) === 0) layout.invalid(name, 'above 0');
  }

  /** The task still runs if whoever waits for it gives up. */
  async run<Result>(task: () => Promise<Result>): Promise<Result> {
    let push = () => {};
    let pushed = () => {};
    const queued = new Promise<void>((resolve) => {
      pushed = resolve;
    });
    const done = new Promise<Result>((resolve, reject) => {
      push = () => {
        this.#waiting.push(() => task().then(resolve, reject));
        pushed();
      };
    });
    this.#pushing.add(push);
    this.#advance();
    await this.#within('update_queue_push_timeout_milliseconds', queued, 'CACHE_DICTIONARY_UPDATE_FAIL').finally(() =>
      this.#pushing.delete(push),
    );
    return this.#within('query_wait_timeout_milliseconds', done, 'TIMEOUT_EXCEEDED');
  }

  #limit(name: Limit): number {
    return this.#layout.integer(name, QUEUE_LIMITS[name]);
  }

  #advance(): void {
    for (;;) {
      const next = this.#running < this.#limit('max_threads_for_updates') ? this.#waiting.shift() : undefined;
      const [push] = this.#pushing;
      if (next) {
        this.#running++;
        void next().then(() => {
          this.#running--;
          this.#advance();
        });
      } else if (push && this.#waiting.length < this.#limit('max_update_queue_size')) {
        this.#pushing.delete(push);
        push();
      } else return;
    }
  }

  #within<Result>(
    name: Limit,
    wait: Promise<Result>,
    code: 'CACHE_DICTIONARY_UPDATE_FAIL' | 'TIMEOUT_EXCEEDED',
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      const limit = this.#limit(name);
      const expire = () =>
        reject(new MillraceError(code, `An update of ${this.#layout.owner} has waited longer than ${name}, ${limit}`));
      const timer = setTimeout(expire, Math.min(limit, 2 ** 31 - 1));
      wait.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
