/** Looking a left row up among a join's stored rows. */
import type { Column } from '../../compiler/plan/expression.ts';
import type { Join } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { choose } from '../../fragments/choose.ts';
import { all, type Code, FALSE, js, not, TRUE } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { constantOperand, payloadOf, testOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { emitRelation } from '../../fragments/order.ts';
import { type Part, type Place, partsAt, placeAt, sameParts } from '../../fragments/record.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { evaluate, evaluateTest } from '../expression.ts';
import { emitPoll, emitPolledLoop } from '../polling.ts';
import type { Consumer, Row } from '../row.ts';
import { splitKeys } from './keys.ts';
import { type IndexAccess, isOrdered, MATCHED, NEVER_MATCHES, openIndex, type StoredSide } from './stored-side.ts';

export const defaultOperand = (g: Emitter, { type }: Column): Operand => constantOperand(g, type, defaultValue(type));

function lookUp(g: Emitter, stored: StoredSide, keys: readonly Operand[]) {
  const { marks, shift } = openIndex(g, stored);
  const { parts, possible } = splitKeys(g, stored.keys, keys);
  const hash = stored.hashing.of(g, parts);
  const bucket = g.const('bucket', js`${hash} >>> ${shift}`);
  return {
    parts,
    hash,
    bucket,
    mayMatch: all([possible, js`((${marks}[${bucket}] >> ((${hash} >>> (${shift} - 4)) & 15) & 1) !== 0)`]),
  };
}

/** A quick test that nearly all keys without a match fail, and none with one. */
export function mayMatch(g: Emitter, stored: StoredSide, keys: readonly Operand[]): Code {
  return lookUp(g, stored, keys).mayMatch;
}

export class Probe {
  readonly #row: Row;
  readonly #step: Join;
  readonly #stored: StoredSide;
  readonly #index: IndexAccess;
  readonly #parts: readonly Part[];
  readonly #hash: Code;
  readonly #nearness: Operand | undefined;
  /** The bucket, as positions of records. */
  readonly #first: Code;
  readonly #end: Code;

  constructor(row: Row, step: Join, stored: StoredSide) {
    const { g } = row;
    [this.#row, this.#step, this.#stored] = [row, step, stored];
    this.#index = openIndex(g, stored);
    const found = lookUp(
      g,
      stored,
      step.keys.map((key) => evaluate(row, key.left)),
    );
    [this.#parts, this.#hash] = [found.parts, found.hash];
    this.#nearness = step.asof && evaluate(row, step.asof.left);
    [this.#first, this.#end] = [g.let('first', js`0`), g.let('end', js`0`)];
    g.if(all([found.mayMatch, this.#nearness ? isOrdered(this.#nearness) : TRUE]), () => {
      g.line(js`${this.#first} = ${this.#index.starts}[${found.bucket}];`);
      g.line(js`${this.#end} = ${this.#index.starts}[${found.bucket} + 1];`);
    });
  }

  emit(consume: Consumer): void {
    const { pairs, keepsLeft, keepsRight } = this.#step;
    if (pairs === 'all') this.#everyMatch(consume);
    else if (keepsRight !== 'none') this.#markMatches();
    else {
      const { g } = this.#row;
      const found = this.#nearness ? this.#nearestMatch(this.#nearness) : this.#firstMatch();
      const alone = g.const('alone', js`${found} < 0`);
      const given = pairs === 'none' ? alone : keepsLeft ? TRUE : not(alone);
      g.if(given, () => consume(this.#paired(found, pairs === 'none' ? TRUE : keepsLeft ? alone : FALSE)));
    }
  }

  #placeOf(position: Code): Place {
    return placeAt(this.#index, this.#row.g.const('base', js`${position} * ${this.#stored.table.stride}`));
  }

  /** The left row with the record at a position, or with default values where `alone` holds. */
  #paired(position: Code, alone: Code): Row {
    const { g } = this.#row;
    const { right, mark } = this.#step;
    const place = this.#placeOf(position);
    const read = (column: Column) => {
      if (alone === FALSE) return this.#stored.load(g, place, column);
      return choose(g, column.type, [{ test: () => alone, value: () => defaultOperand(g, column) }], () =>
        this.#stored.load(g, place, column),
      );
    };
    const row = this.#row.with(columnsOf(right).map((column) => [column, () => read(column)]));
    return mark ? row.with([[mark, () => testOperand(g, not(alone))]]) : row;
  }

  /** Emits `continue` unless the record at a position is a match, and notes it if it is. */
  #skipUnlessMatch(position: Code): Row {
    const { g } = this.#row;
    const { hash, keys, state } = this.#stored;
    const place = this.#placeOf(position);
    const sameKeys = sameParts(
      g,
      this.#parts,
      partsAt(
        place,
        keys.flatMap(({ slot }) => slot.fields),
      ),
    );
    const usable = state ? js`${place.at(state)} !== ${NEVER_MATCHES}` : TRUE;
    g.line(js`if (${not(all([js`${place.at(hash)} === ${this.#hash}`, sameKeys, usable]))}) continue;`);
    const pair = this.#paired(position, FALSE);
    if (this.#step.condition) g.line(js`if (${not(evaluateTest(pair, this.#step.condition))}) continue;`);
    // Lanes that race write the same value.
    if (state) g.line(js`${place.at(state)} = ${MATCHED};`);
    return pair;
  }

  #everyMatch(consume: Consumer): void {
    const { g, pipeline } = this.#row;
    pipeline.expands = true;
    if (!this.#step.keepsLeft) {
      emitPolledLoop(g, this.#first, this.#end, (position) => consume(this.#skipUnlessMatch(position)));
      return;
    }
    // One more round, past the bucket's end, gives the row alone if nothing has matched.
    const matched = g.let('matched', FALSE);
    g.for(this.#first, js`${this.#end} + +!${matched}`, (position) => {
      emitPoll(g);
      const alone = g.const('alone', js`${position} === ${this.#end}`);
      g.if(not(alone), () => {
        this.#skipUnlessMatch(position);
        g.line(js`${matched} = true;`);
      });
      consume(this.#paired(position, alone));
    });
  }

  /** With a condition, even a search for one match may try every stored row. */
  #pollSearch(): void {
    if (!this.#step.condition) return;
    this.#row.pipeline.expands = true;
    emitPoll(this.#row.g);
  }

  #markMatches(): void {
    const { g } = this.#row;
    const { state } = this.#stored;
    g.for(this.#first, this.#end, (position) => {
      this.#pollSearch();
      if (state) g.line(js`if (${this.#placeOf(position).at(state)} !== 0) continue;`);
      this.#skipUnlessMatch(position);
    });
  }

  /** The position of the first match that a loop meets, or -1. */
  #search(loop: (position: Code) => Code): Code {
    const { g } = this.#row;
    const [found, position] = [g.let('found', js`-1`), g.name('i')];
    g.block(loop(position), () => {
      this.#pollSearch();
      this.#skipUnlessMatch(position);
      g.line(js`${found} = ${position};`);
      g.line(js`break;`);
    });
    return found;
  }

  #firstMatch(from = this.#first): Code {
    return this.#search((i) => js`for (let ${i} = ${from}; ${i} < ${this.#end}; ${i}++)`);
  }

  /** A bucket is in ascending order of the ASOF value, so halving finds where the inequality turns. */
  #nearestMatch(value: Operand): Code {
    const { g } = this.#row;
    const relation = this.#step.asof?.relation ?? '>=';
    const looksBack = relation === '>' || relation === '>=';
    const [low, high] = [g.let('low', this.#first), g.let('high', this.#end)];
    g.block(js`while (${low} < ${high})`, () => {
      const middle = g.const('middle', js`(${low} + ${high}) >>> 1`);
      const other = this.#stored.asof?.load(g, this.#placeOf(middle)) ?? value;
      const holds = emitRelation(g, relation, payloadOf(value), other);
      g.if(
        looksBack ? holds : not(holds),
        () => g.line(js`${low} = ${middle} + 1;`),
        () => g.line(js`${high} = ${middle};`),
      );
    });
    return looksBack
      ? this.#search((i) => js`for (let ${i} = ${low} - 1; ${i} >= ${this.#first}; ${i}--)`)
      : this.#firstMatch(low);
  }
}
