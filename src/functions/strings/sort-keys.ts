/** Keys by which strings sort or group as people would have them. */
import { STRING } from '../../runtime/types/data-type.ts';
import { TextRoutine } from './text-routine.ts';
import { byRewriting, byRoutine, unary } from './unary.ts';

/** The group of each letter from A to Z. Those of group 0 are not written, but part two consonants of one group. */
const SOUND_GROUPS = '01230120022455012623010202';
const ZERO = 48;
const CODE_LENGTH = 4;

class Soundex extends TextRoutine {
  run(bytes: Uint8Array, start: number, end: number): void {
    const into = this.resize(CODE_LENGTH);
    let size = 0;
    let previous = ZERO;
    for (let at = start; at < end && size < CODE_LENGTH; at++) {
      const capital = bytes[at] & ~32;
      if ((capital - 65) >>> 0 >= 26) continue;
      const group = SOUND_GROUPS.charCodeAt(capital - 65);
      if (size === 0) into[size++] = capital;
      else if (group !== ZERO && group !== previous) into[size++] = group;
      previous = group;
    }
    while (size < CODE_LENGTH) into[size++] = ZERO;
  }
}

/** ClickHouse's code for a count of digits. The codes sort as the counts do: 0 to 7, 80 to 91, 920 to 998, then longer. */
function lengthCode(count: number): string {
  if (count <= 8) return `${count - 1}`;
  if (count <= 20) return `${count + 71}`;
  return count <= 99 ? `9${count - 1}` : `999${String(count).length}${count}`;
}

function sortableNumber(digits: string): string {
  const significant = digits.replace(/^0+/, '') || '0';
  return lengthCode(significant.length) + significant;
}

export const SORT_KEY_FUNCTIONS = [
  unary(
    {
      name: 'soundex',
      anyCase: true,
      description: 'The Soundex code of the ASCII letters of a string, which is the same for names that sound alike.',
      example: ["SELECT soundex('Miller'), soundex('Mueller')", 'M460\tM460'],
      fixedString: 'illegal column',
    },
    byRoutine(STRING, () => new Soundex()),
  ),
  unary(
    {
      name: 'naturalSortKey',
      aliases: ['NATURAL_SORT_KEY'],
      description: 'A key by which the runs of digits in strings sort as numbers.',
      example: ["SELECT naturalSortKey('part9') < naturalSortKey('part10')", '1'],
    },
    byRewriting((text) => text.replace(/\d+/g, sortableNumber)),
  ),
];
