/** The characters that one step of a pattern accepts. */
export interface CharacterSet {
  /** Code points. */
  readonly members: ReadonlySet<number>;
  /** Whether every character beyond ASCII belongs too. `members` is then all ASCII. */
  readonly allWide: boolean;
}

const ASCII = /* @__PURE__ */ Array.from({ length: 128 }, (_, code) => code);

export const isWide = (codePoint: number): boolean => codePoint > 127;

export function setOf(members: Iterable<number>, allWide = false): CharacterSet {
  return { members: new Set(members), allWide };
}

export function asciiMatching(pattern: RegExp): CharacterSet {
  return setOf(ASCII.filter((code) => pattern.test(String.fromCharCode(code))));
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  const allWide = sets.some((set) => set.allWide);
  const members = sets.flatMap((set) => [...set.members]);
  return setOf(allWide ? members.filter((member) => !isWide(member)) : members, allWide);
}

/** Undefined if that would be some wide characters but not all. */
export function complement({ members, allWide }: CharacterSet): CharacterSet | undefined {
  if ([...members].some(isWide)) return undefined;
  return setOf(
    ASCII.filter((code) => !members.has(code)),
    !allWide,
  );
}

/** The only wide characters that fold to ASCII letters: the Kelvin sign to k, and the long s to s. */
const WIDE_FOLDS = new Map([
  [0x6b, 0x212a],
  [0x73, 0x17f],
]);

/** Undefined for a set with wide members, whose cases are for RE2's tables to say. */
export function withBothCases({ members, allWide }: CharacterSet): CharacterSet | undefined {
  if ([...members].some(isWide)) return undefined;
  const letters = [...members].map((code) => code | 32).filter((code) => code >= 0x61 && code <= 0x7a);
  const folded = letters.flatMap((letter) => [letter, letter - 32, WIDE_FOLDS.get(letter) ?? letter]);
  return union([{ members, allWide }, setOf(folded)]);
}
