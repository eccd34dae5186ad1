/** A comparison as lines of text. */
import type { Comparison, Difference, EngineRun } from './compare.ts';

const totalOf = ({ planMs, compileMs, runMs }: EngineRun): number => planMs + compileMs + runMs;

function describeDifference({ step, excuse, inOrderOnly, only }: Difference): string[] {
  const sides = Object.entries(only).flatMap(([engine, { count, rows }]) =>
    count === 0
      ? []
      : [`Only ${engine} (${count}):`, ...rows.map((row) => `  ${row}`), ...(count > rows.length ? ['  …'] : [])],
  );
  return [
    inOrderOnly ? 'The rows come in different orders.' : 'The results differ.',
    ...sides,
    step
      ? `First step that differs: ${step}`
      : 'No step differs: the cause is a subquery that ran during planning, or chance.',
    ...(excuse ? [excuse] : []),
  ];
}

export function describeComparison({ compiled, interpreted, difference }: Comparison): string[] {
  const line = (title: string, ...cells: readonly string[]) =>
    title.padEnd(11) + cells.map((cell) => cell.padStart(12)).join('');
  const runs = Object.entries({ compiled, interpreted });
  return [
    line('engine', 'rows', 'plan ms', 'compile ms', 'run ms', 'total ms'),
    ...runs.map(([engine, run]) =>
      line(
        engine,
        String(run.rows),
        ...[run.planMs, run.compileMs, run.runMs, totalOf(run)].map((time) => time.toFixed(1)),
      ),
    ),
    ...runs.flatMap(([engine, { error }]) => (error ? `${engine} failed: ${error}` : [])),
    ...(difference ? describeDifference(difference) : ['The results are the same.']),
  ];
}
