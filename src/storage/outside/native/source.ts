import { withoutSecrets } from '../../../compiler/syntax/secrets.ts';
import { quoteName } from '../../../runtime/text/quote.ts';
import type { SentSetting } from './packets.ts';

/** What shards read. */
export type Source = {
  /** For plans and messages. */
  readonly name: string;
  readonly settings?: readonly SentSetting[];
  /** Texts that a shard's error must not repeat. */
  readonly secrets?: readonly string[];
} & (
  | {
      /** What follows FROM on every shard. */
      readonly from: string;
    }
  | {
      /** Each follows FROM once, on any shard. */
      readonly pieces: readonly string[];
    }
);

export const tableSql = (path: readonly string[]): string => path.map(quoteName).join('.');

export const sourceOf = (from: string): Source => ({ name: withoutSecrets(from), from });
