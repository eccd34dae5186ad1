/** TSKV and Markdown, which spell values as TabSeparated does. */

import { encodeUtf8 } from '../../../runtime/bytes.ts';
import { escapeString } from '../../../runtime/text/quote.ts';
import { isText, withoutNull } from '../../../runtime/types/data-type.ts';
import type { FormatOptions, OutputFormat } from '../format.ts';
import { escapes } from './byte-writer.ts';
import { BACKSLASH_ESCAPES, cellWriter, valueStyleOf } from './cells.ts';
import { alignsRight } from './display.ts';
import { documentEncoder, type RowStyle } from './document.ts';

function escapedCells(options: FormatOptions, ofStrings = BACKSLASH_ESCAPES): RowStyle['cell'] {
  const style = {
    ...valueStyleOf(options),
    nullText: encodeUtf8(options.settings.format_tsv_null_representation),
    escapes: BACKSLASH_ESCAPES,
  };
  return (column, type) =>
    cellWriter(column, type, isText(withoutNull(type)) ? { ...style, escapes: ofStrings } : style);
}

const MARKDOWN_ESCAPES = escapes([...'!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~'].map((mark) => [mark, `\\${mark}`]));

const escapedName = (name: string): string => escapeString(encodeUtf8(name));

export const tskv: OutputFormat = {
  createEncoder(fields, options) {
    const leads = fields.map(({ name }, i) => `${i > 0 ? '\t' : ''}${escapedName(name).replaceAll('=', '\\=')}=`);
    return documentEncoder(fields, { rows: { leads, end: '\n', cell: escapedCells(options) } });
  },
};

export const markdown: OutputFormat = {
  createEncoder(fields, options) {
    const names = fields.map(({ name }) => escapedName(name));
    const ofStrings = options.settings.output_format_markdown_escape_special_characters ? MARKDOWN_ESCAPES : undefined;
    const alignments = fields.map(({ type }) => (alignsRight(type) ? '-:' : ':-'));
    return documentEncoder(fields, {
      opening: `| ${names.join(' | ')} |\n|${alignments.join('|')}|\n`,
      rows: {
        leads: fields.map((_, i) => (i > 0 ? ' | ' : '| ')),
        end: ' |\n',
        cell: escapedCells(options, ofStrings),
      },
    });
  },
};
