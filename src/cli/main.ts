#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { type Arguments, parseArguments } from './arguments.ts';
import { reportError } from './output.ts';
import { type Command, USAGES } from './usage.ts';

/** Each is loaded only when it is asked for. It may set the exit code. */
const COMMANDS: Record<Command, (args: Arguments) => Promise<void>> = {
  local: async (args) => (await import('./local.ts')).runLocal(args),
  server: async (args) => (await import('./server.ts')).runServer(args),
  client: async (args) => (await import('./client.ts')).runClient(args),
  compare: async (args) => (await import('./compare.ts')).runCompare(args),
  compile: async (args) => (await import('./compile.ts')).runCompile(args),
  run: async (args) => (await import('./run.ts')).runArtefact(args),
};

async function main(): Promise<void> {
  const args = parseArguments(process.argv.slice(2));
  if (args.options.has('help')) process.stdout.write(USAGES[args.command]);
  else if (args.options.has('version')) {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    process.stdout.write(`millrace ${version}\n`);
  } else await COMMANDS[args.command](args);
}

// A failed write is reported to its callback.
process.stdout.on('error', () => {});

// A statement may have stopped reading a pipe that is still open.
main().then(
  () => process.exit(),
  (thrown) => reportError(thrown).then(() => process.exit(1)),
);
