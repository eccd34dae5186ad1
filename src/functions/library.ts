/** The functions that are loaded when a query first names one. A new family is a line here. */

import { AGGREGATE_LIBRARY } from './aggregates/library.ts';
import { EVALUATE_MODEL } from './aggregates/statistics/learning.ts';
import { ARITHMETIC_LIBRARY } from './arithmetic/library.ts';
import { BITMAPS_LIBRARY } from './bitmaps/index.ts';
import { CONTAINERS_LIBRARY } from './containers/library.ts';
import { CONVERSION_LIBRARY } from './conversion/library.ts';
import { DATES_LIBRARY } from './dates/library.ts';
import { DICTIONARIES_LIBRARY } from './dictionaries/index.ts';
import { DISTANCES_LIBRARY } from './distances/index.ts';
import { ENCODING_LIBRARY } from './encoding/index.ts';
import { ENCRYPTION_LIBRARY } from './encryption/index.ts';
import type { Families } from './family.ts';
import { HASHES_LIBRARY } from './hashes/index.ts';
import { INTROSPECTION_LIBRARY } from './introspection/library.ts';
import { IP_LIBRARY } from './ip/index.ts';
import { JSON_LIBRARY } from './json/index.ts';
import { LOGIC_LIBRARY } from './logic/library.ts';
import { MATHS_LIBRARY } from './maths/library.ts';
import { RANDOM_LIBRARY } from './random/library.ts';
import { READABLE_LIBRARY } from './readable/index.ts';
import { ROUNDING_LIBRARY } from './rounding/library.ts';
import { SEARCH_LIBRARY } from './search/index.ts';
import { RUNNING_FUNCTIONS } from './states/running.ts';
import { STRINGS_LIBRARY } from './strings/library.ts';
import { URL_LIBRARY } from './url/index.ts';
import { UUID_LIBRARY } from './uuid/index.ts';
import { VECTORS_LIBRARY } from './vectors/index.ts';

export const LIBRARY: Families = {
  scalars: [
    ['Aggregate states', [EVALUATE_MODEL]],
    ['Arithmetic', ARITHMETIC_LIBRARY],
    ['Bitmaps', BITMAPS_LIBRARY],
    ['Containers', CONTAINERS_LIBRARY],
    ['Conversion', CONVERSION_LIBRARY],
    ['Dates and times', DATES_LIBRARY],
    ['Dictionaries', DICTIONARIES_LIBRARY],
    ['Distances', DISTANCES_LIBRARY],
    ['Encoding', ENCODING_LIBRARY],
    ['Encryption', ENCRYPTION_LIBRARY],
    ['Hashes', HASHES_LIBRARY],
    ['Introspection', INTROSPECTION_LIBRARY],
    ['IP addresses', IP_LIBRARY],
    ['JSON', JSON_LIBRARY],
    ['Logic and nulls', LOGIC_LIBRARY],
    ['Maths', MATHS_LIBRARY],
    ['Numeric indexed vectors', VECTORS_LIBRARY],
    ['Random', RANDOM_LIBRARY],
    ['Readable text', READABLE_LIBRARY],
    ['Rounding', ROUNDING_LIBRARY],
    ['Search', SEARCH_LIBRARY],
    ['Strings', STRINGS_LIBRARY],
    ['URLs', URL_LIBRARY],
    ['UUIDs and IDs', UUID_LIBRARY],
    ['Running values', RUNNING_FUNCTIONS],
  ],
  aggregates: AGGREGATE_LIBRARY,
};
