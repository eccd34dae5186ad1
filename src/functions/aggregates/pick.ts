/** Aggregates that pick one row's value. */
import { choose } from '../../fragments/choose.ts';
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { constantOperand } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import { emitOrder, emitRelation } from '../../fragments/order.ts';
import type { Place } from '../../fragments/record.ts';
import { Slot } from '../../fragments/slot.ts';
import { compareValues, defaultValue, type Value } from '../../runtime/types/value.ts';
import { type AggregateBinding, type AggregateFunction, aggregate } from '../aggregate-definition.ts';
import { expectComparable } from '../arguments.ts';
import type { Argument } from '../definition.ts';

/** Which row wins: the first, the last, or the one whose last argument is least or greatest. NaN loses to any number. */
type Rule = 'first' | 'last' | 'least' | 'greatest';

function beats(rule: Rule, challenger: Value, holder: Value): boolean {
  if (rule === 'first' || rule === 'last') return rule === 'last';
  return rule === 'least' ? compareValues(challenger, holder, 1) < 0 : compareValues(challenger, holder, -1) > 0;
}

function emitBeats(g: Emitter, rule: 'least' | 'greatest', challenger: Operand, holder: Operand): Code {
  const whole = challenger.form === 'number' ? challenger.range !== undefined : challenger.form === 'words';
  if (whole) return emitRelation(g, rule === 'least' ? '<' : '>', challenger, holder);
  return rule === 'least'
    ? js`${emitOrder(g, challenger, holder, 1)} < 0`
    : js`${emitOrder(g, challenger, holder, -1)} > 0`;
}

/** Gives the first argument of the winning row, or the type's default if there is none. */
export function bindPick(rule: Rule, args: readonly Argument[]): AggregateBinding {
  const [{ type }] = args;
  const last = args.length - 1;
  const better = (holder: readonly Value[] | null, challenger: readonly Value[] | null) =>
    challenger && (!holder || beats(rule, challenger[last], holder[last])) ? challenger : holder;
  return aggregate<readonly Value[] | null>({
    type,
    orderSensitive: rule === 'first' || rule === 'last' || args.length > 1,
    create: () => null,
    add: better,
    merge: better,
    result: (holder) => (holder ? holder[0] : defaultValue(type)),
    inline({ layout }, operands) {
      const held = layout.add('word');
      const slots = operands.map((operand) => new Slot(layout, operand));
      const challenge = (g: Emitter, state: Place, challenger: () => Operand, store: () => void) => {
        const wins = g.let('wins', rule === 'last' ? js`true` : js`${state.at(held)} === 0`);
        if (rule === 'least' || rule === 'greatest') {
          g.if(js`!${wins}`, () =>
            g.line(js`${wins} = ${emitBeats(g, rule, challenger(), slots[last].load(g, state))};`),
          );
        }
        g.if(wins, () => {
          store();
          g.line(js`${state.at(held)} = 1;`);
        });
      };
      return {
        presence: held,
        add(g, state, values) {
          const store = () => {
            for (const [i, slot] of slots.entries()) slot.replace(g, state, values[i]);
          };
          challenge(g, state, () => values[last], store);
        },
        merge(g, into, from) {
          const store = () => {
            for (const slot of slots) slot.copy(g, from, into);
          };
          g.if(js`${from.at(held)} !== 0`, () => challenge(g, into, () => slots[last].load(g, from), store));
        },
        result(g, state) {
          const winner = { test: () => js`${state.at(held)} !== 0`, value: () => slots[0].load(g, state) };
          return choose(g, type, [winner], () => constantOperand(g, type, defaultValue(type)));
        },
      };
    },
  });
}

function pick(rule: Rule, about: Omit<AggregateFunction, 'bind'>): AggregateFunction {
  return {
    ...about,
    bind(args, context) {
      if (rule === 'least' || rule === 'greatest') expectComparable(context, args, args.length - 1);
      return bindPick(rule, args);
    },
  };
}

export const PICKS = [
  pick('least', {
    name: 'min',
    anyCase: true,
    description: 'The least value.',
    example: ['SELECT min(number) FROM numbers(3, 4)', '3'],
    arity: [1, 1],
  }),
  pick('greatest', {
    name: 'max',
    anyCase: true,
    description: 'The greatest value.',
    example: ['SELECT max(number) FROM numbers(3, 4)', '6'],
    arity: [1, 1],
  }),
  pick('first', {
    name: 'any',
    aliases: ['any_value', 'first_value'],
    description: 'The first value met.',
    example: ['SELECT any(number) FROM numbers(3, 4)', '3'],
    arity: [1, 1],
  }),
  pick('last', {
    name: 'anyLast',
    aliases: ['last_value'],
    description: 'The last value met.',
    example: ['SELECT anyLast(number) FROM numbers(3, 4)', '6'],
    arity: [1, 1],
  }),
  pick('first', {
    name: 'any_respect_nulls',
    aliases: [
      'anyRespectNulls',
      'anyValueRespectNulls',
      'any_value_respect_nulls',
      'firstValueRespectNulls',
      'first_value_respect_nulls',
    ],
    description: 'The first value met, even if it is NULL. The form `any(x) RESPECT NULLS`.',
    example: ['SELECT anyRespectNulls(nullIf(number, 0)) FROM numbers(3)', '\\N'],
    arity: [1, 1],
    nulls: 'own',
  }),
  pick('last', {
    name: 'anyLast_respect_nulls',
    aliases: ['anyLastRespectNulls', 'lastValueRespectNulls', 'last_value_respect_nulls'],
    description: 'The last value met, even if it is NULL. The form `anyLast(x) RESPECT NULLS`.',
    example: ['SELECT anyLastRespectNulls(nullIf(number, 2)) FROM numbers(3)', '\\N'],
    arity: [1, 1],
    nulls: 'own',
  }),
  pick('least', {
    name: 'argMin',
    aliases: ['min_by'],
    description: 'The first argument on the row where the second is least.',
    example: ['SELECT argMin(number, number % 3) FROM numbers(1, 4)', '3'],
    arity: [2, 2],
  }),
  pick('greatest', {
    name: 'argMax',
    aliases: ['max_by'],
    description: 'The first argument on the row where the second is greatest.',
    example: ['SELECT argMax(number, number % 3) FROM numbers(4)', '2'],
    arity: [2, 2],
  }),
];
