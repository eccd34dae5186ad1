/** How far through a list of steps the events go. */
import { fail } from '../../../runtime/errors.ts';
import { arrayType, UINT8 } from '../../../runtime/types/data-type.ts';
import { type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectKinds, FLAGS } from '../argument-kinds.ts';
import { fed } from '../feeding.ts';
import { integerParameter, wordParameter } from '../parameter-values.ts';
import { conditionBits, type Events, overEvents } from './events.ts';

const MODES = ['strict_deduplication', 'strict_order', 'strict_increase', 'strict_once', 'allow_reentry'] as const;
type Mode = (typeof MODES)[number];

/** Whether each step from `first` to `last` can have a row of its own: a bipartite matching, by augmenting paths. */
function haveOwnRows(rows: readonly number[], first: number, last: number): boolean {
  const stepOfRow = new Map<number, number>();
  function assign(step: number, tried: Set<number>): boolean {
    return rows.some((bits, row) => {
      if (!((bits >>> step) & 1) || tried.has(row)) return false;
      tried.add(row);
      const holder = stepOfRow.get(row);
      if (holder !== undefined && !assign(holder, tried)) return false;
      stepOfRow.set(row, step);
      return true;
    });
  }
  for (let step = first; step <= last; step++) if (!assign(step, new Set())) return false;
  return true;
}

/** Takes the rows of one time together, step by step. */
class Funnel {
  /** For each step reached, when the latest chain that reached it began, and when it did so. */
  readonly #starts: number[] = [];
  readonly #reachedAt: number[] = [];
  readonly #steps: number;
  readonly #window: number;
  readonly #modes: ReadonlySet<Mode>;

  constructor(steps: number, window: number, modes: ReadonlySet<Mode>) {
    this.#steps = steps;
    this.#window = window;
    this.#modes = modes;
  }

  get level(): number {
    return this.#starts.length;
  }

  /** False once no later row can change the level. */
  take(time: number, rows: readonly number[]): boolean {
    const modes = this.#modes;
    if (this.level > 0 && rows.includes(0)) return false;
    const before = modes.has('strict_once') ? [...this.#starts] : undefined;
    for (let step = 0; step < this.#steps; step++) {
      for (const bits of rows) {
        if (!((bits >>> step) & 1)) continue;
        if (step === 0) this.#reach(0, time, time);
        else if (step < this.level && modes.has('strict_deduplication')) return false;
        else if (step <= this.level)
          this.#advance(step, time, before ? this.#startOnOwnRows(step, time, rows, before) : this.#starts[step - 1]);
        else if (this.level > 0 && modes.has('strict_order') && !modes.has('allow_reentry')) return false;
        if (!modes.has('strict_deduplication')) break;
      }
    }
    return this.level < this.#steps;
  }

  #advance(step: number, time: number, start: number): void {
    const isTooSoon =
      this.#modes.has('strict_increase') && !this.#modes.has('strict_once') && this.#reachedAt[step - 1] === time;
    if (time <= start + this.#window && !isTooSoon) this.#reach(step, time, start);
  }

  #reach(step: number, time: number, start: number): void {
    this.#starts[step] = start;
    this.#reachedAt[step] = time;
  }

  /** The latest start of a chain whose steps at this time, up to this one, each have a row to themselves. */
  #startOnOwnRows(step: number, time: number, rows: readonly number[], before: readonly number[]): number {
    const earliest = this.#modes.has('strict_increase') ? step : 0;
    for (let first = earliest; first <= Math.min(step, before.length); first++) {
      if (haveOwnRows(rows, first, step)) return first === 0 ? time : before[first - 1];
    }
    return -Infinity;
  }
}

function levelOf({ times, conditions }: Events, funnel: Funnel): number {
  for (let first = 0, end = 0; first < times.length; first = end) {
    while (end < times.length && times[end] === times[first]) end++;
    if (!funnel.take(times[first], conditions.slice(first, end))) break;
  }
  return funnel.level;
}

export const FUNNELS: readonly AggregateFunction[] = [
  {
    name: 'windowFunnel',
    description: `How many of the conditions hold one after another within a span of time, the first parameter; the others are modes: ${MODES.join(', ')}.`,
    differs: 'With both strict_once and strict_deduplication, the order of rows that have one time does not matter.',
    example: ['SELECT windowFunnel(5)(number, number = 1, number = 4, number = 8) FROM numbers(10)', '2'],
    arity: [2, Infinity],
    parameters: Infinity,
    bind(args, context, parameters) {
      const window = integerParameter(context, parameters, 0, { least: 0 });
      const modes = new Set(parameters.slice(1).map((_, i) => wordParameter(context, parameters, i + 1, MODES)));
      if (modes.has('allow_reentry') && !modes.has('strict_order'))
        fail('BAD_ARGUMENTS', `${context.name} takes allow_reentry only with strict_order`);
      const finish = (events: Events) => levelOf(events, new Funnel(args.length - 1, window, modes));
      return overEvents(args, context, UINT8, finish, modes.has('strict_order'));
    },
  },
  {
    name: 'retention',
    description: 'For each condition, whether both it and the first hold on some row, not necessarily the same one.',
    example: ['SELECT retention(number = 0, number = 7, number = 2) FROM numbers(4)', '[1,0,1]'],
    arity: [2, Infinity],
    bind(args, context) {
      expectKinds(context, args, FLAGS);
      return aggregate<number>({
        type: arrayType(UINT8),
        create: () => 0,
        ...fed<number>([conditionBits(context, args, 0)], (held, row) => held | row[0]),
        merge: (held, other) => held | other,
        result: (held) => args.map((_, i) => held & (held >>> i) & 1),
      });
    },
  },
];
