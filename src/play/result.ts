/** What has arrived of a statement's answer. Values are the server's own text, so no digit is lost. */
export type Cell = string | null;
export type Row = readonly Cell[];

export interface Column {
  readonly name: string;
  readonly type: string;
  readonly kind: 'number' | 'time' | 'text';
}

export interface Result {
  columns: readonly Column[];
  readonly rows: Row[];
  /** Totals and extremes, under their names. */
  readonly footers: [name: string, row: Row][];
  /** The whole answer, if the query chose a format of its own. */
  text?: string;
  rowsRead: number;
  bytesRead: number;
  rowsExpected: number;
  rowsWritten: number;
  /** Whether the answer was more than the page holds. */
  isCut: boolean;
}

export function emptyResult(): Result {
  return {
    columns: [],
    rows: [],
    footers: [],
    rowsRead: 0,
    bytesRead: 0,
    rowsExpected: 0,
    rowsWritten: 0,
    isCut: false,
  };
}

function columnOf({ name, type }: Omit<Column, 'kind'>): Column {
  const inner = type.replace(/^(LowCardinality\(|Nullable\(|SimpleAggregateFunction\(\w+, )+/, '');
  if (/^(U?Int\d|B?Float|Decimal)/.test(inner)) return { name, type, kind: 'number' };
  return { name, type, kind: inner.startsWith('Date') ? 'time' : 'text' };
}

export type Counts = Partial<Record<'read_rows' | 'read_bytes' | 'total_rows_to_read' | 'written_rows', string>>;

export function addCounts(result: Result, counts: Counts): void {
  result.rowsRead = Number(counts.read_rows ?? result.rowsRead);
  result.bytesRead = Number(counts.read_bytes ?? result.bytesRead);
  result.rowsExpected = Number(counts.total_rows_to_read ?? 0);
  result.rowsWritten = Number(counts.written_rows ?? result.rowsWritten);
}

const FOOTERS = ['totals', 'min', 'max'] as const;
const NULL_TEXT = 'ᴺᵁᴸᴸ';

interface Line extends Partial<Record<'row' | (typeof FOOTERS)[number], string[]>> {
  readonly meta?: Omit<Column, 'kind'>[];
  readonly progress?: Counts;
  readonly exception?: string;
}

/** Takes a line of JSONCompactStringsEachRowWithProgress, and throws the error that it may hold. */
export function addLine(result: Result, text: string): void {
  // Where errors may not be written in the format, one comes as a line of text between marks.
  if (text.startsWith('Code: ')) throw new Error(text);
  if (!text.startsWith('{')) return;
  const line: Line = JSON.parse(text);
  const rowOf = (texts: string[]) =>
    texts.map((cell, i) => (cell === NULL_TEXT && result.columns[i].type.includes('Nullable') ? null : cell));
  if (line.exception !== undefined) throw new Error(line.exception);
  if (line.meta) result.columns = line.meta.map(columnOf);
  if (line.progress) addCounts(result, line.progress);
  if (line.row) result.rows.push(rowOf(line.row));
  for (const name of FOOTERS) {
    const texts = line[name];
    if (texts) result.footers.push([name, rowOf(texts)]);
  }
}
