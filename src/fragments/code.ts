import { fail } from '../runtime/errors.ts';

const MAKER = Symbol('Code');

/**
 * A fragment of JavaScript. It comes only from the `js` template and from generated names, so no
 * run-time string, and therefore no text of a user's, can become code.
 */
export class Code {
  readonly #text: string;

  constructor(maker: typeof MAKER, text: string) {
    if (maker !== MAKER) fail('LOGICAL_ERROR', 'Code is made with the js template');
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }
}

/** A string that is written in the source, as opposed to computed. */
export type Literal<Text extends string> = string extends Text ? never : Text;

function textOf(part: Code | number): string {
  if (part instanceof Code) return part.text;
  if (typeof part !== 'number') fail('LOGICAL_ERROR', 'Only code and numbers can be spliced into code');
  return part < 0 ? `(${part})` : String(part);
}

/**
 * Builds a fragment. Nothing is parenthesised for you. Numbers are for the generator's own facts,
 * such as offsets and widths; a value from the query or its data is bound instead.
 */
export function js(strings: TemplateStringsArray, ...parts: readonly (Code | number)[]): Code {
  let text = strings[0];
  for (let i = 0; i < parts.length; i++) text += textOf(parts[i]) + strings[i + 1];
  return new Code(MAKER, text);
}

export function join(parts: readonly Code[], separator: Code = js`, `): Code {
  return new Code(MAKER, parts.map(textOf).join(separator.text));
}

/** An identifier, optionally numbered. */
export function identifier<Text extends string>(word: Literal<Text>, number?: number): Code {
  if (!/^[A-Za-z]\w*$/.test(word)) fail('LOGICAL_ERROR', 'Not an identifier');
  return new Code(MAKER, number === undefined ? word : `${word}${Math.trunc(number)}`);
}

/** Any text as a string literal in ASCII, which cannot end a script in a page either. Only artefacts hold literals. */
export function quoted(text: string): Code {
  const escaped = (found: string) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return new Code(MAKER, JSON.stringify(text).replace(/[^ -~]|</g, escaped));
}

/** The name of a property or an export, as it stands after a dot. Undefined if it cannot. */
export function propertyName(name: string): Code | undefined {
  return /^[A-Za-z_]\w*$/.test(name) && name !== '__proto__' ? new Code(MAKER, name) : undefined;
}

const ATOM = /^(\w+|[\d.]+)$/;

/** Whether the fragment is a name or a number, which is safe and free to repeat. */
export function isAtom(code: Code): boolean {
  return ATOM.test(code.text);
}

export const TRUE = js`true`;
export const FALSE = js`false`;

export function not(test: Code): Code {
  if (test === TRUE || test === FALSE) return test === TRUE ? FALSE : TRUE;
  return isAtom(test) ? js`!${test}` : js`!(${test})`;
}

function connect(tests: readonly Code[], operator: Code, neutral: Code, decisive: Code): Code {
  if (tests.includes(decisive)) return decisive;
  const rest = tests.filter((test) => test !== neutral);
  if (rest.length <= 1) return rest[0] ?? neutral;
  return js`(${join(rest, operator)})`;
}

/** Conjunction of tests, each of which binds at least as tightly as `&&`. */
export function all(tests: readonly Code[]): Code {
  return connect(tests, js` && `, TRUE, FALSE);
}

export function some(tests: readonly Code[]): Code {
  return connect(tests, js` || `, FALSE, TRUE);
}
