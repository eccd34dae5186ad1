/** Arithmetic on doubles that is written once, and can be both run and emitted, with the same roundings. */
import { type Code, js } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';

type Term = Formula | number;
type Run = (inputs: readonly number[]) => number;

/** Where formulas are being emitted, and those that already have been. */
export interface Emission {
  readonly g: Emitter;
  readonly inputs: readonly Code[];
  readonly known: Map<Formula, Code>;
}

export class Formula {
  readonly run: Run;
  readonly #write: (emission: Emission) => Code;

  constructor(run: Run, write: (emission: Emission) => Code) {
    this.run = run;
    this.#write = write;
  }

  emit(emission: Emission): Code {
    const name = emission.known.get(this) ?? emission.g.const('term', this.#write(emission));
    emission.known.set(this, name);
    return name;
  }

  plus(term: Term): Formula {
    return binary(
      this,
      term,
      (a, b) => a + b,
      (a, b) => js`${a} + ${b}`,
    );
  }

  minus(term: Term): Formula {
    return binary(
      this,
      term,
      (a, b) => a - b,
      (a, b) => js`${a} - ${b}`,
    );
  }

  times(term: Term): Formula {
    return binary(
      this,
      term,
      (a, b) => a * b,
      (a, b) => js`${a} * ${b}`,
    );
  }

  over(term: Term): Formula {
    return binary(
      this,
      term,
      (a, b) => a / b,
      (a, b) => js`${a} / ${b}`,
    );
  }

  power(term: Term): Formula {
    return binary(this, term, Math.pow, (a, b) => js`Math.pow(${a}, ${b})`);
  }

  squared(): Formula {
    return this.times(this);
  }

  root(): Formula {
    return unary(this, Math.sqrt, js`Math.sqrt`);
  }

  exp(): Formula {
    return unary(this, Math.exp, js`Math.exp`);
  }

  single(): Formula {
    return unary(this, Math.fround, js`Math.fround`);
  }
}

/** For a number that the source names. */
export function fixed(term: Term): Formula {
  return typeof term === 'number'
    ? new Formula(
        () => term,
        () => js`${term}`,
      )
    : term;
}

/** For a number that comes from the query. */
export const given = (value: number): Formula =>
  new Formula(
    () => value,
    ({ g }) => g.bind(value),
  );

/** The inputs from position `first` on. */
export function inputsFrom(first: number, count: number): Formula[] {
  return Array.from(
    { length: count },
    (_, i) =>
      new Formula(
        (inputs) => inputs[first + i],
        ({ inputs }) => inputs[first + i],
      ),
  );
}

function unary(operand: Formula, run: (x: number) => number, name: Code): Formula {
  return new Formula(
    (inputs) => run(operand.run(inputs)),
    (emission) => js`${name}(${operand.emit(emission)})`,
  );
}

function binary(left: Formula, term: Term, run: (a: number, b: number) => number, write: (a: Code, b: Code) => Code) {
  const right = fixed(term);
  return new Formula(
    (inputs) => run(left.run(inputs), right.run(inputs)),
    (emission) => write(left.emit(emission), right.emit(emission)),
  );
}

/** `then` if the first is less than the second, and `otherwise` if not, or if either is NaN. */
export function ifLess(first: Term, second: Term, then: Term, otherwise: Term): Formula {
  const [a, b, yes, no] = [first, second, then, otherwise].map(fixed);
  return new Formula(
    (inputs) => (a.run(inputs) < b.run(inputs) ? yes : no).run(inputs),
    (emission) => js`${a.emit(emission)} < ${b.emit(emission)} ? ${yes.emit(emission)} : ${no.emit(emission)}`,
  );
}
