import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Line } from '../outside/line.ts';

export interface Command {
  /** For messages. */
  readonly name: string;
  /** For the shell. */
  readonly command: string;
  readonly input: Uint8Array;
  /** How many milliseconds it may print nothing. */
  readonly patience: number;
}

/** What a command prints. It is an error if it fails, and it is stopped once its output is no longer needed. */
export async function* commandOutput(
  { name, command, input, patience }: Command,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const line = new Line(name, 'CHILD_WAS_NOT_EXITED_NORMALLY', { connect: 0, reply: patience / 1000 }, signal);
  const isGroup = process.platform !== 'win32';
  const child = spawn(command, { shell: true, detached: isGroup, stdio: ['pipe', 'pipe', 'ignore'] });
  let hasEnded = false;
  const ended = once(child, 'close').then(([code, killer]) => {
    hasEnded = true;
    if (code !== 0) throw new Error(`it ended with ${code ?? killer}`);
  });
  ended.catch(() => {});
  // The whole group, since the shell may have started others.
  line.onClose(() => hasEnded || (isGroup && child.pid ? process.kill(-child.pid, 'SIGKILL') : child.kill()));
  // It need not read its input.
  child.stdin.on('error', () => {}).end(input);
  try {
    yield* line.replies<Uint8Array>(child.stdout);
    await line.reply(ended);
  } finally {
    line.close();
  }
}
