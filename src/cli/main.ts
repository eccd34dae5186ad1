#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { fail, toMillraceError } from '../runtime/errors.ts';
import { parseArguments, USAGE } from './arguments.ts';

async function main(): Promise<void> {
  const args = parseArguments(process.argv.slice(2));
  if (args.help) process.stdout.write(USAGE);
  else if (args.version) {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    process.stdout.write(`millrace ${version}\n`);
  } else if (args.scripts.length === 0 && process.stdin.isTTY) fail('BAD_ARGUMENTS', `No query was given.\n\n${USAGE}`);
  else await (await import('./local.ts')).runLocal(args);
}

function report(thrown: unknown): void {
  const { code, codeName, message } = toMillraceError(thrown);
  process.stderr.write(`Error ${code} (${codeName}): ${message}\n`, () => process.exit(1));
}

// A statement may have stopped reading a pipe that is still open.
main().then(() => process.exit(), report);
