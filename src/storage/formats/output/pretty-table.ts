/** Draws the table of the Pretty formats. All text here is byte strings. */
import { encodeUtf8 } from '../../../runtime/bytes.ts';
import { type DataType, type Field, isNumber, withoutNull } from '../../../runtime/types/data-type.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { FormatOptions } from '../format.ts';
import type { FormatSettings } from '../settings.ts';
import type { PrettyStyle } from '../text-formats.ts';
import { alignsRight, displayName, displayWriter, type Label, numberTip } from './display.ts';
import { displayWidth, startOfWidth } from './display-width.ts';
import { highlighted, isAscii, painted, symbolsOf } from './looks.ts';

/** A line across the table: its left end, its fill, what parts two columns, and its right end. */
type Border = readonly string[];

function gridOf(spell: (character: string) => string) {
  const border = (characters: string): Border => [...characters].map(spell);
  return {
    rule: spell('─'),
    bar: spell('│'),
    top: border('┌─┬┐'),
    betweenRows: border('├─┼┤'),
    bottom: border('└─┴┘'),
    heavyTop: border('┏━┳┓'),
    heavyNames: border('┃ ┃┃'),
    belowNames: border('┡━╇┩'),
    aboveNames: border('┢━╈┪'),
    heavyBottom: border('┗━┻┛'),
  };
}

const UNICODE_GRID = gridOf(encodeUtf8);
const ASCII_GRID = gridOf((character) =>
  character
    .replace(/[─━]/, '-')
    .replace(/[│┃]/, '|')
    .replace(/[^-| ]/, '+'),
);
const SPACES: Border = ['', ' ', ' ', ''];

export interface NumberedRow {
  /** From 1. */
  readonly number: number;
  readonly values: readonly Value[];
}

interface TableColumn {
  readonly name: Label;
  readonly type: DataType;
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
  readonly #grid: typeof UNICODE_GRID;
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
    this.#grid = isAscii(settings) ? ASCII_GRID : UNICODE_GRID;
    this.#gutter = settings.output_format_pretty_row_numbers
      ? ' '.repeat(`${Math.max(total, rows.at(-1)?.number ?? 0)}. `.length)
      : '';
    const widest = Math.min(
      settings.output_format_pretty_max_column_pad_width,
      settings.output_format_pretty_max_value_width || Infinity,
    );
    let margin = this.#gutter.length + (style === 'space' ? 1 : 2);
    for (const [i, { name: fullName, type }] of fields.entries()) {
      const write = displayWriter(type, options);
      const cells = rows.map(({ values }) => this.#linesOf(write(values[i])));
      const valueWidth = cells.flat().reduce((width, line) => Math.max(width, displayWidth(line, margin)), 0);
      const name = displayName(fullName, Math.min(valueWidth, widest), margin, settings);
      const width = Math.max(
        Math.min(valueWidth, widest),
        Math.min(name.width, settings.output_format_pretty_max_column_pad_width),
      );
      this.#columns.push({ name, type, width, margin, alignsRight: alignsRight(type), cells });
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
    const grid = this.#grid;
    const between = style === 'full' ? this.#border(grid.betweenRows) : '';
    const lines = this.#rows.flatMap(({ number }, i) => {
      const row = this.#row(i);
      return i > 0 && number > this.#rows[i - 1].number + 1 ? [this.#gap(), row] : [row];
    });
    const repeatsNames =
      settings.output_format_pretty_display_footer_column_names &&
      this.#total >= settings.output_format_pretty_display_footer_column_names_min_rows;
    const body = lines.join(between);
    if (style === 'compact') return this.#border(grid.top, true) + body + this.#border(grid.bottom, repeatsNames);
    if (style === 'space') {
      const names = `${this.#border(SPACES, true).slice(0, -2)}\n\n`;
      return names + body + (repeatsNames ? `\n${names}` : '');
    }
    const names = this.#border(grid.heavyNames, true);
    const foot = repeatsNames
      ? this.#border(grid.aboveNames) + names + this.#border(grid.heavyBottom)
      : this.#border(grid.bottom);
    return this.#border(grid.heavyTop) + names + this.#border(grid.belowNames) + body + foot;
  }

  #border([left, rule, middle, right]: Border, withNames = false): string {
    const parts = this.#columns.map(({ name, width, alignsRight }) => {
      if (!withNames) return rule.repeat(width + 2);
      const text = painted(name.text, 'name', this.#settings);
      const fill = rule.repeat(Math.max(0, width - name.width));
      return rule + (alignsRight ? fill + text : text + fill) + rule;
    });
    return `${this.#gutter}${left}${parts.join(middle)}${right}\n`;
  }

  /** A dashed line in place of the rows that are left out. */
  #gap(): string {
    const { rule } = this.#grid;
    const width = this.#columns.reduce((sum, column) => sum + column.width + 3, this.#style === 'space' ? -2 : 1);
    return `${this.#gutter}${`${rule} `.repeat(width >> 1)}${width % 2 ? rule : ''}\n`;
  }

  #row(index: number): string {
    const { number, values } = this.#rows[index];
    const last = values.length - 1;
    const settings = this.#settings;
    const { bar } = this.#grid;
    const tip = numberTip(values[last], this.#fields[last].type, settings);
    // A value's final line break starts no line of its own.
    const heights = this.#columns.map(({ cells }) => cells[index].length - +(cells[index].at(-1) === ''));
    let text = '';
    for (let line = 0; line < Math.max(1, ...heights); line++) {
      const label =
        line === 0 && this.#gutter
          ? this.#gutter.slice(`${number}. `.length) + painted(`${number}. `, 'faint', settings)
          : this.#gutter;
      const cells = this.#columns.map((column, i) => {
        const lines = column.cells[index];
        const before = line > 0 && line < heights[i] ? painted(symbolsOf(settings).continued, 'faint', settings) : ' ';
        return before + this.#padded(lines[line] ?? '', column, line < lines.length - 1);
      });
      text += `${label}${this.#style === 'space' ? cells.join(' ') : bar + cells.join(bar) + bar}${tip}\n`;
    }
    return text;
  }

  #padded(plain: string, { type, width, margin, alignsRight }: TableColumn, continues: boolean): string {
    const settings = this.#settings;
    const symbols = symbolsOf(settings);
    const limit = settings.output_format_pretty_max_value_width || Infinity;
    const lineWidth = displayWidth(plain, margin);
    const line = type.lowCardinality && isNumber(withoutNull(type)) ? plain : highlighted(plain, type, settings);
    const mark = continues ? painted(symbols.continues, 'faint', settings) : '';
    const isSpared =
      this.#total === 1 &&
      this.#columns.length === 1 &&
      !settings.output_format_pretty_max_value_width_apply_for_single_value;
    if (lineWidth > limit && !isSpared)
      return startOfWidth(line, limit) + painted(symbols.ellipsis, 'cut', settings) + mark;
    const fill = ' '.repeat(Math.max(0, width - lineWidth));
    return (alignsRight ? fill + line : line + fill) + (mark || ' ');
  }
}
