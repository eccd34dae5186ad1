/** Walking a share's partitions and rows, with bounds that only ever move forward. */

import type { Expr } from '../../compiler/plan/expression.ts';
import type { SortKey } from '../../compiler/plan/step.ts';
import { type Frame, partitionKeys, type Window } from '../../compiler/plan/window.ts';
import { type Code, js, some } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import { asBoxed, asDouble, payloadOf } from '../../fragments/forms.ts';
import type { Operand } from '../../fragments/operand.ts';
import type { Standing } from '../../functions/windows/definition.ts';
import { defineCompare, type SortedSource } from '../operators/sort.ts';
import { emitPolledLoop } from '../polling.ts';

/** What a row begins. */
const [NOTHING, PEERS, PARTITION] = [0, 1, 2];

/** Notes what each row of the share begins, so that keys are compared once for all the calls. */
export function emitBoundaries(
  g: Emitter,
  step: Window,
  { pipeline, record, merged }: SortedSource,
  boundaries: Code,
): void {
  const { stride } = record.layout;
  const records = g.const('records', merged);
  g.for(js`1`, js`${records}.count`, (i) => {
    const differs = (keys: readonly SortKey[]) =>
      js`${defineCompare(pipeline, keys, record)}(lane, ${records}, (${i} - 1) * ${stride}, ${records}, ${i} * ${stride}) !== 0`;
    g.line(
      js`${boundaries}[${i}] = ${differs(partitionKeys(step))} ? ${PARTITION} : ${differs(step.orderBy)} ? ${PEERS} : ${NOTHING};`,
    );
  });
}

/** A partition, in the function that computes one call. */
export interface Partition {
  readonly g: Emitter;
  /** Where it starts in the share. */
  readonly first: Code;
  readonly size: Code;
  readonly boundaries: Code;
  /** Emits the read of a stored expression on one of its rows. */
  read(expr: Expr, row: Code): Operand;
}

export function forEachPartition(
  g: Emitter,
  count: Code,
  boundaries: Code,
  emit: (first: Code, size: Code) => void,
): void {
  const [first, end] = [g.name('first'), g.name('end')];
  g.block(js`for (let ${first} = 0, ${end} = 1; ${first} < ${count}; ${first} = ${end}++)`, () => {
    g.line(js`while (${end} < ${count} && ${boundaries}[${end}] !== ${PARTITION}) ${end}++;`);
    emit(first, g.const('size', js`${end} - ${first}`));
  });
}

function isSpecial(g: Emitter, key: Operand): Code {
  const payload = payloadOf(key);
  const tests = payload.type.kind === 'Float' ? [js`Number.isNaN(${asDouble(g, payload)})`] : [];
  return some(key.isNull ? [key.isNull, ...tests] : tests);
}

/** A number with the sign of `other - (own + change)`. A difference of integers that is too large to be exact is far from any change. */
function emitExcess(g: Emitter, other: Operand, own: Operand, change: Code): Code {
  const { type } = own;
  if (type.kind === 'Float') {
    const start = asDouble(g, own);
    const place = g.const(
      'place',
      type.bits === 32 ? js`Math.fround(${start} + Math.fround(${change}))` : js`${start} + ${change}`,
    );
    return js`(+(${asDouble(g, other)} > ${place}) - +(${asDouble(g, other)} < ${place}))`;
  }
  if (other.form === 'number' && own.form === 'number') return js`(${other.value} - ${own.value} - ${change})`;
  return js`(Number(${asBoxed(g, other)} - ${asBoxed(g, own)}) - ${change})`;
}

type Peers = Pick<Standing<Code>, 'row' | 'peersFirst' | 'peersEnd'>;

/** Moves a bound of a RANGE frame past the rows that are nearer than the distance, and for an end those at it too. */
function advanceAlong(
  { g, size, read }: Partition,
  key: SortKey,
  at: Peers,
  bound: Code,
  distance: number,
  isEnd: boolean,
): void {
  const own = read(key.expr, at.row);
  const change = g.bind(key.descending ? -distance : distance);
  g.block(js`for (; ${bound} < ${size}; ${bound}++)`, () => {
    const other = read(key.expr, bound);
    // No distance separates NULL or NaN from anything but its like, so the sort has placed it.
    g.if(
      some([isSpecial(g, own), isSpecial(g, other)]),
      () => g.line(js`if (${bound} >= ${isEnd ? at.peersEnd : at.peersFirst}) break;`),
      () => {
        const excess = emitExcess(g, payloadOf(other), payloadOf(own), change);
        g.line(js`if (${key.descending ? js`-` : js``}${excess} ${isEnd ? js`>` : js`>=`} 0) break;`);
      },
    );
  });
}

export function forEachRow(
  partition: Partition,
  orderBy: readonly SortKey[],
  frame: Frame,
  emit: (at: Standing<Code>) => void,
): void {
  const { g, first, size, boundaries } = partition;
  const [peersFirst, peersEnd, peerGroups] = [
    g.let('peersFirst', js`0`),
    g.let('peersEnd', js`0`),
    g.let('peerGroups', js`0`),
  ];
  const [frameFirst, frameEnd] = [g.let('frameFirst', js`0`), g.let('frameEnd', size)];
  if (frame.end < Infinity) g.line(js`${frameEnd} = 0;`);
  emitPolledLoop(g, js`0`, size, (row) => {
    g.if(js`${row} === ${peersEnd}`, () => {
      g.line(js`${peersFirst} = ${peersEnd}++;`);
      g.line(js`${peerGroups}++;`);
      if (frame.unit === 'ROWS') return;
      g.line(js`while (${peersEnd} < ${size} && ${boundaries}[${first} + ${peersEnd}] === ${NOTHING}) ${peersEnd}++;`);
    });
    const advance = (bound: Code, distance: number, isEnd: boolean) => {
      if (!Number.isFinite(distance)) return;
      const edge = isEnd ? peersEnd : peersFirst;
      if (distance === 0) g.line(js`${bound} = ${edge};`);
      else if (frame.unit === 'ROWS')
        g.line(js`${bound} = Math.max(0, Math.min(${edge} + ${g.bind(distance)}, ${size}));`);
      else advanceAlong(partition, orderBy[0], { row, peersFirst, peersEnd }, bound, distance, isEnd);
    };
    advance(frameFirst, frame.start, false);
    advance(frameEnd, frame.end, true);
    emit({ row, size, peersFirst, peersEnd, peerGroups, frameFirst, frameEnd });
  });
}
