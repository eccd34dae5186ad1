import { encodeUtf8 } from '../bytes.ts';

/** The byte strings for false and for true, outside of containers. */
export type TruthWords = readonly [no: string, yes: string];

export const STANDARD_TRUTH: TruthWords = ['false', 'true'];

export function truthWordsOf(settings: Readonly<Record<`bool_${boolean}_representation`, string>>): TruthWords {
  const { bool_false_representation: no, bool_true_representation: yes } = settings;
  return no === 'false' && yes === 'true' ? STANDARD_TRUTH : [encodeUtf8(no), encodeUtf8(yes)];
}
