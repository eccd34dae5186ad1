/** How far apart two arrays are by edits, and how well scores rank labels. */
import { fail } from '../../runtime/errors.ts';
import { unequalArguments } from '../../runtime/kernels/arrays.ts';
import { arrayType, FLOAT64, tupleType, UINT32 } from '../../runtime/types/data-type.ts';
import { supertype } from '../../runtime/types/supertype.ts';
import { identityKey } from '../../runtime/types/value.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import { elementTypes, type List, mapAligned } from '../containers/aligned.ts';
import type { Argument, BindContext, Documented, ScalarFunction } from '../definition.ts';

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function expectNumbers(context: BindContext, args: readonly Argument[], ...positions: number[]): void {
  for (const at of positions.filter((position) => position < args.length)) {
    if (!/^(Int|Float|Enum|Nothing)$/.test(expectKind(context, args, at, 'Array').element.kind))
      illegalArgument(context, args, at, 'an array of numbers');
  }
}

/** The least cost of turning one list into the other. */
function editCost(
  from: List,
  to: List,
  removals: readonly number[],
  insertions: readonly number[],
  replacing: (a: number, b: number) => number,
): number {
  const keys = to.map(identityKey);
  const costs = [0];
  for (const cost of insertions) costs.push(costs[costs.length - 1] + cost);
  for (const [i, key] of from.map(identityKey).entries()) {
    let diagonal = costs[0];
    costs[0] += removals[i];
    for (let j = 0; j < keys.length; j++) {
      const replaced = diagonal + (key === keys[j] ? 0 : replacing(removals[i], insertions[j]));
      diagonal = costs[j + 1];
      costs[j + 1] = Math.min(replaced, diagonal + removals[i], costs[j] + insertions[j]);
    }
  }
  return costs[keys.length];
}

/** `answer` is given the cost, and that of removing and inserting everything. */
function byEdits(about: Documented, answer: (cost: number, most: number) => number): ScalarFunction {
  return {
    ...about,
    bind(args, context) {
      const type = arrayType(supertype(elementTypes(context, args.slice(0, 2))));
      expectNumbers(context, args, 2, 3);
      const isWeighted = args.length > 2;
      return {
        type: isWeighted ? FLOAT64 : UINT32,
        convert: [type, type],
        canThrow: isWeighted,
        run(from: List, to: List, ...given: Numeric[][]) {
          const [removals, insertions] = [from, to].map((list, i) => given[i]?.map(Number) ?? list.map(() => 1));
          if (removals.length !== from.length || insertions.length !== to.length) unequalArguments(context.name);
          const cost = editCost(from, to, removals, insertions, (a, b) => (isWeighted ? a + b : 1));
          return answer(cost, sumOf(removals) + sumOf(insertions));
        },
      };
    },
  };
}

/** For each score, from the highest: how many positive and negative labels it has. */
function tallies(name: string, scores: List, labels: List): [positive: number, negative: number][] {
  const byScore = new Map<number, [number, number]>();
  mapAligned(name, [scores, labels], (score, label) => {
    const tally = byScore.get(Number(score)) ?? [0, 0];
    tally[Number(label) > 0 ? 0 : 1]++;
    byScore.set(Number(score), tally);
  });
  return [...byScore].sort(([a], [b]) => b - a).map(([, tally]) => tally);
}

/** The counts of what scored higher, and the totals, for working on a part of the scores. */
function offsetsOf(given: List | undefined, count: number): number[] {
  if (given && (given.length !== count || given.some((offset) => Number(offset) < 0)))
    fail('BAD_ARGUMENTS', `The offsets must be ${count} numbers that are not negative`);
  return given?.map(Number) ?? [0, 0];
}

function rocArea(scores: List, labels: List, isScaled: Numeric = 1, offsets?: List): number {
  let [positives, negatives, allPositives, allNegatives] = offsetsOf(offsets, 4);
  let area = 0;
  for (const [positive, negative] of tallies('arrayROCAUC', scores, labels)) {
    area += negative * (positives + positive / 2);
    [positives, negatives] = [positives + positive, negatives + negative];
  }
  return isScaled ? area / (allPositives || positives) / (allNegatives || negatives) : area;
}

