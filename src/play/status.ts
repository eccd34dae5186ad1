/** The line and the bar that tell how a statement is doing. */
import { byId } from './elements.ts';
import type { Result } from './result.ts';
import { byteSize, compact, duration, rowCount } from './wording.ts';

export function showStatus(
  state: string,
  { rowsRead, bytesRead, rowsExpected, rowsWritten }: Result,
  ms: number,
): void {
  const facts = [duration(ms)];
  if (rowsWritten > 0) facts.push(`wrote ${rowCount(rowsWritten)}`);
  if (rowsRead > 0)
    facts.push(`read ${rowsRead < 10_000 ? rowCount(rowsRead) : `${compact(rowsRead)} rows`}, ${byteSize(bytesRead)}`);
  // A screen reader announces each change of the state.
  if (byId('state').textContent !== state) byId('state').textContent = state;
  byId('facts').textContent = facts.join(' · ');
  const bar = byId<HTMLProgressElement>('progress');
  if (rowsExpected > 0) bar.value = rowsRead / rowsExpected;
  else bar.removeAttribute('value');
}

export function showBusy(isBusy: boolean): void {
  document.body.classList.toggle('busy', isBusy);
  for (const id of ['run', 'compare']) byId(id).ariaDisabled = String(isBusy);
  byId('cancel').ariaDisabled = String(!isBusy);
}
