/** Between sRGB and Björn Ottosson's Oklab, in its rectangular and polar forms. */
import { FLOAT64, tupleType } from '../../runtime/types/data-type.ts';
import { NATIVE_NUMBERS } from '../aggregates/argument-kinds.ts';
import { expectKind, illegalArgument } from '../arguments.ts';
import type { Numeric } from '../arithmetic/numeric.ts';
import type { ScalarFunction } from '../definition.ts';

type Colour = readonly number[];

const RGB_TO_CONES = [
  [0.4122214708, 0.5363325363, 0.0514459929],
  [0.2119034982, 0.6806995451, 0.1073969566],
  [0.0883024619, 0.2817188376, 0.6299787005],
];
const CONES_TO_LAB = [
  [0.2104542553, 0.793617785, -0.0040720468],
  [1.9779984951, -2.428592205, 0.45059370996],
  [0.0259040371, 0.7827717662, -0.808675766],
];
const LAB_TO_CONES = [
  [1, 0.3963377774, 0.2158037573],
  [1, -0.1055613458, -0.0638541728],
  [1, -0.0894841775, -1.291485548],
];
const CONES_TO_RGB = [
  [4.0767416621, -3.3077115913, 0.2309699292],
  [-1.2684380046, 2.6097574011, -0.3413193965],
  [-0.0041960863, -0.7034186147, 1.707614701],
];
/** To ClickHouse's number of digits, which shows in the sixth of a result. */
const [RADIANS_IN_DEGREE, DEGREES_IN_RADIAN] = [0.01745329251, 57.2957795131];
/** Below this a colour is grey, and has no hue. */
const LEAST_CHROMA = 1e-6;

const times = (matrix: readonly Colour[], [x, y, z]: Colour): Colour =>
  matrix.map(([a, b, c]) => a * x + b * y + c * z);

function toLab(rgb: Colour, gamma: number): Colour {
  const linear = rgb.map((channel) => (channel / 255) ** gamma);
  return times(CONES_TO_LAB, times(RGB_TO_CONES, linear).map(Math.cbrt));
}

function fromLab(lab: Colour, gamma: number): Colour {
  const cones = times(LAB_TO_CONES, lab).map((root) => root * root * root);
  return times(CONES_TO_RGB, cones).map((linear) => (linear >= 1 ? 1 : Math.max(linear, 0) ** (1 / gamma)) * 255);
}

function polar([lightness, a, b]: Colour): Colour {
  const chroma = Math.sqrt(a * a + b * b);
  return chroma < LEAST_CHROMA
    ? [lightness, 0, 0]
    : [lightness, chroma, (Math.atan2(b, a) * DEGREES_IN_RADIAN + 360) % 360];
}

function rectangular([lightness, chroma, hue]: Colour): Colour {
  return [lightness, chroma * Math.cos(hue * RADIANS_IN_DEGREE), chroma * Math.sin(hue * RADIANS_IN_DEGREE)];
}

function converter(from: string, to: string, [given, first]: readonly string[], convert: typeof toLab): ScalarFunction {
  const name = `color${from}To${to}`;
  return {
    name,
    description: `A colour's three ${from} coordinates in ${to}. sRGB goes up to 255, and its gamma is 2.2 unless given.`,
    example: [`SELECT round(${name}(${given}).1, 2)`, first],
    arity: [1, 2],
    bind(args, context) {
      const { elements } = expectKind(context, args, 0, 'Tuple');
      if (elements.length !== 3 || !elements.every(NATIVE_NUMBERS.has))
        illegalArgument(context, args, 0, 'three numbers');
      if (args.length > 1) expectKind(context, args, 1, 'Int', 'Float');
      return {
        type: tupleType([FLOAT64, FLOAT64, FLOAT64]),
        run: (colour: readonly Numeric[], gamma: Numeric = 2.2) => convert(colour.map(Number), Number(gamma)),
      };
    },
  };
}

export const COLOUR_FUNCTIONS: readonly ScalarFunction[] = [
  converter('SRGB', 'OKLAB', ['(255, 0, 0)', '0.63'], toLab),
  converter('SRGB', 'OKLCH', ['(255, 0, 0)', '0.63'], (rgb, gamma) => polar(toLab(rgb, gamma))),
  converter('OKLAB', 'SRGB', ['(1, 0, 0)', '255'], fromLab),
  converter('OKLCH', 'SRGB', ['(1, 0, 0)', '255'], (lch, gamma) => fromLab(rectangular(lch), gamma)),
];
