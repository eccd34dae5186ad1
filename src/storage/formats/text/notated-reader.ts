/** Readers that take a column's notation, and refuse a value that a guessed type would bend. */

import { bytesOf } from '../../../runtime/bytes.ts';
import type { Reader } from '../../../runtime/text/read.ts';
import { STANDARD_TRUTH, truthWordsOf } from '../../../runtime/text/truth.ts';
import { type DataType, isNumber, isTemporal } from '../../../runtime/types/data-type.ts';
import type { FormatOptions } from '../format.ts';
import { FORMAT_SETTINGS } from '../settings.ts';
import { classifyTime, isInexact } from './classify.ts';
import { exactReader } from './exact-reader.ts';
import {
  DATE_ORDERS,
  dependsOnDateOrder,
  impliedDateOrder,
  type Notation,
  notationOfSettings,
  respellDate,
  respellNumber,
} from './notation.ts';

type Respeller = (text: string) => string | undefined;

function numberRespeller({ decimalMark }: Notation): Respeller {
  if (decimalMark === ',') return (text) => respellNumber(text, ',') ?? (text.includes('.') ? undefined : text);
  return (text) => (decimalMark === '.' || !text.includes(',') ? respellNumber(text, '.') : undefined) ?? text;
}

function dateRespeller(dateOrder: Notation['dateOrder']): Respeller {
  return (text) => {
    if (!dependsOnDateOrder(text)) return respellDate(text, 'dmy') ?? text;
    if (dateOrder) return respellDate(text, dateOrder);
    const dates = new Set(DATE_ORDERS.flatMap((order) => respellDate(text, order) ?? []));
    return dates.size === 1 ? [...dates][0] : undefined;
  };
}

/** Whether text that the type's reader takes also says no more than the value does. */
function isFaithful(type: DataType, text: string): boolean {
  if (type.kind === 'Int' && type.bool) return /^(true|false|yes|no)$/i.test(text);
  if (isNumber(type)) return !/^[+-]?0\d/.test(text) && !(type.kind === 'Float' && isInexact(text));
  if (type.kind === 'DateTime' && /:\d\d\.\d*[1-9]/.test(text)) return false;
  return classifyTime(bytesOf(text), 0, text.length, FORMAT_SETTINGS) !== 0;
}

/** For a scalar type that is not Nullable. */
export function notatedReader(type: DataType, options: FormatOptions, given?: Notation): Reader {
  const { settings } = options;
  const read = exactReader(type, options);
  if (
    isTemporal(type)
      ? settings.date_time_input_format === 'basic'
      : type.name === 'Bool' && truthWordsOf(settings) !== STANDARD_TRUTH
  )
    return read;
  const notation = given ?? notationOfSettings(settings);
  if (!isTemporal(type) && !(isNumber(type) && given)) return read;
  const isOpen = !notation.guessed && settings.input_format_date_order === 'auto';
  const dateOrder = (isOpen ? impliedDateOrder(settings) : undefined) ?? notation.dateOrder;
  const respell = isTemporal(type) ? dateRespeller(dateOrder) : numberRespeller(notation);
  return (spelled) => {
    const text = respell(spelled);
    return text === undefined || (notation.guessed && !isFaithful(type, text)) ? undefined : read(text);
  };
}

/** What to tell the user of a value that would fit in another notation. */
export function notationAdvice(type: DataType, text: string): string | undefined {
  if (isTemporal(type) && dependsOnDateOrder(text) && DATE_ORDERS.some((order) => respellDate(text, order))) {
    return "Set input_format_date_order to 'dmy' if the day comes first, or to 'mdy' if the month does";
  }
  const isMarked = isNumber(type) && text.includes(',') && (respellNumber(text, '.') ?? respellNumber(text, ','));
  return isMarked ? "Set input_format_decimal_separator to ',' or '.'" : undefined;
}
