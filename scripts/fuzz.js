#!/usr/bin/env node
// Tries damaged SQL or files in a process with little memory: fuzz.js sql|readers [FIRST_SEED] [SEEDS] [CASES_EACH]
import { fork } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const [SECONDS, HEAP_MIB, MOST_MIB] = [30, 1024, 3072];
const [kind, ...numbers] = process.argv.slice(2);
const [first = 0, seeds = 60, count = 200] = numbers.map(Number);
const tell = (message) => new Promise((resolve) => process.send(message, resolve));

async function work() {
  const { fuzzReader, fuzzSql } = await import('../tests/support/fuzz.js');
  for (let seed = first; seed < first + seeds; seed++)
    for await (const { input, fault } of (kind === 'sql' ? fuzzSql : fuzzReader)(seed, count, process.cwd())) {
      await tell({ seed, input });
      const problem = await fault();
      const peak = process.resourceUsage().maxRSS / 1024;
      if (problem) await tell({ problem });
      if (peak > MOST_MIB) return tell({ problem: `It took ${Math.round(peak)} MiB`, isFatal: true });
    }
}

/** Resolves to the seed to go on from. One that hangs or dies loses the rest of its cases. */
function watch(from, folder, tally) {
  const child = fork(fileURLToPath(import.meta.url), [kind, from, first + seeds - from, count], {
    cwd: folder,
    execArgv: [`--max-old-space-size=${HEAP_MIB}`],
  });
  let [current, isCut] = [{ seed: from }, false];
  const report = (problem) => {
    tally.faults++;
    console.log(`seed ${current.seed}: ${current.input}\n  ${problem.split('\n').slice(0, 3).join('\n  ')}\n`);
  };
  const timer = setTimeout(() => child.kill('SIGKILL'), SECONDS * 1000);
  child.on('message', (message) => {
    timer.refresh();
    isCut ||= message.isFatal;
    if (message.problem) return report(message.problem);
    current = message;
    tally.cases++;
  });
  return new Promise((resolve) =>
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      if (status !== 0) report(signal === 'SIGKILL' ? `No answer in ${SECONDS} s` : `It died: ${signal ?? status}`);
      resolve(status === 0 && !isCut ? Infinity : current.seed + 1);
    }),
  );
}

if (process.send) await work().then(() => process.disconnect());
else if (kind !== 'sql' && kind !== 'readers') {
  console.error('Usage: fuzz.js sql|readers [FIRST_SEED] [SEEDS] [CASES_EACH]');
  process.exitCode = 2;
} else {
  const [folder, tally] = [mkdtempSync(join(tmpdir(), 'millrace-fuzz-')), { cases: 0, faults: 0 }];
  for (let from = first; from < first + seeds; ) from = await watch(from, folder, tally);
  rmSync(folder, { recursive: true });
  console.log(`${tally.cases} cases, ${tally.faults} faults`);
  process.exitCode = Number(tally.faults > 0);
}
