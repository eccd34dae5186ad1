/** Plain data as JavaScript text. */
import { Code, identifier, join, js, propertyName, quoted } from '../fragments/code.ts';
import { fail } from '../runtime/errors.ts';

/** In an object literal. A computed key makes `__proto__` one like any other. */
export const keyOf = (name: string): Code => propertyName(name) ?? js`[${quoted(name)}]`;

export function memberOf(object: Code, name: string): Code {
  const property = propertyName(name);
  return property ? js`${object}.${property}` : js`${object}[${quoted(name)}]`;
}

function primitive(value: unknown): Code {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number') return Object.is(value, -0) ? js`-0` : js`${value}`;
  if (typeof value === 'bigint') return js`BigInt(${quoted(String(value))})`;
  if (typeof value === 'boolean') return value ? js`true` : js`false`;
  if (value === null || value === undefined) return value === null ? js`null` : js`undefined`;
  return fail('LOGICAL_ERROR', `A ${typeof value} cannot be written into an artefact`);
}

/** Below this length, a name would save nothing. */
const WORTH_NAMING = 24;

/** Writes values. Equal objects of the kinds that `shares` picks are written once, and are then one object. */
export class Literals {
  readonly #names = new Map<string, Code>();
  readonly #declarations: Code[] = [];
  readonly #shares: (value: object) => boolean;

  constructor(shares: (value: object) => boolean) {
    this.#shares = shares;
  }

  /** To be placed before the code that the values are in. */
  get declarations(): readonly Code[] {
    return this.#declarations;
  }

  /** Code within the value stands for itself. */
  of(value: unknown): Code {
    if (typeof value !== 'object' || value === null) return primitive(value);
    if (value instanceof Code) return value;
    const code = this.#spelled(value);
    return this.#shares(value) && code.text.length >= WORTH_NAMING ? this.named(code) : code;
  }

  named(code: Code): Code {
    const known = this.#names.get(code.text);
    if (known) return known;
    const name = identifier('shared', this.#names.size);
    this.#names.set(code.text, name);
    this.#declarations.push(js`const ${name} = ${code};`);
    return name;
  }

  #spelled(value: object): Code {
    const list = (items: Iterable<unknown>) => js`[${join(Array.from(items, (item) => this.of(item)))}]`;
    if (Array.isArray(value)) return list(value);
    if (ArrayBuffer.isView(value)) {
      const kind = propertyName((value as Uint8Array)[Symbol.toStringTag]) ?? js``;
      return js`/* @__PURE__ */ ${kind}.from(${list(value as Uint8Array)})`;
    }
    if (Object.getPrototypeOf(value) !== Object.prototype)
      fail('LOGICAL_ERROR', `A ${value.constructor.name} cannot be written into an artefact`);
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return js`{ ${join(members.map(([name, member]) => js`${keyOf(name)}: ${this.of(member)}`))} }`;
  }
}
