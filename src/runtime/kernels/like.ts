import { Needle } from './needle.ts';
import { firstMalformed } from './utf8.ts';

/** A LIKE pattern whose only wildcard is `%`. Plain data. */
export interface LikePieces {
  /** The byte strings between the wildcards, none of them empty. */
  readonly pieces: readonly string[];
  /** Whether the pattern begins, and ends, without a wildcard. */
  readonly atStart: boolean;
  readonly atEnd: boolean;
  readonly ignoreCase: boolean;
  /** Whether a wildcard between two pieces passes only over UTF-8, as it does unless the pattern itself is malformed. */
  readonly utf8: boolean;
}

export class LikeMatcher {
  private readonly needles: readonly Needle[];
  private readonly atStart: boolean;
  private readonly atEnd: boolean;
  private readonly checksGaps: boolean;

  constructor({ pieces, atStart, atEnd, ignoreCase, utf8 }: LikePieces) {
    this.needles = pieces.map((piece) => new Needle(piece, ignoreCase));
    this.atStart = atStart;
    this.atEnd = atEnd;
    this.checksGaps = utf8 && pieces.length > 1;
  }

  test(text: Uint8Array, start: number, end: number): boolean {
    if (!this.hasPieces(text, start, end)) return false;
    if (!this.checksGaps) return true;
    // The pieces and the gaps between them must all lie in one well-formed run.
    for (let from = start; from < end; ) {
      const to = firstMalformed(text, from, end);
      if (from === start && to === end) return true;
      if ((to === end || !this.atEnd) && this.hasPieces(text, from, to)) return true;
      if (this.atStart) return false;
      from = to + 1;
    }
    return false;
  }

  /** Taking each piece as early as it occurs leaves the most room for the rest, so nothing is tried twice. */
  private hasPieces(text: Uint8Array, start: number, end: number): boolean {
    const { needles } = this;
    let at = start;
    for (let i = 0; i < needles.length; i++) {
      const needle = needles[i];
      if (end - at < needle.length) return false;
      const isFirst = i === 0 && this.atStart;
      if (isFirst || (i === needles.length - 1 && this.atEnd)) {
        if (!isFirst) at = end - needle.length;
        if (!needle.isAt(text, at)) return false;
      } else {
        at = needle.find(text, at, end);
        if (at < 0) return false;
      }
      at += needle.length;
    }
    return at === end || !this.atEnd;
  }
}
