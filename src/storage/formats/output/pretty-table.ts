/** Draws the table of the Pretty formats. All text here is byte strings. */
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import type { Field } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { FormatOptions } from '../format.ts';
import type { FormatSettings } from '../settings.ts';
import type { PrettyStyle } from '../text-formats.ts';
import { alignsRight, displayName, displayWriter, type Label, numberTip } from './display.ts';
import { displayWidth, ELLIPSIS, startOfWidth } from './display-width.ts';

const RULE = encodeUtf8('─');
const BAR = encodeUtf8('│');
const CONTINUES = encodeUtf8('↴');
const CONTINUED = encodeUtf8('↳');

/** A line across the table: its left end, its fill, what parts two columns, and its right end. */
type Border = readonly string[];
const border = (characters: string): Border => [...characters].map(encodeUtf8);
const TOP = border('┌─┬┐');
const BETWEEN_ROWS = border('├─┼┤');
const BOTTOM = border('└─┴┘');
const HEAVY_TOP = border('┏━┳┓');
const HEAVY_NAMES = border('┃ ┃┃');
const BELOW_NAMES = border('┡━╇┩');
const ABOVE_NAMES = border('┢━╈┪');
const HEAVY_BOTTOM = border('┗━┻┛');
const SPACES: Border = ['', ' ', ' ', ''];

export interface NumberedRow {
  /** From 1. */
  readonly number: number;
  readonly values: readonly Value[];
}

interface TableColumn {
  readonly name: Label;
  readonly width: number;
  /** The position on the line at which its values start. */
  readonly margin: number;
  readonly alignsRight: boolean;
  /** The lines of each row's value. */
  readonly cells: readonly (readonly string[])[];
}

export class PrettyTable {
  readonly #settings: FormatSettings;
  readonly #fields: readonly Field[];
  readonly #rows: readonly NumberedRow[];
  readonly #total: number;
  readonly #style: PrettyStyle;
  readonly #gutter: string;
  readonly #columns: TableColumn[] = [];

  /** `rows` are those to show of `total`. */
  constructor(
    fields: readonly Field[],
    rows: readonly NumberedRow[],
    total: number,
    style: PrettyStyle,
    options: FormatOptions,
  ) {
    const { settings } = options;
    this.#settings = settings;
    this.#fields = fields;
    this.#rows = rows;
    this.#total = total;
    this.#style = style;
    this.#gutter = settings.output_format_pretty_row_numbers ? ' '.repeat(`${total}. `.length) : '';
    const widest = Math.min(
      settings.output_format_pretty_max_column_pad_width,
      settings.output_format_pretty_max_value_width,
    );
    let margin = this.#gutter.length + (style === 'space' ? 1 : 2);
    for (const [i, { name: fullName, type }] of fields.entries()) {
      const write = displayWriter(type, options);
      const cells = rows.map(({ values }) => this.#linesOf(write(values[i])));
      const valueWidth = cells.flat().reduce((width, line) => Math.max(width, displayWidth(line, margin)), 0);
      const name = displayName(fullName, Math.min(valueWidth, widest), margin, settings);
      const width = Math.max(Math.min(valueWidth, widest), name.width);
      this.#columns.push({ name, width, margin, alignsRight: alignsRight(type), cells });
      margin += width + 3;
    }
  }

  #linesOf(text: string): string[] {
    return this.#settings.output_format_pretty_multiline_fields ? text.split('\n') : [text];
  }

  /** Whether a few rows that are wide or tall would read better one value a line. */
  get prefersVertical(): boolean {
    const settings = this.#settings;
    const columns = this.#columns;
    const width = columns.reduce((sum, column) => sum + column.width, 0);
    const isTall = columns.some(({ cells }) => cells.some((lines) => lines.length > 1));
    return (
      settings.output_format_pretty_fallback_to_vertical &&
      this.#total <= settings.output_format_pretty_fallback_to_vertical_max_rows_per_chunk &&
      columns.length >= settings.output_format_pretty_fallback_to_vertical_min_columns &&
      (isTall || width >= settings.output_format_pretty_fallback_to_vertical_min_table_width)
    );
  }

  draw(): string {
    const style = this.#style;
    const settings = this.#settings;
    const between = style === 'full' ? this.#border(BETWEEN_ROWS) : '';
    const lines = this.#rows.flatMap(({ number }, i) => {
      const row = this.#row(i);
      return i > 0 && number > this.#rows[i - 1].number + 1 ? [this.#gap(), row] : [row];
    });
    const repeatsNames =
      settings.output_format_pretty_display_footer_column_names &&
      this.#total >= settings.output_format_pretty_display_footer_column_names_min_rows;
    const body = lines.join(between);
    if (style === 'compact') return this.#border(TOP, true) + body + this.#border(BOTTOM, repeatsNames);
    if (style === 'space') {
      const names = `${this.#border(SPACES, true).slice(0, -2)}\n\n`;
      return names + body + (repeatsNames ? `\n${names}` : '');
    }
    const names = this.#border(HEAVY_NAMES, true);
    const foot = repeatsNames ? this.#border(ABOVE_NAMES) + names + this.#border(HEAVY_BOTTOM) : this.#border(BOTTOM);
    return this.#border(HEAVY_TOP) + names + this.#border(BELOW_NAMES) + body + foot;
  }

  #border([left, rule, middle, right]: Border, withNames = false): string {
    const parts = this.#columns.map(({ name, width, alignsRight }) => {
      if (!withNames) return rule.repeat(width + 2);
      const fill = rule.repeat(width - name.width);
      return rule + (alignsRight ? fill + name.text : name.text + fill) + rule;
    });
    return `${this.#gutter}${left}${parts.join(middle)}${right}\n`;
  }

  /** A dashed line in place of the rows that are left out. */
  #gap(): string {
    const width = this.#columns.reduce((sum, column) => sum + column.width + 3, this.#style === 'space' ? -2 : 1);
    return `${this.#gutter}${`${RULE} `.repeat(width >> 1)}${width % 2 ? RULE : ''}\n`;
  }

  #row(index: number): string {
    const { number, values } = this.#rows[index];
    const last = values.length - 1;
    const tip = numberTip(values[last], this.#fields[last].type, this.#settings);
    // A value's final line break starts no line of its own.
    const heights = this.#columns.map(({ cells }) => cells[index].length - +(cells[index].at(-1) === ''));
    let text = '';
    for (let line = 0; line < Math.max(1, ...heights); line++) {
      const label = line === 0 && this.#gutter ? `${number}. `.padStart(this.#gutter.length) : this.#gutter;
      const cells = this.#columns.map((column, i) => {
        const lines = column.cells[index];
        const before = line > 0 && line < heights[i] ? CONTINUED : ' ';
        return before + this.#padded(lines[line] ?? '', column, line < lines.length - 1);
      });
      text += `${label}${this.#style === 'space' ? cells.join(' ') : BAR + cells.join(BAR) + BAR}${tip}\n`;
    }
    return text;
  }

  #padded(line: string, { width, margin, alignsRight }: TableColumn, continues: boolean): string {
    const limit = this.#settings.output_format_pretty_max_value_width;
    const lineWidth = displayWidth(line, margin);
    const isOnlyValue = this.#total === 1 && this.#columns.length === 1;
    if (lineWidth > limit && !isOnlyValue) return startOfWidth(line, limit) + ELLIPSIS + (continues ? CONTINUES : '');
    const fill = ' '.repeat(Math.max(0, width - lineWidth));
    return (alignsRight ? fill + line : line + fill) + (continues ? CONTINUES : ' ');
  }
}
