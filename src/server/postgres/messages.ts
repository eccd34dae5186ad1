/** A message has a letter, and four bytes of length that count themselves. A client's first has no letter. */
import { encodeUtf8 } from '../../runtime/bytes.ts';
import { MillraceError } from '../../runtime/errors.ts';
import type { ByteWriter } from '../../storage/formats/output/byte-writer.ts';
import { errorText } from '../http/errors.ts';
import { Fields, putBig, putTerminated, violation } from '../wire/fields.ts';
import type { Link } from '../wire/link.ts';
import { postgresCodeOf } from '../wire/states.ts';

/** In characters. */
const LONGEST_MESSAGE = 4000;

/** A mistake that only this protocol has a code for. */
export class Refusal extends MillraceError {
  readonly state: string;

  constructor(state: string, message: string) {
    super('BAD_ARGUMENTS', message);
    this.state = state;
  }
}

export function refuse(state: string, message: string): never {
  throw new Refusal(state, message);
}

export async function readBody(link: Link): Promise<Fields> {
  const size = (await link.read(4)).readUInt32BE() - 4;
  if (size < 0) violation('A message is shorter than its length');
  return new Fields(await link.read(size));
}

export async function readMessage(link: Link): Promise<[letter: string, body: Fields]> {
  return [(await link.read(1, true)).toString('latin1'), await readBody(link)];
}

/** Fills in the four bytes at `start`. */
export function setLength({ bytes }: ByteWriter, start: number, length: number): void {
  bytes[start] = length >> 24;
  bytes[start + 1] = length >> 16;
  bytes[start + 2] = length >> 8;
  bytes[start + 3] = length;
}

/** If `write` fails, nothing of the message is left. */
export function put({ out }: Link, letter: string, write?: (out: ByteWriter) => void): void {
  const start = out.length;
  try {
    out.byte(letter.charCodeAt(0));
    putBig(out, 4, 0);
    write?.(out);
  } catch (error) {
    out.length = start;
    throw error;
  }
  setLength(out, start + 1, out.length - start - 1);
}

export function putTexts(link: Link, letter: string, texts: readonly string[]): void {
  put(link, letter, (out) => {
    for (const text of texts) putTerminated(out, encodeUtf8(text));
  });
}

export function putError(link: Link, error: MillraceError, severity: 'ERROR' | 'FATAL'): void {
  const state = error instanceof Refusal ? error.state : postgresCodeOf(error);
  putTexts(link, 'E', [`S${severity}`, `V${severity}`, `C${state}`, `M${errorText(error, LONGEST_MESSAGE)}`, '']);
}
