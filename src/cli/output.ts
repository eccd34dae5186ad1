import { MillraceError, toMillraceError } from '../runtime/errors.ts';

/** Resolves to false once nothing reads the output any more, as after `| head`. */
export function print(bytes: Uint8Array | string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new MillraceError('CANNOT_WRITE_TO_FILE_DESCRIPTOR', `Cannot write the output: ${error.message}`));
    });
  });
}

/** To standard error. */
export function remark(text: string): Promise<unknown> {
  return new Promise((written) => process.stderr.write(text, written));
}

export function reportError(thrown: unknown): Promise<unknown> {
  const { code, codeName, message } = toMillraceError(thrown);
  return remark(`Error ${code} (${codeName}): ${message}\n`);
}
