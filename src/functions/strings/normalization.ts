/** Unicode's normal forms and case folding. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { STRING } from '../../runtime/types/data-type.ts';
import type { ScalarFunction } from '../definition.ts';
import { type Unary, unary } from './unary.ts';
import { decodeStrictly } from './validity.ts';

/** Full case folding is the lower case of the upper case, but for a dotless i, which stays, and Cherokee. */
function foldCharacter(character: string): string {
  if (character === 'ı') return character;
  const upper = character.toLowerCase().toUpperCase();
  return /\p{Script=Cherokee}/u.test(character) ? upper : [...upper].map((one) => one.toLowerCase()).join('');
}

/** ASCII goes by runs, and the rest one by one, since folding looks at no neighbours. */
function foldCase(text: string): string {
  return text.replace(/[A-Z]+|[^\p{ASCII}\P{Changes_When_Casemapped}]/gu, (found) =>
    found < '\x80' ? found.toLowerCase() : foldCharacter(found),
  );
}

/** Unicode defines NFKC_Casefold for each character, as these steps repeated until nothing changes. */
function foldCompatibly(character: string): string {
  const folded = foldCase(character.normalize('NFKC'))
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC');
  return folded === character ? folded : foldCompatibly(folded);
}

function normalization(documented: Unary, change: (text: string) => string): ScalarFunction {
  const refuse = () => fail('CANNOT_NORMALIZE_STRING', `Function ${documented.name} was given malformed UTF-8`);
  const run = (text: string) => encodeUtf8(change(decodeStrictly(text) ?? refuse()));
  return unary({ ...documented, fixedString: 'illegal column' }, () => ({ type: STRING, canThrow: true, run }));
}

const FORMS = [
  { form: 'NFC', meaning: 'letters and their marks composed', length: 2 },
  { form: 'NFD', meaning: 'letters and their marks apart', length: 3 },
  { form: 'NFKC', meaning: 'composed, with ligatures and other variants made plain', length: 3 },
  { form: 'NFKD', meaning: 'decomposed, with ligatures and other variants made plain', length: 4 },
];

export const NORMALIZATION_FUNCTIONS = [
  ...FORMS.map(({ form, meaning, length }) =>
    normalization(
      {
        name: `normalizeUTF8${form}`,
        description: `A string in Unicode's form ${form}: ${meaning}.`,
        example: [`SELECT lengthUTF8(normalizeUTF8${form}('ﬁé'))`, String(length)],
      },
      (text) => text.normalize(form),
    ),
  ),
  normalization(
    {
      name: 'normalizeUTF8NFKCCasefold',
      description: 'A string in the form NFKC, with its case folded and invisible characters dropped.',
      example: ["SELECT normalizeUTF8NFKCCasefold('Ｍill Ⅳ')", 'mill iv'],
    },
    (text) => text.replace(/\p{Changes_When_NFKC_Casefolded}/gu, foldCompatibly).normalize('NFC'),
  ),
  normalization(
    {
      name: 'caseFoldUTF8',
      description: "A string under Unicode's full case folding, for comparing without regard to case.",
      example: ["SELECT caseFoldUTF8('Große Mühle')", 'grosse mühle'],
    },
    foldCase,
  ),
  normalization(
    {
      name: 'removeDiacriticsUTF8',
      aliases: ['removeAccentsUTF8'],
      description: 'A string without its accents and other non-spacing marks.',
      example: ["SELECT removeDiacriticsUTF8('crème brûlée')", 'creme brulee'],
    },
    (text) =>
      text
        .normalize('NFD')
        .replace(/\p{Mn}/gu, '')
        .normalize('NFC'),
  ),
];
