import { validateHeaderName } from 'node:http';
import { encodeUtf8 } from '../../runtime/bytes.ts';
import type { Element } from '../config/element.ts';

/** Each value is a string of bytes. */
export type Headers = readonly (readonly [name: string, value: string])[];

/** Any text, made fit to be a header's value. */
export const headerValue = (text: string): string => encodeUtf8(text.replace(/\p{Cc}/gu, ' '));

/** From `<Name>value</Name>`, or `<header><name>…</name><value>…</value></header>`. */
export function headersIn(elements: readonly Element[]): Headers {
  return elements.map((element) => {
    const [name, value] = element.child('name')
      ? [element.required('name').text, element.required('value').text]
      : [element.name, element.text];
    element.reading(() => validateHeaderName(name));
    if (/^(content-length|transfer-encoding|connection)$/i.test(name))
      element.invalid('is for the server alone to set');
    return [name, headerValue(value)];
  });
}
