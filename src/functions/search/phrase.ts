/** Finding whole tokens on bytes, where tokens are runs of letters, digits and bytes beyond ASCII. */
import { Needle } from '../../runtime/kernels/needle.ts';
import type { Routine } from '../routine.ts';

const isInToken = (byte: number): boolean => byte > 127 || (byte - 48) >>> 0 < 10 || ((byte | 32) - 97) >>> 0 < 26;

/** One or more tokens, with only separators between them. */
export class Phrase {
  private readonly tokens: readonly Needle[];

  constructor(tokens: readonly string[], ignoreCase = false) {
    this.tokens = tokens.map((token) => new Needle(token, ignoreCase));
  }

  occursIn(text: Uint8Array, start: number, end: number): boolean {
    const first = this.tokens[0];
    // An occurrence that overlaps another begins inside a token, so none is missed.
    for (let at = first.find(text, start, end); at >= 0; at = first.find(text, at + first.length, end)) {
      if ((at === start || !isInToken(text[at - 1])) && this.goesOn(text, at + first.length, end)) return true;
    }
    return false;
  }

  /** Whether a token ends at `from`, and the others follow it. */
  private goesOn(text: Uint8Array, from: number, end: number): boolean {
    let at = from;
    for (let i = 1; at === end || !isInToken(text[at]); i++) {
      if (i === this.tokens.length) return true;
      while (at < end && !isInToken(text[at])) at++;
      const token = this.tokens[i];
      if (at + token.length > end || !token.isAt(text, at)) return false;
      at += token.length;
    }
    return false;
  }
}

/** Whether all of some phrases occur, or any. Of none, neither holds. */
export class PhraseSearch implements Routine {
  readonly isNull = false;
  private readonly phrases: readonly Phrase[];
  private readonly needsAll: boolean;

  constructor(phrases: readonly Phrase[], needsAll: boolean) {
    this.phrases = phrases;
    this.needsAll = needsAll && phrases.length > 0;
  }

  run(text: Uint8Array, start: number, end: number): number {
    const { phrases, needsAll } = this;
    for (let i = 0; i < phrases.length; i++) if (phrases[i].occursIn(text, start, end) !== needsAll) return +!needsAll;
    return +needsAll;
  }
}
