/** Linear and logistic models, fitted by stochastic gradient descent. */
import { fail } from '../../../runtime/errors.ts';
import { arrayType, FLOAT64 } from '../../../runtime/types/data-type.ts';
import { type AggregateFunction, aggregate } from '../../aggregate-definition.ts';
import { expectKind, illegalArgument } from '../../arguments.ts';
import type { Numeric } from '../../arithmetic/numeric.ts';
import type { ScalarFunction } from '../../definition.ts';
import { bindState } from '../../states/state-type.ts';
import { expectKinds, NATIVE_NUMBERS, STATES } from '../argument-kinds.ts';
import { integerParameter, numberParameter, textParameter } from '../parameter-values.ts';

/** Each list has an item for each feature, and a last for the bias. */
type Model = {
  weights: number[];
  /** The total for the rows of the batch so far. */
  gradient: number[];
  velocity: number[];
  squares: number[];
  rows: number;
  steps: number;
};

interface Method {
  /** The share of its velocity by which a weight is moved before a gradient is taken. */
  readonly lookAhead: number;
  /** How far a weight moves, given the batch's mean gradient. */
  move(model: Model, at: number, gradient: number, rate: number): number;
}

const withMomentum = (kept: number, lookAhead: number): Method => ({
  lookAhead,
  move({ velocity }, at, gradient, rate) {
    velocity[at] = velocity[at] * kept + rate * gradient;
    return velocity[at];
  },
});

const ADAM: Method = {
  lookAhead: 0,
  move({ velocity, squares, steps }, at, gradient, rate) {
    velocity[at] = 0.9 * velocity[at] + (1 - 0.9) * gradient;
    squares[at] = 0.999 * squares[at] + (1 - 0.999) * gradient * gradient;
    return (rate * velocity[at]) / ((1 - 0.9 ** steps) * (Math.sqrt(squares[at] / (1 - 0.999 ** steps)) + 1e-6));
  },
};

const METHODS = new Map(
  Object.entries({
    Adam: ADAM,
    SGD: withMomentum(0, 0),
    Momentum: withMomentum(0.1, 0),
    Nesterov: withMomentum(0.9, 0.9),
  }),
);

interface Kind {
  /** How fast the fit improves as the score rises. */
  slope(score: number, target: number): number;
  prediction(score: number): number;
}

const KINDS: Readonly<Record<string, Kind>> = {
  Linear: { slope: (score, target) => 2 * (target - score), prediction: (score) => score },
  Logistic: {
    slope: (score, target) => target / (Math.exp(score * target) + 1),
    prediction: (score) => 1 / (1 + Math.exp(-score)),
  },
};

const scoreOf = (weights: readonly number[], features: readonly number[]): number =>
  features.reduce((score, feature, i) => score + weights[i] * feature, weights[features.length]);

function blend(model: Model, other: Model): void {
  const share = model.steps / (model.steps + other.steps);
  for (const list of ['weights', 'velocity', 'squares'] as const)
    model[list] = model[list].map((own, i) => own * share + other[list][i] * (1 - share));
  model.steps += other.steps;
}

function regression(word: string, target: string, answer: string): AggregateFunction {
  const name = `stochastic${word}Regression`;
  return {
    name,
    description: `The weights and then the bias that predict ${target} from features. The parameters are a learning rate, an L2 penalty, a batch size, and Adam, SGD, Momentum or Nesterov.`,
    example: [`SELECT ${name}(0.5, 0, 1, 'SGD')(1, 2)`, answer],
    arity: [2, Infinity],
    parameters: 4,
    bind(args, context, parameters) {
      expectKinds(context, args, NATIVE_NUMBERS);
      const [rate, penalty] = [1, 0.5].map((usual, i) =>
        parameters[i] ? numberParameter(context, parameters, i) : usual,
      );
      const batchSize = parameters[2] ? integerParameter(context, parameters, 2, { least: 0 }) : 15;
      const method =
        METHODS.get(parameters[3] ? textParameter(context, parameters, 3) : 'Adam') ??
        fail('ILLEGAL_TYPE_OF_ARGUMENT', `The method of ${name} must be one of: ${[...METHODS.keys()].join(', ')}`);
      const zeros = () => args.map(() => 0);

      function endBatch(model: Model): void {
        if (model.rows === 0) return;
        model.steps++;
        model.weights = model.weights.map(
          (weight, i) => weight + method.move(model, i, model.gradient[i] / model.rows, rate),
        );
        [model.gradient, model.rows] = [zeros(), 0];
      }

      return aggregate<Model>({
        type: arrayType(FLOAT64),
        orderSensitive: true,
        create: () => ({ weights: zeros(), gradient: zeros(), velocity: zeros(), squares: zeros(), rows: 0, steps: 0 }),
        add(model, values) {
          const [observed, ...features] = values.map(Number);
          const weights = model.weights.map((weight, i) => weight + model.velocity[i] * method.lookAhead);
          const slope = KINDS[word].slope(scoreOf(weights, features), observed);
          for (const [i, feature] of features.entries())
            model.gradient[i] += slope * feature - 2 * penalty * weights[i];
          model.gradient[features.length] += slope;
          if (++model.rows === batchSize) endBatch(model);
          return model;
        },
        merge(model, other) {
          if (model.steps + model.rows === 0) return structuredClone(other);
          if (other.steps === 0) return model;
          endBatch(model);
          blend(model, other);
          return model;
        },
        result: ({ weights }) => weights,
      });
    },
  };
}

export const REGRESSIONS = [regression('Linear', 'a number', '[2,1]'), regression('Logistic', '1 or -1', '[0.5,0.25]')];

export const EVALUATE_MODEL: ScalarFunction = {
  name: 'evalMLMethod',
  description: 'What the state of a stochastic regression predicts from features: a number, or the probability of 1.',
  example: ["SELECT evalMLMethod(stochasticLinearRegressionState(0.5, 0, 1, 'SGD')(1, 2), 10)", '21'],
  arity: [1, Infinity],
  bind(args, context) {
    const type = expectKind(context, args, 0, 'AggregateFunction');
    const [, word] =
      /^stochastic(\w+)Regression(If)?$/.exec(type.call.name) ?? illegalArgument(context, args, 0, 'a model');
    const count = type.args.length - (type.call.name.endsWith('If') ? 2 : 1);
    if (args.length - 1 !== count) fail('BAD_ARGUMENTS', `The model takes ${count} features, not ${args.length - 1}`);
    expectKinds(context, args, STATES, NATIVE_NUMBERS);
    const { binding, codec } = bindState(type, context);
    const run = (state: string, ...features: Numeric[]) =>
      KINDS[word].prediction(scoreOf(binding.result(codec.decode(state)) as number[], features.map(Number)));
    return { type: FLOAT64, canThrow: true, run };
  },
};
