/** Values that depend on a branch. */
import { bytesOf } from '../runtime/bytes.ts';
import type { Dictionary } from '../runtime/columns/column.ts';
import { rankInDictionary } from '../runtime/kernels/compare.ts';
import { type DataType, isText } from '../runtime/types/data-type.ts';
import { integerShape, unionOfRanges } from '../runtime/types/integers.ts';
import { type Code, FALSE, js, TRUE } from './code.ts';
import type { Emitter, Scope } from './emitter.ts';
import { asBoxed, asBytes, asFields, asWords, payloadOf, sharedDictionary } from './forms.ts';
import type { Operand } from './operand.ts';

/** An operand, and the scope that computes it. */
interface Outcome {
  readonly scope: Scope;
  readonly operand: Operand;
}

export interface Case {
  /** Emits the condition, which is reached only if no earlier one held. */
  readonly test: () => Code;
  readonly value: () => Operand;
}

/**
 * The value of the first case whose test holds, or `otherwise`. Only that one is computed. Each value
 * has the given type, or that type without Nullable.
 */
export function choose(g: Emitter, type: DataType, cases: readonly Case[], otherwise: () => Operand): Operand {
  // The cases follow one another in a labelled block, so that a long CASE does not nest.
  const label = g.name('choice');
  const chain = g.branch();
  const outcomes: Outcome[] = [];
  g.within(chain, () => {
    for (const { test, value } of cases) {
      const condition = test();
      if (condition === FALSE) continue;
      if (condition === TRUE) return outcomes.push({ scope: chain, operand: value() });
      const scope = g.branch();
      outcomes.push({ scope, operand: g.within(scope, value) });
      g.nest([js`if (${condition}) {`, scope]);
    }
    return outcomes.push({ scope: chain, operand: otherwise() });
  });
  const result = unify(g, type, outcomes);
  for (const { scope } of outcomes) if (scope !== chain) scope.statements.push(js`break ${label};`);
  g.nest([js`${label}: {`, chain]);
  return result;
}

/** A whole number only for a constant that is an entry. */
const codeOf = (dictionary: Dictionary, { constant }: Operand): number =>
  typeof constant === 'string' ? rankInDictionary(dictionary, bytesOf(constant)) / 2 : Number.NaN;

/** The sorted dictionary that has every one of the operands, if there is one. */
function commonDictionary(operands: readonly Operand[]): Dictionary | undefined {
  const [shared] = operands.flatMap((operand) => (operand.form === 'code' ? [operand.dictionary.shared] : []));
  const has = (operand: Operand) =>
    shared &&
    (operand.form === 'code' ? operand.dictionary.shared === shared : Number.isInteger(codeOf(shared, operand)));
  return operands.every(has) ? shared : undefined;
}

/** Declares variables in the current scope, in a form that fits every outcome, and has each outcome assign them. */
function unify(g: Emitter, type: DataType, outcomes: readonly Outcome[]): Operand {
  const variable = (initial: Code, read: (operand: Operand) => Code): Code => {
    const name = g.let('chosen', initial);
    for (const { scope, operand } of outcomes) g.within(scope, () => g.line(js`${name} = ${read(operand)};`));
    return name;
  };
  const convert = (change: (operand: Operand) => Operand): Outcome[] =>
    outcomes.map(({ scope, operand }) => ({ scope, operand: g.within(scope, () => change(operand)) }));
  const operands = outcomes.map(({ operand }) => operand);

  if (type.kind === 'Nullable') {
    const isNull = variable(FALSE, (operand) => operand.isNull ?? FALSE);
    return { ...unify(g, type.inner, convert(payloadOf)), type, isNull };
  }
  if (type.kind === 'Tuple') {
    const split = outcomes.map(({ scope, operand }) => g.within(scope, () => asFields(g, operand)));
    const fieldOutcomes = (i: number) => outcomes.map(({ scope }, n) => ({ scope, operand: split[n][i] }));
    return { type, form: 'tuple', fields: type.elements.map((element, i) => unify(g, element, fieldOutcomes(i))) };
  }
  if (operands.every((operand) => operand.form === 'number')) {
    const value = variable(js`0`, (operand) => (operand.form === 'number' ? operand.value : js`0`));
    const ranges = operands.flatMap(({ range }) => range ?? []);
    return { type, form: 'number', value, range: type.kind === 'Float' ? undefined : ranges.reduce(unionOfRanges) };
  }
  const shared = commonDictionary(operands);
  if (shared) {
    const code = variable(js`0`, (operand) =>
      operand.form === 'code' ? operand.code : g.bind(codeOf(shared, operand)),
    );
    return { type, form: 'code', code, dictionary: sharedDictionary(g, shared) };
  }
  const allBoxed = operands.every((operand) => operand.form === 'boxed' && operand.constant === undefined);
  if (integerShape(type)?.bits === 64 && !allBoxed) {
    const low = variable(js`0`, (operand) => asWords(g, operand).low);
    return { type, form: 'words', low, high: variable(js`0`, (operand) => asWords(g, operand).high) };
  }
  if (isText(type) && !allBoxed) {
    const stretches = convert((operand) => ({ type, ...asBytes(g, operand) }));
    const [bytes, start, end] = [g.let('bytes', js`undefined`), g.let('start', js`0`), g.let('end', js`0`)];
    for (const { scope, operand } of stretches) {
      const stretch = asBytes(g, operand);
      scope.statements.push(js`${bytes} = ${stretch.bytes}; ${start} = ${stretch.start}; ${end} = ${stretch.end};`);
    }
    return { type, form: 'bytes', bytes, start, end };
  }
  return { type, form: 'boxed', value: variable(js`undefined`, (operand) => asBoxed(g, operand)) };
}
