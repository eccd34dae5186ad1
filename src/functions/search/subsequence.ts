import { UINT8 } from '../../runtime/types/data-type.ts';
import { expectKind } from '../arguments.ts';
import type { ScalarFunction } from '../definition.ts';
import { preparing } from '../strings/arguments.ts';
import { BYTES, sequencesOf } from '../strings/characters.ts';
import { SEARCH_MODES, type SearchMode } from '../strings/search.ts';

function occurInOrder(text: string, pieces: Iterable<string>): boolean {
  let at = 0;
  for (const piece of pieces) {
    at = text.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return true;
}

function hasSubsequence({ suffix, remark, unit, fold }: SearchMode): ScalarFunction {
  return {
    name: `hasSubsequence${suffix}`,
    anyCase: true,
    description: `Whether a needle's ${unit.plural} all occur in their order, with any gaps${remark}.`,
    example: [`SELECT hasSubsequence${suffix}('millrace', 'mice')`, '1'],
    arity: [2, 2],
    bind(args, context) {
      expectKind(context, args, 0, 'String');
      expectKind(context, args, 1, 'String');
      const piecesOf = preparing(args[1], (needle) => (unit === BYTES ? fold(needle) : sequencesOf(fold(needle))));
      return { type: UINT8, run: (text: string, needle: string) => Number(occurInOrder(fold(text), piecesOf(needle))) };
    },
  };
}

export const SUBSEQUENCE_FUNCTIONS = SEARCH_MODES.map(hasSubsequence);
