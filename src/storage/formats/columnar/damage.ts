import { fail, MillraceError, toFailure } from '../../../runtime/errors.ts';

export function damaged(reason: string): never {
  return fail('INCORRECT_DATA', `the data is damaged: ${reason}`);
}

export function truncated(): never {
  return fail('CANNOT_READ_ALL_DATA', 'the data ends too early');
}

function explained(subject: string, cause: unknown): unknown {
  const { codeName, message } = toFailure(cause);
  if (cause instanceof MillraceError) return new MillraceError(codeName, `Cannot read ${subject}: ${message}`);
  if (codeName === 'MEMORY_LIMIT_EXCEEDED') return cause;
  // hyparquet throws plain errors, and a DataView that is read past its end a RangeError.
  const detail = cause instanceof TypeError ? 'metadata is missing' : (cause as Error).message;
  const reason = `Cannot read ${subject}: the data is damaged (${detail})`;
  return new MillraceError('INCORRECT_DATA', reason, { cause });
}

/** Runs a step of reading, and says in any failure what was being read. */
export function reading<T>(subject: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw explained(subject, cause);
  }
}

export function readingAsync<T>(subject: string, step: () => Promise<T>): Promise<T> {
  return step().catch((cause) => Promise.reject(explained(subject, cause)));
}
