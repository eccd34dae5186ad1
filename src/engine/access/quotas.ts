import { createHash } from 'node:crypto';
import type { QuotaInterval, QuotaResource } from '../../compiler/syntax/access/ast.ts';
import { fail } from '../../runtime/errors.ts';
import type { Entity } from './entity.ts';
import type { Principal } from './principal.ts';

export type Amounts = Readonly<Partial<Record<QuotaResource, number>>>;

/** What a request's use can be counted under. */
export interface QuotaKeys {
  readonly ip_address: string;
  readonly forwarded_ip_address?: string;
  readonly client_key?: string;
}

/** The use of one quota, under one key, in its present interval. */
export interface Usage {
  readonly quota: string;
  readonly key: string;
  readonly seconds: number;
  /** In milliseconds since 1970. */
  readonly endsAt: number;
  readonly used: Partial<Record<QuotaResource, number>>;
  limits: Amounts;
}

/** Clients choose their keys, so the number and length of those must have an end. */
const [MOST_KEYS, LONGEST_KEY] = [100_000, 1024];

function keyOf({ name, keyedBy = [] }: Entity, user: string, keys: QuotaKeys): string {
  const given = keyedBy.map((kind) => (kind === 'user_name' ? user : keys[kind])).find(Boolean);
  if (given === undefined && keyedBy.includes('client_key'))
    fail('QUOTA_REQUIRES_CLIENT_KEY', `Quota ${name} needs a key: give quota_key or X-ClickHouse-Quota`);
  return given?.slice(0, LONGEST_KEY) ?? '';
}

/** What has been used of every quota since the server started. */
export class QuotaLedger {
  readonly #usages = new Map<string, Usage>();

  /** The present intervals of all the user's quotas. */
  usagesOf({ name: user, quotas }: Principal, keys: QuotaKeys): Usage[] {
    return quotas.flatMap((quota) =>
      (quota.intervals ?? []).map((interval) => this.#usage(quota.name, keyOf(quota, user, keys), interval)),
    );
  }

  get all(): Usage[] {
    return [...this.#usages.values()].filter(({ endsAt }) => endsAt > Date.now());
  }

  #usage(quota: string, key: string, { seconds, randomized, limits = {} }: QuotaInterval): Usage {
    const [id, now, length] = [JSON.stringify([quota, key, seconds]), Date.now(), seconds * 1000];
    const known = this.#usages.get(id);
    if (known && now < known.endsAt) return Object.assign(known, { limits });
    if (!known && this.#usages.size >= MOST_KEYS) this.#makeRoom(now);
    const shift = randomized ? createHash('sha256').update(id).digest().readUIntLE(0, 6) % length : 0;
    const usage = { quota, key, seconds, endsAt: now - ((now + shift) % length) + length, used: {}, limits };
    this.#usages.set(id, usage);
    return usage;
  }

  #makeRoom(now: number): void {
    for (const [id, { endsAt }] of this.#usages) if (endsAt <= now) this.#usages.delete(id);
    if (this.#usages.size >= MOST_KEYS)
      fail('QUOTA_EXCEEDED', `Quotas are being counted under ${MOST_KEYS} keys, and take no new one`);
  }
}

export function spend(usages: readonly Usage[], amounts: Amounts): void {
  for (const { used } of usages) {
    for (const [resource, amount] of Object.entries(amounts) as [QuotaResource, number][])
      used[resource] = (used[resource] ?? 0) + amount;
  }
}

/** Fails if more than a limit has been used of any resource that counts. A limit of zero is none. */
export function checkQuotas(usages: readonly Usage[], counts: (resource: QuotaResource) => boolean): void {
  for (const { quota, seconds, endsAt, used, limits } of usages) {
    for (const [resource, limit] of Object.entries(limits) as [QuotaResource, number][]) {
      if (limit === 0 || (used[resource] ?? 0) <= limit || !counts(resource)) continue;
      const ends = new Date(endsAt).toISOString().replace(/T(.*)\..*/, ' $1 UTC');
      fail(
        'QUOTA_EXCEEDED',
        `Quota ${quota} for ${seconds} s has been exceeded: ${resource} = ${used[resource]}/${limit}. The interval ends at ${ends}`,
      );
    }
  }
}
