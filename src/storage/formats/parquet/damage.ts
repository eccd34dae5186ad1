import { fail, MillraceError, toFailure } from '../../../runtime/errors.ts';

export function damaged(reason: string): never {
  return fail('INCORRECT_DATA', `the data is damaged: ${reason}`);
}

/** Runs a step of reading, and says in any failure what was being read. */
export function reading<T>(subject: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    const { codeName, message } = toFailure(cause);
    if (cause instanceof MillraceError) throw new MillraceError(codeName, `Cannot read ${subject}: ${message}`);
    if (codeName === 'MEMORY_LIMIT_EXCEEDED') throw cause;
    // hyparquet throws plain errors, and a DataView that is read past its end a RangeError.
    const reason = `Cannot read ${subject}: the data is damaged (${(cause as Error).message})`;
    throw new MillraceError('INCORRECT_DATA', reason, { cause });
  }
}
