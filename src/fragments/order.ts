/** Comparing two operands that are not NULL and whose values are on the same scale. */
import { bytesOf } from '../runtime/bytes.ts';
import { isText } from '../runtime/types/data-type.ts';
import { integerShape } from '../runtime/types/integers.ts';
import { type Code, js, not } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asBoxed, asBytes, asWords, payloadOf } from './forms.ts';
import type { Operand } from './operand.ts';

export type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';

const OPERATORS: Readonly<Record<Relation, Code>> = {
  '=': js`===`,
  '!=': js`!==`,
  '<': js`<`,
  '<=': js`<=`,
  '>': js`>`,
  '>=': js`>=`,
};

/** Two numbers that compare as the operands do, if there are such. */
function asComparableNumbers(g: Emitter, a: Operand, b: Operand): readonly [Code, Code] | undefined {
  if (a.form === 'number' && b.form === 'number') return [a.value, b.value];
  if (b.form === 'code' && a.form !== 'code') {
    const swapped = asComparableNumbers(g, b, a);
    return swapped && [swapped[1], swapped[0]];
  }
  if (a.form !== 'code' || !a.dictionary.shared) return undefined;
  const { shared } = a.dictionary;
  if (b.form === 'code') return b.dictionary.shared === shared ? [a.code, b.code] : undefined;
  if (typeof b.constant !== 'string') return undefined;
  const text = bytesOf(b.constant);
  const rank = g.keep('rank', (bind) => js`${g.kernel('rankInDictionary')}(${bind(shared)}, ${bind(text)})`);
  return [js`${a.code} * 2`, rank];
}

function hasWords(operand: Operand): boolean {
  return operand.form === 'number' ? operand.range !== undefined : integerShape(operand.type)?.bits === 64;
}

/** An integer's words as numbers that compare in order: the high one signed as its type is, the low one unsigned. */
function orderedWords(g: Emitter, operand: Operand): readonly [high: Code, low: Code] {
  const { low, high } = asWords(g, operand);
  const unsigned = operand.form !== 'number' && !integerShape(operand.type)?.signed;
  return [unsigned ? js`(${high} >>> 0)` : high, js`(${low} >>> 0)`];
}

function mayBeNegative(operand: Operand): boolean {
  return operand.form === 'number' ? (operand.range?.min ?? -1) < 0 : (integerShape(operand.type)?.signed ?? true);
}

function bytesArguments(g: Emitter, a: Operand, b: Operand): Code {
  const [x, y] = [asBytes(g, a), asBytes(g, b)];
  return js`${x.bytes}, ${x.start}, ${x.end}, ${y.bytes}, ${y.start}, ${y.end}`;
}

const bothBoxed = (a: Operand, b: Operand): boolean => a.form === 'boxed' && b.form === 'boxed';

/** The test `a relation b`, for numbers or strings. As in IEEE 754, NaN is unequal to everything. */
export function emitRelation(g: Emitter, relation: Relation, a: Operand, b: Operand): Code {
  const operator = OPERATORS[relation];
  const equality = relation === '=' || relation === '!=';
  const numbers = asComparableNumbers(g, a, b);
  if (numbers) return js`${numbers[0]} ${operator} ${numbers[1]}`;

  if (hasWords(a) && hasWords(b) && !bothBoxed(a, b)) {
    if (equality) {
      const [x, y] = [asWords(g, a), asWords(g, b)];
      // Equal words are different numbers when the top bit is a sign on one side only.
      const unsignedWords = [a, b].some((side) => side.form !== 'number' && !mayBeNegative(side));
      const sign = unsignedWords && [a, b].some(mayBeNegative) ? js` | (${x.high} >> 31)` : js``;
      return js`((${x.low} ^ ${y.low}) | (${x.high} ^ ${y.high})${sign}) ${operator} 0`;
    }
    const [[aHigh, aLow], [bHigh, bLow]] = [orderedWords(g, a), orderedWords(g, b)];
    return js`(${aHigh} === ${bHigh} ? ${aLow} ${operator} ${bLow} : ${aHigh} ${operator} ${bHigh})`;
  }
  if (isText(a.type) && !bothBoxed(a, b)) {
    if (!equality) return js`${g.kernel('compareBytes')}(${bytesArguments(g, a, b)}) ${operator} 0`;
    const equal = js`${g.kernel('equalBytes')}(${bytesArguments(g, a, b)})`;
    return relation === '=' ? equal : not(equal);
  }
  // Loose equality compares a bigint with a number exactly.
  const loose = relation === '=' ? js`==` : relation === '!=' ? js`!=` : operator;
  return js`${asBoxed(g, a)} ${loose} ${asBoxed(g, b)}`;
}

/** Negative, zero or positive, as `compareValues` gives for two operands of one type. NULLs are allowed. */
export function emitOrder(g: Emitter, a: Operand, b: Operand, special: 1 | -1): Code {
  if (a.isNull && b.isNull) {
    const order = g.let('order', js`(+${a.isNull} - +${b.isNull}) * ${special} | 0`);
    g.if(js`!${a.isNull} && !${b.isNull}`, () => {
      g.line(js`${order} = ${emitOrder(g, payloadOf(a), payloadOf(b), special)};`);
    });
    return order;
  }
  const numbers = asComparableNumbers(g, a, b);
  if (numbers) {
    const [x, y] = numbers;
    if (a.type.kind === 'Float') return g.const('order', js`${g.kernel('compareFloats')}(${x}, ${y}, ${special})`);
    return g.const('order', js`+(${x} > ${y}) - +(${x} < ${y})`);
  }
  if (hasWords(a) && hasWords(b)) {
    const [[aHigh, aLow], [bHigh, bLow]] = [orderedWords(g, a), orderedWords(g, b)];
    const sign = (x: Code, y: Code) => js`+(${x} > ${y}) - +(${x} < ${y})`;
    return g.const('order', js`${sign(aHigh, bHigh)} || ${sign(aLow, bLow)}`);
  }
  if (isText(a.type)) return g.const('order', js`${g.kernel('compareBytes')}(${bytesArguments(g, a, b)})`);
  return g.const('order', js`${g.kernel('compareValues')}(${asBoxed(g, a)}, ${asBoxed(g, b)}, ${special})`);
}
