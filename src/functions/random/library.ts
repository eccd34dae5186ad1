import { bytesOf, encodeUtf8 } from '../../runtime/bytes.ts';
import { UINT32 } from '../../runtime/types/data-type.ts';
import { identityKey } from '../../runtime/types/value.ts';
import type { ScalarFunction } from '../definition.ts';
import type { Family } from '../family.ts';
import { cityHash64 } from '../hashes/plain.ts';
import { DISTRIBUTION_FUNCTIONS } from './distributions.ts';
import { RANDOM_STRINGS } from './strings.ts';

const randConstant: ScalarFunction = {
  name: 'randConstant',
  description: 'A random UInt32 that is the same for every row of a query. A constant argument tells two calls apart.',
  example: ['SELECT max(randConstant()) - min(randConstant()) FROM numbers(5)', '0'],
  arity: [0, 1],
  nulls: 'own',
  nondeterministic: true,
  exactType: true,
  bind(args, { moment: { seed } }) {
    // Binding is repeated on other threads, so the value must follow from the query's seed.
    const tag = args.map(({ type, constant }) => `${type.name} ${identityKey(constant ?? null)}`);
    const constant = Number(cityHash64(bytesOf(encodeUtf8(`${seed} ${tag}`))) >> 32n);
    return { type: UINT32, constant, run: () => constant };
  },
};

export const RANDOM_LIBRARY: Family = [randConstant, ...DISTRIBUTION_FUNCTIONS, ...RANDOM_STRINGS];