function precisionArea(scores: List, labels: List, offsets?: List): number {
  let [positives, negatives, allPositives] = offsetsOf(offsets, 3);
  let area = 0;
  for (const [positive, negative] of tallies('arrayAUCPR', scores, labels)) {
    [positives, negatives] = [positives + positive, negatives + negative];
    area += (positives / (positives + negatives)) * positive;
  }
  return area / (allPositives || positives) || 0;
}

function gini(scores: List, labels: List): number[] {
  const pairs = mapAligned('arrayNormalizedGini', [scores, labels], (score, label) => [Number(score), Number(label)]);
  const total = sumOf(pairs.map(([, label]) => label));
  const [predicted, best] = [0, 1].map((by) => {
    let running = 0;
    const shares = pairs
      .toSorted((a, b) => a[by] - b[by])
      .map(([, label]) => {
        running += label;
        return running / total;
      });
    const even = (pairs.length + 1) / 2;
    return (even - sumOf(shares)) / pairs.length;
  });
  return [predicted, best, predicted / best];
}

function scoring(
  about: Documented,
  run: (scores: List, labels: List, ...more: never[]) => number | number[],
  results = 1,
): ScalarFunction {
  return {
    ...about,
    bind(args, context) {
      expectNumbers(context, args, 0, 1, about.arity[1] - 1);
      if (about.arity[1] === 4 && args.length > 2) expectKind(context, args, 2, 'Int');
      return { type: results === 1 ? FLOAT64 : tupleType(new Array(results).fill(FLOAT64)), canThrow: true, run };
    },
  };
}

const SCORED = '[0.9, 0.7, 0.4, 0.2], [1, 0, 1, 0]';

export const SEQUENCE_FUNCTIONS: readonly ScalarFunction[] = [
  byEdits(
    {
      name: 'arrayLevenshteinDistance',
      description: 'The fewest insertions, removals and replacements that turn one array into another.',
      example: ['SELECT arrayLevenshteinDistance([1, 2, 3], [2, 4])', '2'],
      arity: [2, 2],
    },
    (cost) => cost,
  ),
  byEdits(
    {
      name: 'arrayLevenshteinDistanceWeighted',
      description:
        'The least weight of elements to remove and insert, to turn one array into another. Their weights follow.',
      example: ['SELECT arrayLevenshteinDistanceWeighted([1, 2], [2, 4], [1, 2], [2, 3])', '4'],
      arity: [4, 4],
    },
    (cost) => cost,
  ),
  byEdits(
    {
      name: 'arraySimilarity',
      description: "1 less the weighted Levenshtein distance's share of all the weights.",
      example: ['SELECT arraySimilarity([1, 2], [2, 4], [1, 2], [2, 3])', '0.5'],
      arity: [4, 4],
    },
    (cost, most) => (cost === 0 ? 1 : 1 - cost / most),
  ),
  scoring(
    {
      name: 'arrayROCAUC',
      aliases: ['arrayAUC'],
      description:
        'The area under the ROC curve of scores and labels. May take whether to scale it, and four offsets for a part.',
      example: [`SELECT arrayROCAUC(${SCORED})`, '0.75'],
      arity: [2, 4],
    },
    rocArea,
  ),
  scoring(
    {
      name: 'arrayAUCPR',
      aliases: ['arrayPRAUC'],
      description: 'The area under the precision-recall curve of scores and labels. May take three offsets for a part.',
      example: [`SELECT round(arrayAUCPR(${SCORED}), 3)`, '0.833'],
      arity: [2, 3],
    },
    precisionArea,
  ),
  scoring(
    {
      name: 'arrayNormalizedGini',
      description:
        'The Gini coefficient of labels in the order of their scores, that in their own order, and the ratio.',
      example: [`SELECT arrayNormalizedGini(${SCORED})`, '(0.125,0.25,0.5)'],
      arity: [2, 2],
    },
    gini,
    3,
  ),
];
