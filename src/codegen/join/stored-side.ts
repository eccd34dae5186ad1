/** The pipeline that stores a join's right input, and how later pipelines read what it stored. */
import type { Column, Expr } from '../../compiler/plan/expression.ts';
import type { Join } from '../../compiler/plan/step.ts';
import { columnsOf } from '../../compiler/plan/structure.ts';
import { all, type Code, FALSE, js, not, TRUE } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { payloadOf } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import {
  type Place,
  placeAt,
  type RecordArrays,
  type RecordField,
  RecordLayout,
  recordArrays,
  storeParts,
} from '../../fragments/record.ts';
import { Slot } from '../../fragments/slot.ts';
import { fail } from '../../runtime/errors.ts';
import { evaluate } from '../expression.ts';
import type { JoinTable } from '../program.ts';
import type { Row } from '../row.ts';
import { hashFor, type KeyHash, KeySlot, splitKeys } from './keys.ts';

export interface StoredSide {
  readonly table: JoinTable;
  readonly hash: RecordField;
  readonly hashing: KeyHash;
  readonly keys: readonly KeySlot[];
  readonly asof: Slot | undefined;
  /** One of MATCHED and NEVER_MATCHES, or zero; absent unless right rows are given on their own. */
  readonly state: RecordField | undefined;
  load(g: Emitter, place: Place, column: Column): Operand;
}

export const MATCHED = 1;
/** The row has a NULL key, and is stored only to be given alone. */
export const NEVER_MATCHES = 2;

/** The test of whether an ASOF value takes part: NULL and NaN are near nothing. */
export function isOrdered(value: Operand): Code {
  const isNumber = value.form === 'number' && !value.range ? js`${value.value} === ${value.value}` : TRUE;
  return all([not(value.isNull ?? FALSE), isNumber]);
}

export function storeRight(row: Row, step: Join, lookups: number): StoredSide {
  const { g, pipeline } = row;
  pipeline.begin('Store for join');
  // Which match is the first, or the nearest, depends on the order of the rows.
  if (step.pairs === 'first' && !step.testsOnly && pipeline.ordered) pipeline.serial = true;

  const layout = new RecordLayout();
  const hash = layout.add('word');
  const state = step.keepsRight === 'none' ? undefined : layout.add('word');
  const values = step.keys.map((key) => evaluate(row, key.right));
  const keys = step.keys.map((key, i) => new KeySlot(layout, key, values[i]));
  // An ASOF bucket is searched by halving, which other keys in it would hinder.
  const hashing = hashFor(keys, step.asof ? 0 : lookups);
  const nearness = step.asof && evaluate(row, step.asof.right);
  const asof = nearness && new Slot(layout, { ...payloadOf(nearness), constant: undefined });

  // A column that is a key is read from the key's fields, unless that would lose its NULLs or its dictionary.
  const slots = new Map<Expr, Slot>(
    step.keys.flatMap(({ right }, i) => (values[i].isNull || values[i].form === 'code' ? [] : [[right, keys[i].slot]])),
  );
  const others = columnsOf(step.right)
    .filter((column) => !slots.has(column))
    .map((column) => {
      const operand = row.read(column);
      const slot = new Slot(layout, operand);
      slots.set(column, slot);
      return { slot, operand };
    });

  const { stride, strings } = layout;
  const kept = pipeline.keep(g.name('stored'), js`new ${g.kernel('JoinRows')}(memory, ${stride})`);
  const owner = g.hoist('stored', kept);
  g.prologue.statements.push(js`${owner}.prepare(to - from);`);
  const arrays = g.within(g.prologue, () => recordArrays(g, owner));
  const { parts, possible } = splitKeys(g, keys, values);
  const matchable = all([possible, nearness ? isOrdered(nearness) : TRUE]);
  g.block(js`if (${state ? TRUE : matchable})`, () => {
    if (pipeline.expands) makeRoom(g, arrays);
    const place = placeAt(arrays, g.const('base', js`${owner}.count++ * ${stride}`));
    g.line(js`${place.at(hash)} = ${hashing.of(g, parts)};`);
    if (state) g.line(js`${place.at(state)} = ${matchable} ? 0 : ${NEVER_MATCHES};`);
    storeParts(
      g,
      place,
      keys.flatMap(({ slot }) => slot.fields),
      parts,
    );
    if (nearness) asof?.store(g, place, payloadOf(nearness));
    for (const { slot, operand } of others) slot.store(g, place, operand);
  });
  const load = (emitter: Emitter, place: Place, column: Column) => ({
    ...(slots.get(column) ?? fail('LOGICAL_ERROR', `${column.name} is not stored`)).load(emitter, place),
    type: column.type,
  });
  return {
    table: {
      runs: pipeline.leave(() => js`${kept}.finish()`),
      stride,
      strings,
      dropsMisses: !step.keepsLeft,
      leastBuckets: hashing.leastBuckets,
    },
    hash,
    hashing,
    keys,
    asof,
    state,
    load,
  };
}

function makeRoom(g: Emitter, { owner, words, doubles }: RecordArrays): void {
  g.line(js`${owner}.prepare(1);`);
  g.line(js`${words} = ${owner}.words;`);
  g.line(js`${doubles} = ${owner}.doubles;`);
}

/** A JoinIndex's fields, as local variables. */
export interface IndexAccess extends RecordArrays {
  readonly shift: Code;
  readonly starts: Code;
  readonly marks: Code;
}

export function openIndex(g: Emitter, { table }: StoredSide): IndexAccess {
  return g.within(g.prologue, () =>
    g.once(table, () => {
      const owner = g.link('index', { kind: 'join', table });
      return {
        owner,
        words: g.const('words', js`${owner}.words`),
        doubles: g.const('doubles', js`${owner}.doubles`),
        shift: g.const('shift', js`${owner}.shift`),
        starts: g.const('starts', js`${owner}.starts`),
        marks: g.const('marks', js`${owner}.marks`),
      };
    }),
  );
}
