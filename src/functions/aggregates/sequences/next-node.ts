/** The event that follows a chain of events. */
import { fail } from '../../../runtime/errors.ts';
import { nullable, STRING, withoutNull } from '../../../runtime/types/data-type.ts';
import { compareValues, type Value } from '../../../runtime/types/value.ts';
import { type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { withoutNulls } from '../../resolve.ts';
import { expectKinds, FLAGS, TIMESTAMPS } from '../argument-kinds.ts';
import { expectParameters, wordParameter } from '../parameter-values.ts';

/** A time, a name, whether a chain may start here, and whether it is each link of the chain. */
type Event = readonly Value[];
const [NAME, IS_BASE, FIRST_LINK] = [1, 2, 3];

export const NEXT_NODE: AggregateFunction = {
  name: 'sequenceNextNode',
  description:
    'Given a time, a name, a condition for the first event and one for each of a chain, the name of the event after the chain. The parameters are `forward` or `backward`, and `head`, `tail`, `first_match` or `last_match`.',
  example: [
    "SELECT sequenceNextNode('forward', 'head')(number, char(97 + number), 1, number = 0) FROM numbers(3)",
    'b',
  ],
  arity: [3, 67],
  parameters: 2,
  nulls: 'own',
  bind(args, context, parameters) {
    expectParameters(context, parameters, 2);
    const isForward = wordParameter(context, parameters, 0, ['forward', 'backward']) === 'forward';
    const base = wordParameter(context, parameters, 1, ['head', 'tail', 'first_match', 'last_match']);
    const links = args.length - FIRST_LINK;
    if (base === (isForward ? 'tail' : 'head') || (base.endsWith('match') && links === 0))
      fail('BAD_ARGUMENTS', `${context.name} cannot start at ${base} with this direction and chain`);
    const names = { phrase: 'a String', has: () => withoutNull(args[NAME].type).kind === 'String' };
    expectKinds(context, args.map(withoutNulls), TIMESTAMPS, names, FLAGS);

    function startIn(events: readonly Event[]): number {
      const starts = (event: Event) => event[IS_BASE] && event[FIRST_LINK];
      if (base.endsWith('match'))
        return base === 'first_match' ? events.findIndex(starts) : events.findLastIndex(starts);
      const at = base === 'head' ? 0 : events.length - 1;
      return events[at]?.[IS_BASE] ? at : -1;
    }

    return aggregate<Event[]>({
      type: nullable(STRING),
      create: () => [],
      add(events, values) {
        if (!values.includes(null)) events.push([...values]);
        return events;
      },
      merge: (events, others) => events.concat(others),
      result(given) {
        const events = given.toSorted((a, b) => compareValues(a[0], b[0]) || compareValues(a[NAME], b[NAME]));
        const start = startIn(events);
        const after = (steps: number): Event | undefined => events[start + (isForward ? steps : -steps)];
        if (start < 0) return null;
        for (let link = 0; link < links; link++) if (!after(link)?.[FIRST_LINK + link]) return null;
        return after(links)?.[NAME] ?? null;
      },
    });
  },
};
