const ESCAPES: Readonly<Record<string, string>> = {
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\0': '\\0',
};

const escapeCharacter = (character: string): string => ESCAPES[character] ?? `\\${character}`;

/** Backslash escapes, as in TabSeparated and inside single quotes. */
export function escapeString(text: string): string {
  return text.replace(/[\b\f\n\r\t\0\\']/g, escapeCharacter);
}

export function quoteString(text: string): string {
  return `'${escapeString(text)}'`;
}

/** Words that would not read back as a name. */
const RESERVED = /^(null|distinct|all|table|select|from|top|values)$/i;

/** A name as SQL writes it: in backticks unless it is a plain word. */
export function quoteName(name: string): string {
  if (/^[A-Za-z_]\w*$/.test(name) && !RESERVED.test(name)) return name;
  return `\`${name.replace(/[\b\f\n\r\t\0\\`]/g, escapeCharacter)}\``;
}
