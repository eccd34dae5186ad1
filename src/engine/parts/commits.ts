import { Mutex } from '../../runtime/mutex.ts';
import type { PartData } from '../../storage/parts/part.ts';
import type { Contents } from './table.ts';

export type Change = (contents: Contents) => Contents | Promise<Contents>;

interface Waiting {
  readonly written: readonly PartData[];
  readonly change: Change;
  resolve(): void;
  reject(error: unknown): void;
}

const dataOf = ({ parts, detached }: Contents): PartData[] => [...parts, ...detached].map(({ data }) => data);

/** The changes to one table, in turn. Those that have gathered while one was being saved are saved together. */
export class Commits {
  readonly #current: () => Contents;
  readonly #publish: (after: Contents) => Promise<void>;
  readonly #turns = new Mutex();
  readonly #waiting: Waiting[] = [];

  constructor(current: () => Contents, publish: (after: Contents) => Promise<void>) {
    this.#current = current;
    this.#publish = publish;
  }

  submit(written: readonly PartData[], change: Change): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ written, change, resolve, reject });
      void this.#turns.run(() => this.#commitWaiting());
    });
  }

  idle(): Promise<void> {
    return this.#turns.run(async () => {});
  }

  /** The parts that are dropped are removed. If saving fails, the manifest may yet name the new ones, so they are left to the next start. */
  async #commitWaiting(): Promise<void> {
    const [before, batch, accepted] = [this.#current(), this.#waiting.splice(0), [] as Waiting[]];
    let after = before;
    try {
      for (const waiting of batch) {
        try {
          const changed = await waiting.change(after);
          after = { ...changed, parts: changed.parts.toSorted((a, b) => a.info.minBlock - b.info.minBlock) };
          accepted.push(waiting);
        } catch (error) {
          for (const data of waiting.written) await data.remove();
          waiting.reject(error);
        }
      }
      if (accepted.length === 0) return;
      await this.#publish(after);
      const kept = new Set(dataOf(after));
      const dropped = [...dataOf(before), ...accepted.flatMap(({ written }) => written)].filter(
        (data) => !kept.has(data),
      );
      await Promise.all(dropped.map((data) => data.remove()));
      for (const { resolve } of accepted) resolve();
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  }
}
