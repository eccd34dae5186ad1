import { ERROR_CODES, type ErrorName } from './error-codes.ts';

/** Every failure that Millrace reports, with ClickHouse's numeric code and its name. */
export class MillraceError extends Error {
  override readonly name = 'MillraceError';
  readonly code: number;
  readonly codeName: string;

  /** @internal */
  constructor(codeName: ErrorName, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = ERROR_CODES[codeName];
    this.codeName = codeName;
  }
}

/** An error as plain data, which survives the trip from a worker. */
export interface Failure {
  readonly codeName: ErrorName;
  readonly message: string;
}

export function fail(codeName: ErrorName, message: string): never {
  throw new MillraceError(codeName, message);
}

/** The limits of the JavaScript engine, by the RangeError that each raises. */
const ENGINE_LIMITS: readonly (readonly [RegExp, ErrorName, string])[] = [
  [/call stack/i, 'TOO_DEEP_RECURSION', 'The query or its data is nested too deeply'],
  [/allocation failed/i, 'MEMORY_LIMIT_EXCEEDED', 'Not enough memory'],
  [/string (length|longer)/i, 'TOO_LARGE_STRING_SIZE', 'A string is too long'],
  [/array (buffer )?length|maximum size/i, 'TOO_LARGE_ARRAY_SIZE', 'An array is too long'],
];

/** Goes by `codeName`, not by class: a bundle of generated code has its own copy of MillraceError. */
export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { codeName: 'LOGICAL_ERROR', message: String(error) };
  if ('codeName' in error && typeof error.codeName === 'string' && Object.hasOwn(ERROR_CODES, error.codeName)) {
    return { codeName: error.codeName as ErrorName, message: error.message };
  }
  const limit = ENGINE_LIMITS.find(([pattern]) => pattern.test(error.message));
  if (limit) return { codeName: limit[1], message: limit[2] };
  return { codeName: 'LOGICAL_ERROR', message: `Internal error: ${error.message}` };
}

export function toMillraceError(error: unknown): MillraceError {
  if (error instanceof MillraceError) return error;
  const { codeName, message } = toFailure(error);
  return new MillraceError(codeName, message, { cause: error });
}
