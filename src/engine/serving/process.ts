import { scanToken } from '../../compiler/syntax/lexer.ts';
import { withoutSecrets } from '../../compiler/syntax/secrets.ts';
import { accountTotal } from '../../runtime/lease.ts';
import { type Amounts, checkQuotas, spend, type Usage } from '../access/quotas.ts';
import { Execution } from '../execution.ts';
import type { Settings } from '../settings.ts';

/** Who asks, and how. */
export interface Client {
  readonly user: string;
  readonly address: string;
  readonly userAgent: string;
  readonly quotaKey: string;
}

export interface Submission {
  readonly id: string;
  /** Without an insert's data. */
  readonly sql: string;
  readonly database: string;
  readonly client: Client;
  readonly settings: Settings;
  /** The user's quotas, as they stand now. */
  usages(): readonly Usage[];
}

const LONGEST_SHOWN = 10_000;

/** A copy, since a slice of a string keeps all of that alive. */
export const clipped = (text: string, length = LONGEST_SHOWN): string => Buffer.from(text.slice(0, length)).toString();

function kindOf(sql: string): string {
  const { key } = scanToken(sql, 0);
  if (/^(SELECT|WITH|FROM|\()$/.test(key)) return 'Select';
  return /^[A-Z]{1,10}$/.test(key) ? key[0] + key.slice(1).toLowerCase() : 'None';
}

/** A client's statement while it runs. */
export class Process {
  readonly id: string;
  /** Without secrets. */
  readonly sql: string;
  /** As in `Select` and `Insert`. */
  readonly kind: string;
  readonly database: string;
  readonly client: Client;
  readonly settings: Settings;
  readonly usages: Submission['usages'];
  readonly startedAt = Date.now();
  readonly execution = new Execution(() => this.#progressed());
  readonly ended: Promise<void>;
  resultRows = 0;
  resultBytes = 0;
  peakMemory = 0;
  isCancelled = false;
  #spent: Amounts = {};
  #end = () => {};

  constructor({ id, sql, database, client, settings, usages }: Submission) {
    this.id = id;
    this.sql = clipped(withoutSecrets(sql).trim());
    this.kind = kindOf(sql);
    this.database = database;
    this.client = client;
    this.settings = settings;
    this.usages = usages;
    this.ended = new Promise((resolve) => {
      this.#end = resolve;
    });
  }

  get seconds(): number {
    return (performance.now() - this.execution.startedAt) / 1000;
  }

  get memory(): number {
    return accountTotal(this.execution.memory);
  }

  /** Counts the query against its quotas, and fails if any is used up. */
  start(): void {
    const [usages, selects, inserts] = [this.usages(), this.kind === 'Select', this.kind === 'Insert'];
    spend(usages, { queries: 1, query_selects: Number(selects), query_inserts: Number(inserts) });
    checkQuotas(
      usages,
      (resource) => (resource !== 'query_selects' || selects) && (resource !== 'query_inserts' || inserts),
    );
  }

  addResult(rows: number, bytes: number): void {
    this.resultRows += rows;
    this.resultBytes += bytes;
    this.#progressed();
  }

  cancel(message: string): void {
    this.isCancelled = true;
    this.execution.cancel(message);
  }

  end(failed: boolean): void {
    this.peakMemory = Math.max(this.peakMemory, this.memory);
    this.execution.end();
    this.#end();
    spend(this.#settle(), { errors: Number(failed) });
  }

  #progressed(): void {
    this.peakMemory = Math.max(this.peakMemory, this.memory);
    checkQuotas(this.#settle(), (resource) => resource in this.#spent);
  }

  /** Counts what has been used since the last time. */
  #settle(): readonly Usage[] {
    const usages = this.usages();
    const { rowsRead, bytesRead, bytesWritten } = this.execution;
    const now = {
      read_rows: rowsRead,
      read_bytes: bytesRead,
      written_bytes: bytesWritten,
      result_rows: this.resultRows,
      result_bytes: this.resultBytes,
      execution_time: this.seconds,
    };
    const since = Object.entries(now).map(([resource, amount]) => [
      resource,
      amount - (this.#spent[resource as keyof Amounts] ?? 0),
    ]);
    spend(usages, Object.fromEntries(since));
    this.#spent = now;
    return usages;
  }
}
