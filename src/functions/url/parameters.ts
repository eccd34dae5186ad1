/** The `name=value` pairs of a URL's query string and fragment. */

import { Needle } from '../../runtime/kernels/needle.ts';
import { arrayType, STRING } from '../../runtime/types/data-type.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { routineBinding } from '../routine.ts';
import { constantString } from '../strings/arguments.ts';
import { type Unary, unary } from '../strings/unary.ts';
import { Extraction, Removal } from './routines.ts';
import { AMPERSAND, HASH, type Part, QUESTION_MARK, type Url } from './url.ts';

const SAMPLE = "'/mill?wheel=9&race=upper'";

/** Where the first parameter that begins with the label does so, or -1. */
function findLabel(url: Url, label: Needle): number {
  const { bytes, start, end } = url;
  let at = url.find(start, QUESTION_MARK, HASH) + 1;
  for (; at < end; at += label.length) {
    at = label.find(bytes, at, end);
    if (at < 0) break;
    const before = bytes[at - 1];
    if (before === AMPERSAND || before === QUESTION_MARK || before === HASH) return at;
  }
  return -1;
}

function parameterValue(name: string): Part {
  const label = new Needle(`${name}=`, false);
  return (url) => {
    const at = findLabel(url, label);
    if (at >= 0) url.select(at + label.length, url.find(at + label.length, AMPERSAND, HASH));
  };
}

/** The name and the value, with one of the ampersands around them. */
function wholeParameter(name: string): Part {
  const label = new Needle(`${name}=`, false);
  return (url) => {
    const from = findLabel(url, label);
    if (from < 0) return;
    const to = url.find(from + label.length, AMPERSAND, HASH);
    if (url.has(to, AMPERSAND)) url.select(from, to + 1);
    else url.select(url.has(from - 1, AMPERSAND) ? from - 1 : from, to);
  };
}

const extractURLParameter: ScalarFunction = {
  name: 'extractURLParameter',
  description: "The value of a URL's first parameter of some name, not decoded, or `''`.",
  example: [`SELECT extractURLParameter(${SAMPLE}, 'race')`, 'upper'],
  arity: [2, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const name = constantString(context, args, 1);
    return routineBinding(STRING, args, { create: () => new Extraction(parameterValue(name)), takes: [0] });
  },
};

const cutURLParameter: ScalarFunction = {
  name: 'cutURLParameter',
  description: 'A URL without its first parameter of some name, or of each name in an array.',
  example: [`SELECT cutURLParameter(${SAMPLE}, 'wheel')`, '/mill?race=upper'],
  arity: [2, 2],
  bind(args, context) {
    expectKind(context, args, 0, 'String');
    const type = expectKind(context, args, 1, 'String', 'Array');
    if (type.kind === 'Array' && type.element.kind !== 'String' && type.element.kind !== 'Nothing')
      illegalArgument(context, args, 1, 'a String or an array of them');
    const names = [expectConstant(context, args, 1) as string | string[]].flat();
    return routineBinding(STRING, args, { create: () => new Removal(names.map(wholeParameter)), takes: [0] });
  },
};

/** A name without a value counts, unless it comes last. A question mark in a name starts it anew. */
function parametersOf(url: string): string[] {
  const first = url.search(/[?#]/);
  if (first < 0) return [];
  const parameters = url
    .slice(first + 1)
    .split(/[&#]/)
    .map((piece) => piece.slice(nameOf(piece).lastIndexOf('?') + 1));
  return parameters[parameters.length - 1].includes('=') ? parameters : parameters.slice(0, -1);
}

const nameOf = (parameter: string): string => parameter.split('=', 1)[0];

/** A function from a URL to an array of strings. */
export function listing(about: Unary, run: (url: string) => string[], canThrow = false): ScalarFunction {
  return unary(about, () => ({ type: arrayType(STRING), run, canThrow }));
}

export const PARAMETER_FUNCTIONS: readonly ScalarFunction[] = [
  extractURLParameter,
  cutURLParameter,
  listing(
    {
      name: 'extractURLParameters',
      description: "A URL's parameters, each as `name=value`, not decoded.",
      example: [`SELECT extractURLParameters(${SAMPLE})`, "['wheel=9','race=upper']"],
    },
    parametersOf,
  ),
  listing(
    {
      name: 'extractURLParameterNames',
      description: "The names of a URL's parameters.",
      example: [`SELECT extractURLParameterNames(${SAMPLE})`, "['wheel','race']"],
    },
    (url) => parametersOf(url).map(nameOf),
  ),
];
