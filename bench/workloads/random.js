/** ClickHouse expressions that make repeatable random values of a row's `number`. */

/** A whole number below `count`. Each `salt` gives another sequence. */
export const uniform = (salt, count, of = 'number') => `(cityHash64(${of}, ${salt}) % ${count})`;

/** The same, with small values far more common. */
export const skewed = (salt, count, of = 'number') => `toUInt64(pow(${uniform(salt, 1e6, of)} / 1e6, 4) * ${count})`;

export const oneOf = (salt, words, of = 'number') =>
  `[${words.map((word) => `'${word}'`)}][1 + ${skewed(salt, words.length, of)}]`;
