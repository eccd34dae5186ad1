import { fail } from '../runtime/errors.ts';
import { suggestion } from '../runtime/suggest.ts';

/** Families of ClickHouse's that Millrace lacks, by the names of their functions. */
const MISSING: readonly (readonly [names: RegExp, family: string])[] = [
  [
    /^(h3|s2|polygons?|pointIn|geoTo|geohash|geometry|greatCircle|readWK[TB]|MVT)[A-Za-z]|^(stringToH3|wk[tb]|svg|flipCoordinates|geoDistance|\w+ToGeo|(area|perimeter)(Cartesian|Spherical))$/,
    'geo functions',
  ],
  [
    /^(variant|dynamic)(Type|Element)$|^isDynamicElement|^(distinct)?(JSON(All|Dynamic|SharedData)?|Dynamic)(Paths|Types)/,
    'functions of Variant, Dynamic and JSON columns',
  ],
];

/** For a name that no function has. A misspelling is offered the nearest of those that are known. */
export function refuseFunction(name: string, known: Iterable<string>): never {
  const [, family] = MISSING.find(([names]) => names.test(name)) ?? [];
  return family
    ? fail('NOT_IMPLEMENTED', `Function ${name} is not supported: Millrace has no ${family}`)
    : fail('UNKNOWN_FUNCTION', `Unknown function ${name}${suggestion(name, known)}`);
}
