/** The character sets that TextDecoder knows. It cannot encode, so an encoder is made by decoding every sequence. */
import { type Charset, platformDecoder } from './unicode-charsets.ts';

/** The bytes that each place of a sequence may have, as [first, last]. */
type Shape = readonly (readonly [number, number])[];

interface Traits {
  /** The bytes that are written alone, if not all that can be read so. */
  readonly singles?: Shape[number];
  /** Of the sequences of more than one byte. */
  readonly shapes?: readonly Shape[];
  /** What ClickHouse writes for a character that the set lacks, if not SUBSTITUTE. */
  readonly substitute?: string;
}

const SUBSTITUTE = '\x1a';
const [ANY, HIGH, TRAIL, DIGIT] = [
  [0, 0xff],
  [0x81, 0xfe],
  [0x40, 0xfe],
  [0x30, 0x39],
] as const;
const PAIR: Shape = [HIGH, TRAIL];

const TRAITS = new Map<string, Traits>([
  ['ibm866', { substitute: '\x7f' }],
  ['macintosh', { substitute: '?' }],
  ['x-mac-cyrillic', { substitute: '?' }],
  ['windows-874', { substitute: '?' }],
  ['gbk', { shapes: [PAIR], substitute: '?' }],
  [
    'gb18030',
    { singles: [0, 0x7f], shapes: [PAIR, [[0x81, 0x84], DIGIT, HIGH, DIGIT]], substitute: '\x84\x31\xa4\x37' },
  ],
  ['big5', { shapes: [PAIR], substitute: '?' }],
  ['shift_jis', { shapes: [PAIR], substitute: '\xfc\xfc' }],
  ['euc-jp', { shapes: [PAIR, [[0x8f, 0x8f], HIGH, HIGH]], substitute: '\xf4\xfe' }],
  ['euc-kr', { shapes: [PAIR], substitute: '\xaf\xfe' }],
]);

function* sequencesIn([place, ...rest]: Shape, before = ''): Generator<string> {
  if (!place) yield before;
  else for (let byte = place[0]; byte <= place[1]; byte++) yield* sequencesIn(rest, before + String.fromCharCode(byte));
}

/** Of several sequences for one character, the first is kept. */
function invert(decode: Charset['decode'], shapes: readonly Shape[]): Map<string, string> {
  const sequences = new Map<string, string>();
  for (const shape of shapes) {
    for (const sequence of sequencesIn(shape)) {
      const character = decode(sequence);
      if (character !== '\ufffd' && !sequences.has(character)) sequences.set(character, sequence);
    }
  }
  return sequences;
}

/** GB 18030 counts through the planes past the first in sequences of four bytes. */
function beyondFirstPlane(character: string): string {
  const index = (character.codePointAt(0) as number) - 0x10000;
  const places = [0x90 + index / 12600, 0x30 + ((index / 1260) % 10), 0x81 + ((index / 10) % 126), 0x30 + (index % 10)];
  return String.fromCharCode(...places.map(Math.floor));
}

function withEncoder(name: string, decode: Charset['decode']): Charset {
  const { singles = ANY, shapes = [], substitute = SUBSTITUTE } = TRAITS.get(name) ?? {};
  let sequences: Map<string, string> | undefined;
  function encodeOne(character: string): string {
    sequences ??= invert(decode, [[singles], ...shapes]);
    const known = sequences.get(character);
    if (known !== undefined) return known;
    if (name === 'gb18030' && character.length > 1) return beyondFirstPlane(character);
    if (name === 'euc-kr' && character < '\u0100') return SUBSTITUTE;
    return /\p{Default_Ignorable_Code_Point}/u.test(character) ? '' : substitute;
  }
  // Printable ASCII stands for itself in all of them.
  return { decode, encode: (text) => text.replace(/[^ -~]/gu, encodeOne) };
}

/** TextDecoder takes these for the Windows sets that extend them, which have letters in place of control codes. */
function isoWithin(label: string): Charset['decode'] {
  const decode = platformDecoder(label);
  return (bytes) => bytes.replace(/[\xa0-\xff]+/g, decode);
}

const LATIN_NUMBERS = new Map(Object.entries({ 1: 1, 2: 2, 3: 3, 4: 4, 5: 9, 6: 10, 8: 14, 9: 15 }));

/** `key` is the name in lower case, without punctuation. */
function labelsFor(name: string, key: string): string[] {
  const page = /^(?:cp|windows|ibm|ms)(\d+)$/.exec(key)?.[1];
  const known = { 866: 'ibm866', 932: 'shift_jis', 936: 'gbk', 950: 'big5' }[Number(page)];
  if (page) return [known ?? `windows-${page}`];
  return [name, key, key.replace(/^(euc|koi8|shift)/, '$1-'), key.replace(/^iso2022/, 'iso-2022-')];
}

function platformName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export function legacyCharset(name: string, key: string): Charset | undefined {
  if (/^(us)?ascii$|^ansix341968$/.test(key))
    return withEncoder(key, (bytes) => bytes.replace(/[\x80-\xff]/g, '\ufffd'));
  const latin = /^l(?:atin)?(\d)$/.exec(key)?.[1];
  const part = latin ? LATIN_NUMBERS.get(latin) : Number(/^iso8859(\d\d?)$/.exec(key)?.[1]);
  const labels = part ? [`iso-8859-${part}`] : labelsFor(name, key);
  const found = labels.map(platformName).find(Boolean);
  if (!found || found.startsWith('utf')) return undefined;
  if (part) return withEncoder(key, isoWithin(found));
  // Its bytes mean what the escapes before them say, so no table can encode it.
  if (found === 'iso-2022-jp') return { decode: platformDecoder(found) };
  return withEncoder(found, platformDecoder(found));
}
