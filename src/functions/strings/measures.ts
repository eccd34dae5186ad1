/** How far apart two sequences of symbols are. Each class keeps its working space from row to row. */

/** A string's bytes or characters. The array may be longer than `length`. */
export interface Symbols {
  readonly values: Int32Array;
  readonly length: number;
}

export interface Measure {
  between(a: Symbols, b: Symbols): number;
}

/** The array, or a new one if it has fewer than `size` elements. */
export function withRoom(array: Int32Array, size: number): Int32Array {
  return array.length >= size ? array : new Int32Array(size * 2);
}

export class Hamming implements Measure {
  between(a: Symbols, b: Symbols): number {
    const shared = Math.min(a.length, b.length);
    let distance = Math.max(a.length, b.length);
    for (let i = 0; i < shared; i++) distance -= +(a.values[i] === b.values[i]);
    return distance;
  }
}

/** Levenshtein's distance; with `swaps`, the optimal string alignment, where no symbol is edited twice. */
export class Edits implements Measure {
  private readonly swaps: boolean;
  private rows: Int32Array = new Int32Array(0);

  constructor(swaps: boolean) {
    this.swaps = swaps;
  }

  between({ values: a, length: height }: Symbols, { values: b, length: width }: Symbols): number {
    this.rows = withRoom(this.rows, 3 * (width + 1));
    const { rows, swaps } = this;
    // Where the last three rows of the table of distances between prefixes begin.
    let current = 0;
    let above = width + 1;
    let twoAbove = 2 * above;
    for (let j = 0; j <= width; j++) rows[j] = j;
    for (let i = 0; i < height; i++) {
      const oldest = twoAbove;
      twoAbove = above;
      above = current;
      current = oldest;
      const symbol = a[i];
      let distance = i + 1;
      rows[current] = distance;
      for (let j = 0; j < width; j++) {
        distance = Math.min(distance + 1, rows[above + j + 1] + 1, rows[above + j] + +(symbol !== b[j]));
        if (swaps && i > 0 && j > 0 && symbol === b[j - 1] && a[i - 1] === b[j]) {
          distance = Math.min(distance, rows[twoAbove + j - 1] + 1);
        }
        rows[current + j + 1] = distance;
      }
    }
    return rows[current + width];
  }
}

/** The share of all distinct symbols that both have. */
export class Jaccard implements Measure {
  /** Bit 0 is set for a symbol of the first, and bit 1 for one of the second. All zeros between rows. */
  private readonly marks: Uint8Array;

  constructor(alphabetSize: number) {
    this.marks = new Uint8Array(alphabetSize);
  }

  between(a: Symbols, b: Symbols): number {
    const { marks } = this;
    let either = 0;
    let both = 0;
    for (let i = 0; i < a.length; i++) {
      either += +(marks[a.values[i]] === 0);
      marks[a.values[i]] = 1;
    }
    for (let i = 0; i < b.length; i++) {
      const mark = marks[b.values[i]];
      either += +(mark === 0);
      both += +(mark === 1);
      marks[b.values[i]] = mark | 2;
    }
    for (let i = 0; i < a.length; i++) marks[a.values[i]] = 0;
    for (let i = 0; i < b.length; i++) marks[b.values[i]] = 0;
    return both / either;
  }
}

export class Jaro implements Measure {
  /** For each place in the second, whether it is matched; then the first's matched symbols, in order. */
  private work: Int32Array = new Int32Array(0);

  between(a: Symbols, b: Symbols): number {
    this.work = withRoom(this.work, b.length + a.length).fill(0, 0, b.length);
    const { work } = this;
    const reach = Math.max((Math.max(a.length, b.length) >> 1) - 1, 0);
    let matches = 0;
    for (let i = 0; i < a.length; i++) {
      const stop = Math.min(i + reach + 1, b.length);
      let j = Math.max(i - reach, 0);
      while (j < stop && (b.values[j] !== a.values[i] || work[j] !== 0)) j++;
      if (j >= stop) continue;
      work[j] = 1;
      work[b.length + matches++] = a.values[i];
    }
    if (matches === 0) return 0;
    let misplaced = 0;
    for (let j = 0, next = b.length; j < b.length; j++) if (work[j] !== 0 && work[next++] !== b.values[j]) misplaced++;
    return (1 / 3) * (matches / a.length + matches / b.length + (matches - misplaced / 2) / matches);
  }
}

/** Winkler's constants: above the threshold, each of the first few symbols that agree closes a tenth of the gap. */
const WINKLER = { threshold: 0.7, prefix: 4, weight: 0.1 };

export class JaroWinkler extends Jaro {
  override between(a: Symbols, b: Symbols): number {
    const jaro = super.between(a, b);
    if (jaro <= WINKLER.threshold) return jaro;
    const most = Math.min(WINKLER.prefix, a.length, b.length);
    let prefix = 0;
    while (prefix < most && a.values[prefix] === b.values[prefix]) prefix++;
    return jaro + prefix * WINKLER.weight * (1 - jaro);
  }
}
