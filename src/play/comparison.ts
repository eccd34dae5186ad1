/** The outcome of EXPLAIN COMPARE json = 1. */
import { byId, html } from './elements.ts';
import { duration, rowCount } from './wording.ts';

const ENGINES = ['compiled', 'interpreted'] as const;
const PHASES = [
  ['planMs', 'plan'],
  ['compileMs', 'compile'],
  ['runMs', 'run'],
] as const;

type Engine = (typeof ENGINES)[number];
type EngineRun = Record<(typeof PHASES)[number][0] | 'rows', number> & { error?: string };

interface Difference {
  readonly step?: string;
  readonly excuse?: string;
  readonly inOrderOnly: boolean;
  readonly only: Record<Engine, { count: number; rows: string[] }>;
}

type Comparison = Record<Engine, EngineRun> & { difference?: Difference };

const totalOf = ({ planMs, compileMs, runMs }: EngineRun): number => planMs + compileMs + runMs;

function timeline(engine: Engine, run: EngineRun, longest: number): HTMLElement {
  const parts = PHASES.map(([phase], i) => {
    const part = html('i', { class: `series-${PHASES.length - 1 - i}` });
    part.style.width = `${(100 * run[phase]) / longest}%`;
    return part;
  });
  const phases = PHASES.map(([phase, name], i) =>
    html('span', {}, [
      html('i', { class: `swatch series-${PHASES.length - 1 - i}` }),
      `${name} ${duration(run[phase])}`,
    ]),
  );
  return html('div', { class: 'engine' }, [
    html('strong', {}, [engine]),
    html('div', { class: 'timeline' }, parts),
    html('b', {}, [duration(totalOf(run))]),
    html('div', { class: 'note' }, [...phases, run.error ?? rowCount(run.rows)]),
  ]);
}

function differenceLines({ step, excuse, only }: Difference): string[] {
  const sides = ENGINES.filter((engine) => only[engine].count > 0).flatMap((engine) => [
    `Only ${engine}, ${rowCount(only[engine].count)}:`,
    ...only[engine].rows.map((row) => `  ${row}`),
  ]);
  return [...(step ? [`First step that differs: ${step}`] : []), ...(excuse ? [excuse] : []), ...sides];
}

export function showComparison(json: string): void {
  const comparison: Comparison = JSON.parse(json);
  const { difference } = comparison;
  const [compiled, interpreted] = ENGINES.map((engine) => totalOf(comparison[engine]));
  const longest = Math.max(compiled, interpreted);
  const ratio = (longest / Math.min(compiled, interpreted)).toFixed(1);
  const differing = difference?.inOrderOnly ? 'The rows come in different orders.' : 'The results differ.';
  byId('comparison').replaceChildren(
    html('p', {}, [
      html('strong', { class: difference ? 'bad' : 'good' }, [difference ? differing : 'The results are the same.']),
      ` In one run of each, ${compiled <= interpreted ? 'compiled' : 'interpreted'} was ${ratio} times as fast.`,
    ]),
    ...ENGINES.map((engine) => timeline(engine, comparison[engine], longest)),
    ...(difference ? [html('pre', {}, [differenceLines(difference).join('\n')])] : []),
  );
  byId('comparison').hidden = false;
}
