/** The inverse of quote.ts. */
const UNESCAPED = new Map(
  Object.entries({ a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0', N: '' }),
);

/** An escape that means nothing keeps its backslash, so that patterns such as `\d` and `\%` survive. */
function unescapeOne(sequence: string): string {
  if (sequence.length === 4) return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
  const character = sequence[1];
  return UNESCAPED.get(character) ?? (character < ' ' || '\\\'"`/='.includes(character) ? character : sequence);
}

export function unescapeString(text: string): string {
  return text.includes('\\') ? text.replace(/\\(?:x[\da-fA-F]{2}|.)/gs, unescapeOne) : text;
}

/**
 * The contents of the quoted text that opens at `start`, and the position after it; undefined if it never closes.
 * A doubled quote stands for one.
 */
export function unquoteAt(text: string, start: number): readonly [contents: string, end: number] | undefined {
  const quote = text[start];
  let contents = '';
  let from = start + 1;
  for (let at = from; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === quote) {
      contents += unescapeString(text.slice(from, at));
      if (text[++at] !== quote) return [contents, at];
      from = at;
    }
  }
  return undefined;
}
