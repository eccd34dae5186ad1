/**
 * The case of letters as a search ignores it. Two letters are a pair if each is the other's case and their UTF-8 is
 * equally long, so a change of case moves no byte.
 */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { mapText } from './characters.ts';

const lower = (text: string): string => text.toLowerCase();
const upper = (text: string): string => text.toUpperCase();

function changingCase(letters: RegExp, change: typeof lower, changeBack: typeof lower): (text: string) => string {
  const partners = new Map<string, string>();
  function partnerOf(letter: string): string {
    let partner = partners.get(letter);
    if (partner === undefined) {
      const other = change(letter);
      partner = changeBack(other) === letter && encodeUtf8(other).length === encodeUtf8(letter).length ? other : letter;
      partners.set(letter, partner);
    }
    return partner;
  }
  return (text) => mapText(text, (decoded) => decoded.replace(letters, partnerOf));
}

/** These take and give byte strings. */
export const lowerPairs = changingCase(/\p{Changes_When_Lowercased}/gu, lower, upper);
export const upperPairs = changingCase(/\p{Changes_When_Uppercased}/gu, upper, lower);
