/** Patterns of events, such as `(?1).*(?2)(?t<=60)(?3)`, and their matching in time linear in the events. */
import { fail } from '../../../runtime/errors.ts';
import type { Events } from './events.ts';

/** One event: any, or one on which a condition holds. */
interface Take {
  readonly kind: 'take';
  readonly condition?: number;
}

/** Passes over as few events as it can, to one that is from `least` to `most` after the place that the match has come to. */
interface Skip {
  readonly kind: 'skip';
  readonly least: number;
  readonly most: number;
  /** A condition on time, and not `.*`. */
  readonly isTimed: boolean;
}

export type Pattern = readonly (Take | Skip)[];

const ANY_EVENTS: Skip = { kind: 'skip', least: 0, most: Infinity, isTimed: false };

/** Times are whole numbers. */
function timed(relation: string, span: number): Skip {
  const least = relation === '>' ? span + 1 : relation.startsWith('<') ? 0 : span;
  const most = relation === '<' ? span - 1 : relation.startsWith('>') ? Infinity : span;
  return { kind: 'skip', least, most, isTimed: true };
}

export function parsePattern(text: string, conditions: number): Pattern {
  const token = /\.\*|\.|\(\?(\d+)\)|\(\?t(<=|<|>=|>|==)(\d+)\)/y;
  const pattern: (Take | Skip)[] = [ANY_EVENTS];
  while (token.lastIndex < text.length) {
    const at = token.lastIndex;
    const [whole, number, relation, span] =
      token.exec(text) ?? fail('SYNTAX_ERROR', `Cannot read the pattern of events at position ${at + 1}`);
    const last = pattern[pattern.length - 1];
    if (relation && last.kind === 'skip' && last.isTimed)
      fail('BAD_ARGUMENTS', 'A condition on time cannot follow another');
    if (number && !(Number(number) >= 1 && Number(number) <= conditions))
      fail('BAD_ARGUMENTS', `The pattern names condition ${number}, but there are ${conditions}`);
    if (relation) pattern.push(timed(relation, Number(span)));
    else if (whole === '.*') pattern.push(ANY_EVENTS);
    else pattern.push({ kind: 'take', condition: number ? Number(number) - 1 : undefined });
  }
  return pattern;
}

/** The furthest that a match gets. */
export interface Match {
  readonly isWhole: boolean;
  /** The events that it took for a condition. */
  readonly taken: readonly number[];
  readonly end: number;
}

/** A score is how many conditions are met from some place on, and this much more if the pattern is finished. */
const FINISHED = 2 ** 30;

/**
 * For each place, the first event that a skip from there may go to with the best score, or -1. Both ends of the range
 * move back as the place does, so a queue holds the candidates: the earliest last, and each better than all after it.
 */
function bestTargets(
  { least, most }: Skip,
  afterTake: boolean,
  times: readonly number[],
  scores: Int32Array,
): Int32Array {
  const targets = new Int32Array(times.length).fill(-1);
  const queue: number[] = [];
  let [head, entered] = [0, times.length];
  for (let place = times.length - 1; place >= Number(afterTake); place--) {
    const base = times[afterTake ? place - 1 : place];
    while (entered > place && times[entered - 1] - base >= least) {
      entered--;
      while (queue.length > head && scores[queue[queue.length - 1]] <= scores[entered]) queue.pop();
      queue.push(entered);
    }
    while (head < queue.length && times[queue[head]] - base > most) head++;
    if (head < queue.length) targets[place] = queue[head];
  }
  return targets;
}

const holds = ({ condition }: Take, bits: number): boolean =>
  condition === undefined || ((bits >>> condition) & 1) === 1;

/** Scores every place for each tail of the pattern, the shortest first. Gives the best match from any place. */
export function matcher(pattern: Pattern, { times, conditions }: Events): (from: number) => Match {
  const count = times.length;
  const targets: Int32Array[] = [];
  let scores = new Int32Array(count + 1).fill(FINISHED);
  for (let i = pattern.length - 1; i >= 0; i--) {
    const [step, later] = [pattern[i], scores];
    scores = new Int32Array(count + 1);
    if (step.kind === 'take') {
      const gain = step.condition === undefined ? 0 : 1;
      for (let place = 0; place < count; place++)
        if (holds(step, conditions[place])) scores[place] = later[place + 1] + gain;
      continue;
    }
    targets[i] = bestTargets(step, pattern[i - 1]?.kind === 'take', times, later);
    for (let place = 0; place < count; place++) if (targets[i][place] >= 0) scores[place] = later[targets[i][place]];
    // After the last event, only skips that need not wait can finish a pattern.
    if (step.least === 0) scores[count] = later[count];
  }
  return (from) => {
    const taken: number[] = [];
    let place = from;
    for (const [i, step] of pattern.entries()) {
      if (place === count || (step.kind === 'skip' ? targets[i][place] < 0 : !holds(step, conditions[place]))) break;
      if (step.kind === 'take' && step.condition !== undefined) taken.push(place);
      place = step.kind === 'skip' ? targets[i][place] : place + 1;
    }
    return { isWhole: scores[from] >= FINISHED, taken, end: place };
  };
}
