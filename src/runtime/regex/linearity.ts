/**
 * Proves that a backtracking engine needs only linear time for a pattern.
 *
 * Such an engine walks paths through the pattern's automaton, so its work is the sum, over the positions in the text,
 * of the paths that reach each. We follow how many paths can stand on each step, through every possible text at once,
 * with a new attempt starting at every position. If few such tallies exist and all are small, the work is bounded by
 * a constant a character.
 *
 * One fact keeps `\d+` from counting as quadratic. Once the engine has taken a step after which the pattern may simply
 * end, it never goes back to before that step. So at any position at most one path stands on such a step.
 */
import { type CharacterSet, isWide } from './character-set.ts';
import type { Pattern } from './syntax.ts';

const MAX_STEPS = 256;
const MAX_PATHS = 64;
const MAX_TALLIES = 512;

/** Stand-ins for any wide character that no set names, and for a malformed byte. */
const OTHER_WIDE = -1;
const MALFORMED = -2;

/** One way onward that reads nothing: to a step, or (without one) to the end of the pattern. */
interface Way {
  readonly step?: number;
  /** Whether an assertion lies on it; `start` is `^`. */
  readonly guard?: 'start' | 'other';
}

interface Step {
  readonly set: CharacterSet;
  readonly next: Way[];
}

class Automaton {
  readonly steps: Step[] = [];
  tooLarge = false;

  /** The ways into a pattern, given the ways on from its end. No repeated body may match the empty string. */
  enter(pattern: Pattern, after: readonly Way[]): readonly Way[] {
    this.tooLarge ||= this.steps.length > MAX_STEPS || after.length > MAX_PATHS;
    if (this.tooLarge) return [];
    switch (pattern.kind) {
      case 'set':
        return [{ step: this.steps.push({ set: pattern.set, next: [...after] }) - 1 }];
      case 'assertion':
        return after.map(({ step, guard }) => ({
          step,
          guard: pattern.assertion === '^' ? 'start' : (guard ?? 'other'),
        }));
      case 'capture':
        return this.enter(pattern.body, after);
      case 'sequence':
        return pattern.parts.reduceRight((ways, part) => this.enter(part, ways), after);
      case 'choice':
        return pattern.parts.flatMap((part) => this.enter(part, after));
      case 'repeat':
        return this.enterRepeat(pattern, after);
    }
  }

  private enterRepeat({ body, min, max }: Extract<Pattern, { kind: 'repeat' }>, after: readonly Way[]): readonly Way[] {
    let ways = after;
    if (max === Infinity) ways = this.enterLoop(body, after);
    else for (let i = min; i < max; i++) ways = [...this.enter(body, ways), ...after];
    for (let i = 0; i < min; i++) ways = this.enter(body, ways);
    return ways;
  }

  /** The body is built to end at a mark, which is then replaced by the ways to go round again or to leave. */
  private enterLoop(body: Pattern, after: readonly Way[]): readonly Way[] {
    const first = this.steps.length;
    const mark = this.steps.push({ set: { members: new Set(), allWide: false }, next: [] }) - 1;
    const ways = [...this.enter(body, [{ step: mark }]), ...after];
    for (const { next } of this.steps.slice(first)) {
      const joined = next.flatMap((way) =>
        way.step === mark ? ways.map(({ step, guard }) => ({ step, guard: way.guard ?? guard })) : way,
      );
      this.tooLarge ||= joined.length > MAX_PATHS;
      if (!this.tooLarge) next.splice(0, next.length, ...joined);
    }
    return ways;
  }
}

function accepts({ members, allWide }: CharacterSet, character: number): boolean {
  return members.has(character) || (allWide && (character === OTHER_WIDE || isWide(character)));
}

/** For each kind of character that the pattern tells apart, which steps accept it. */
function characterKinds(steps: readonly Step[]): boolean[][] {
  const kinds = new Map<string, boolean[]>();
  for (const character of new Set([OTHER_WIDE, MALFORMED, ...steps.flatMap(({ set }) => [...set.members])])) {
    const accepted = steps.map(({ set }) => accepts(set, character));
    kinds.set(accepted.join(), accepted);
  }
  return [...kinds.values()];
}

export function isLinear(pattern: Pattern): boolean {
  const automaton = new Automaton();
  const entrances = automaton.enter(pattern, [{}]);
  if (automaton.tooLarge) return false;
  const { steps } = automaton;
  const kinds = characterKinds(steps);
  const commits = steps.map(({ next }) => next.some(({ step, guard }) => step === undefined && !guard));
  const pastStart = (ways: readonly Way[]) => ways.filter(({ guard }) => guard !== 'start');

  // A tally lists the step that each path has just taken.
  const seen = new Set<string>();
  const pending = [entrances];
  for (let ways = pending.pop(); ways; ways = pending.pop()) {
    if (ways.length > MAX_PATHS || seen.size > MAX_TALLIES) return false;
    const reachable = ways.flatMap(({ step }) => step ?? []).sort((a, b) => a - b);
    for (const accepted of kinds) {
      const tally = reachable.filter((step, i) => accepted[step] && !(commits[step] && reachable[i - 1] === step));
      const key = tally.join();
      if (seen.has(key)) continue;
      seen.add(key);
      pending.push(pastStart([...entrances, ...tally.flatMap((step) => steps[step].next)]));
    }
  }
  return true;
}
