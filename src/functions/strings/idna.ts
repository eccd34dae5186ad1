/** Domain names between Unicode and ASCII, by UTS 46 without its transitional rules. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import type { ScalarFunction } from '../definition.ts';
import { fromPunycode, toPunycode } from './punycode.ts';
import { byRewriting, type Unary, unary } from './unary.ts';
import { decodeStrictly } from './validity.ts';

const PREFIX = 'xn--';
const DOTS = /[.\u3002\uff0e\uff61]/;
const NOT_ASCII = /\P{ASCII}/gu;
/** ASCII other than letters, digits and hyphens. IDNA lets it through, but a URL would read or refuse it. */
const SIGNS = /[^a-zA-Z\d\-\P{ASCII}]/gu;

/** A variant of an ASCII sign, such as a full-width one, as that sign. */
function plainSign(character: string): string {
  const plain = character.normalize('NFKC');
  return plain.search(SIGNS) >= 0 && !plain.includes('.') ? plain : character;
}

/** The URL parser maps, checks and encodes a label. A last label is added so that digits are not read as an address. */
function parsedLabel(label: string): string | undefined {
  try {
    return new URL(`http://${label}.a`).hostname.slice(0, -2);
  } catch {
    return undefined;
  }
}

function labelToAscii(given: string): string | undefined {
  if (given.search(NOT_ASCII) < 0) {
    const lower = given.toLowerCase();
    if (!lower.startsWith(PREFIX)) return lower;
    // Some versions of the URL parser let any ASCII through, so a label in Punycode is decoded, and has to come back the same.
    const decoded = fromPunycode(lower.slice(PREFIX.length));
    return decoded && decoded.search(NOT_ASCII) >= 0 && labelToAscii(decoded) === lower ? lower : undefined;
  }
  const label = given.replace(NOT_ASCII, plainSign);
  // An underscore stands in for each sign. Encoding keeps ASCII in its order, and does not depend on which it is.
  const signs = label.match(SIGNS) ?? [];
  let next = 0;
  return parsedLabel(label.replace(SIGNS, '_'))?.replaceAll('_', (sign) => signs[next++] ?? sign);
}

function domainToAscii(domain: string): string | undefined {
  const labels = domain.split(DOTS).map(labelToAscii);
  return labels.includes(undefined) ? undefined : labels.join('.');
}

function labelToUnicode(label: string): string {
  const decoded = label.startsWith(PREFIX) ? fromPunycode(label.slice(PREFIX.length)) : undefined;
  return decoded ? encodeUtf8(decoded) : label;
}

/** With a `problem`, text that cannot be converted is an error; without one it gives an empty string. */
function conversion(
  documented: Unary,
  convert: (text: string) => string | undefined,
  problem?: string,
): ScalarFunction {
  function run(text: string): string {
    const decoded = decodeStrictly(text);
    const converted = decoded === undefined ? undefined : convert(decoded);
    if (converted !== undefined) return encodeUtf8(converted);
    return problem ? fail('BAD_ARGUMENTS', `'${decodeUtf8(text.slice(0, 100))}' ${problem}`) : '';
  }
  return unary(documented, () => ({ type: STRING, canThrow: problem !== undefined, run }));
}

export const IDNA_FUNCTIONS = [
  conversion(
    {
      name: 'punycodeEncode',
      description: 'A UTF-8 string in Punycode.',
      example: ["SELECT punycodeEncode('mühle')", 'mhle-0ra'],
    },
    toPunycode,
    'is not valid UTF-8',
  ),
  conversion(
    {
      name: 'punycodeDecode',
      description: 'The UTF-8 string that Punycode stands for. Fails on any other text.',
      example: ["SELECT punycodeDecode('mhle-0ra')", 'mühle'],
    },
    fromPunycode,
    'is not valid Punycode',
  ),
  conversion(
    {
      name: 'tryPunycodeDecode',
      description: 'Like `punycodeDecode`, but gives an empty string in place of failing.',
      example: ["SELECT tryPunycodeDecode('mhle-0ra'), tryPunycodeDecode('?') = ''", 'mühle\t1'],
    },
    fromPunycode,
  ),
  conversion(
    {
      name: 'idnaEncode',
      description: 'The ASCII form of an international domain name. Fails if it has none.',
      example: ["SELECT idnaEncode('Mühle.example')", 'xn--mhle-0ra.example'],
    },
    domainToAscii,
    'cannot be written as an ASCII domain name',
  ),
  conversion(
    {
      name: 'tryIdnaEncode',
      description: 'Like `idnaEncode`, but gives an empty string in place of failing.',
      example: ["SELECT tryIdnaEncode('Mühle.example'), tryIdnaEncode('xn--?') = ''", 'xn--mhle-0ra.example\t1'],
    },
    domainToAscii,
  ),
  unary(
    {
      name: 'idnaDecode',
      description: 'The Unicode form of a domain name. A label that cannot be decoded stays as it is.',
      example: ["SELECT idnaDecode('xn--mhle-0ra.example')", 'mühle.example'],
    },
    byRewriting((domain) => domain.split('.').map(labelToUnicode).join('.')),
  ),
];
