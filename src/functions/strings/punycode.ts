/** Punycode, as RFC 3492 defines it, on ordinary text. */
import { isSurrogate, MAX_CODE_POINT } from './code-points.ts';

const DIGITS = 'abcdefghijklmnopqrstuvwxyz0123456789';
const BASE = 36;
const [T_MIN, T_MAX, SKEW, DAMP, INITIAL_BIAS, FIRST_POINT] = [1, 26, 38, 700, 72, 128];

/** Writes and reads the distances between insertions, in digits whose thresholds adapt to the distances before. */
class Deltas {
  private bias = INITIAL_BIAS;
  private isFirst = true;

  /** `length` counts the characters so far, with the one that this inserts. */
  write(delta: number, length: number): string {
    let digits = '';
    for (let rest = delta, place = 0; ; place++) {
      const threshold = this.threshold(place);
      if (rest < threshold) {
        this.adapt(delta, length);
        return digits + DIGITS[rest];
      }
      digits += DIGITS[threshold + ((rest - threshold) % (BASE - threshold))];
      rest = Math.floor((rest - threshold) / (BASE - threshold));
    }
  }

  /** Undefined if the digits are malformed, or too large for any character. */
  read(text: string, start: number, length: number): { delta: number; end: number } | undefined {
    for (let at = start, delta = 0, weight = 1; at < text.length && delta <= length * MAX_CODE_POINT; at++) {
      const digit = DIGITS.indexOf(text[at].toLowerCase());
      if (digit < 0) break;
      delta += digit * weight;
      const threshold = this.threshold(at - start);
      if (digit < threshold) {
        this.adapt(delta, length);
        return { delta, end: at + 1 };
      }
      weight *= BASE - threshold;
    }
    return undefined;
  }

  private threshold(place: number): number {
    return Math.min(Math.max(BASE * (place + 1) - this.bias, T_MIN), T_MAX);
  }

  private adapt(delta: number, length: number): void {
    let scaled = Math.floor(delta / (this.isFirst ? DAMP : 2));
    scaled += Math.floor(scaled / length);
    let places = 0;
    for (; scaled > ((BASE - T_MIN) * T_MAX) / 2; places++) scaled = Math.floor(scaled / (BASE - T_MIN));
    this.bias = BASE * places + Math.floor((BASE * scaled) / (scaled + SKEW));
    this.isFirst = false;
  }
}

export function toPunycode(text: string): string {
  const points = Array.from(text, (character) => character.codePointAt(0) as number);
  const basic = text.replace(/\P{ASCII}/gu, '');
  const others = [...new Set(points)].filter((point) => point >= FIRST_POINT).sort((a, b) => a - b);
  const deltas = new Deltas();
  let encoded = basic === '' ? '' : `${basic}-`;
  let [length, reached, delta] = [basic.length, FIRST_POINT, 0];
  for (const inserted of others) {
    delta += (inserted - reached) * (length + 1);
    for (const point of points) {
      if (point < inserted) delta++;
      if (point !== inserted) continue;
      encoded += deltas.write(delta, ++length);
      delta = 0;
    }
    delta++;
    reached = inserted + 1;
  }
  return encoded;
}

/** Undefined if the text is not Punycode. */
export function fromPunycode(encoded: string): string | undefined {
  if (/\P{ASCII}/u.test(encoded)) return undefined;
  const basicCount = Math.max(encoded.lastIndexOf('-'), 0);
  const characters = [...encoded.slice(0, basicCount)];
  const deltas = new Deltas();
  let [point, position] = [FIRST_POINT, 0];
  for (let at = basicCount > 0 ? basicCount + 1 : 0; at < encoded.length; ) {
    const length = characters.length + 1;
    const read = deltas.read(encoded, at, length);
    if (!read) return undefined;
    point += Math.floor((position + read.delta) / length);
    position = (position + read.delta) % length;
    if (point > MAX_CODE_POINT || isSurrogate(point)) return undefined;
    characters.splice(position++, 0, String.fromCodePoint(point));
    at = read.end;
  }
  return characters.join('');
}
