/** From loosest to tightest. */
export const Precedence = {
  lambda: 1,
  conditional: 2,
  or: 3,
  and: 4,
  not: 5,
  is: 6,
  between: 7,
  comparison: 8,
  concat: 9,
  sum: 10,
  product: 11,
  timeZone: 12,
  negate: 13,
  postfix: 14,
} as const;

export interface Operator {
  readonly keys: readonly string[];
  /** The function that it calls. */
  readonly name: string;
  readonly precedence: number;
  /** A `chain` gathers `a AND b AND c` into one call; a `special` has a grammar of its own. */
  readonly form: 'binary' | 'chain' | 'suffix' | 'special';
}

function level(precedence: number, form: Operator['form'], names: Record<string, string>): Operator[] {
  return Object.entries(names).map(([spelling, name]) => ({ keys: spelling.split(' '), name, precedence, form }));
}

/** Every operator that follows an operand. A function's first spelling is the one that is printed. */
export const OPERATORS: readonly Operator[] = [
  ...level(Precedence.lambda, 'special', { '->': 'lambda' }),
  ...level(Precedence.conditional, 'special', { '?': 'if' }),
  ...level(Precedence.or, 'chain', { OR: 'or' }),
  ...level(Precedence.and, 'chain', { AND: 'and' }),
  ...level(Precedence.between, 'special', { BETWEEN: 'between', 'NOT BETWEEN': 'notBetween' }),
  ...level(Precedence.comparison, 'binary', {
    '=': 'equals',
    '==': 'equals',
    '!=': 'notEquals',
    '<>': 'notEquals',
    '<': 'less',
    '>': 'greater',
    '<=': 'lessOrEquals',
    '>=': 'greaterOrEquals',
    '<=>': 'isNotDistinctFrom',
    LIKE: 'like',
    ILIKE: 'ilike',
    'NOT LIKE': 'notLike',
    'NOT ILIKE': 'notILike',
    REGEXP: 'match',
    IN: 'in',
    'NOT IN': 'notIn',
    'GLOBAL IN': 'globalIn',
    'GLOBAL NOT IN': 'globalNotIn',
  }),
  ...level(Precedence.is, 'binary', {
    'IS DISTINCT FROM': 'isDistinctFrom',
    'IS NOT DISTINCT FROM': 'isNotDistinctFrom',
  }),
  ...level(Precedence.is, 'suffix', {
    'IS NULL': 'isNull',
    'IS NOT NULL': 'isNotNull',
    'IS UNKNOWN': 'isNull',
    'IS NOT UNKNOWN': 'isNotNull',
  }),
  ...level(Precedence.is, 'special', {
    'IS TRUE': 'isTruth',
    'IS FALSE': 'isTruth',
    'IS NOT TRUE': 'isNotTruth',
    'IS NOT FALSE': 'isNotTruth',
  }),
  ...level(Precedence.concat, 'chain', { '||': 'concat' }),
  ...level(Precedence.sum, 'binary', { '+': 'plus', '-': 'minus' }),
  ...level(Precedence.product, 'binary', {
    '*': 'multiply',
    '/': 'divide',
    '%': 'modulo',
    MOD: 'modulo',
    DIV: 'intDiv',
  }),
  ...level(Precedence.timeZone, 'binary', { 'AT TIME ZONE': 'toTimeZone' }),
  ...level(Precedence.timeZone, 'special', { 'AT LOCAL': 'atLocal' }),
  ...level(Precedence.postfix, 'special', { '[': 'arrayElement', '.': 'tupleElement', '::': 'CAST' }),
];

/** ClickHouse keeps no trace of these operators, and prints the call. */
export const PRINTED_AS_CALLS: ReadonlySet<string> = new Set(['concat', 'intDiv', 'match', 'toTimeZone']);

const byFirstKey = new Map<string, Operator[]>();
for (const operator of OPERATORS) {
  byFirstKey.set(operator.keys[0], [...(byFirstKey.get(operator.keys[0]) ?? []), operator]);
}

export const operatorsStartingWith = (key: string): readonly Operator[] | undefined => byFirstKey.get(key);
