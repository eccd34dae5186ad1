import { type Code, join, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed, fromBoxed } from '../../fragments/forms.ts';
import { type Place, partsAt, type RecordLayout, storeParts } from '../../fragments/record.ts';
import { packed, unpacked } from '../../fragments/slot.ts';
import type { InlineAggregate } from '../../functions/aggregate-definition.ts';
import type { ResolvedAggregate } from '../../functions/resolve-aggregate.ts';

export interface ObjectState extends InlineAggregate {
  freeze(g: Emitter, state: Place): void;
}

/**
 * The state of an aggregate that has no inline form: an object of its plain implementation, in the
 * table's list. It travels to the merge packed in the heap.
 */
export function objectState(layout: RecordLayout, { signature, binding }: ResolvedAggregate): ObjectState {
  const [handle, frozen] = [layout.add('word'), layout.add('bytes')];
  const plain = (g: Emitter): Code => g.link('aggregate', { kind: 'aggregate', signature });
  const objectOf = (state: Place) => js`${state.owner}.objects[${state.at(handle)} - 1]`;
  const adopt = (g: Emitter, state: Place, object: Code) =>
    g.line(js`${state.at(handle)} = ${state.owner}.objects.push(${object});`);
  return {
    presence: handle,
    add(g, state, args) {
      const aggregate = plain(g);
      g.if(js`${state.at(handle)} === 0`, () => adopt(g, state, js`${aggregate}.create()`));
      if (binding.feed) return binding.feed.emit(g, js`${aggregate}.feed`, objectOf(state), args);
      g.line(
        js`${objectOf(state)} = ${aggregate}.add(${objectOf(state)}, [${join(args.map((arg) => asBoxed(g, arg)))}]);`,
      );
    },
    freeze(g, state) {
      g.if(js`${state.at(handle)} !== 0`, () => storeParts(g, state, [frozen], [packed(g, objectOf(state))]));
    },
    merge(g, into, from) {
      g.if(js`${from.at(handle)} !== 0`, () => {
        const other = g.const('other', unpacked(g, partsAt(from, [frozen])[0]));
        const combine = () => g.line(js`${objectOf(into)} = ${plain(g)}.merge(${objectOf(into)}, ${other});`);
        g.if(js`${into.at(handle)} === 0`, () => adopt(g, into, other), combine);
      });
    },
    result(g, state) {
      const aggregate = plain(g);
      return fromBoxed(
        g,
        binding.type,
        js`${aggregate}.result(${state.at(handle)} === 0 ? ${aggregate}.create() : ${objectOf(state)})`,
      );
    },
  };
}
