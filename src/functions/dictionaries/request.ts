/** Checking and converting the arguments of a call to a dictionary. */
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import {
  canBeNullable,
  type DataType,
  isText,
  NULL_TYPE,
  nullable,
  STRING,
  UINT32,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import type { Expander } from '../definition.ts';
import type { DictionaryAccess, Match } from './access.ts';

export class Request<Node> {
  readonly x: Expander<Node>;
  readonly dictionary: DictionaryAccess<Node>;
  readonly #name: string;
  readonly #args: Node[];
  /** For each Nullable part of a key, whether it is NULL. */
  readonly #nulls: Node[] = [];

  constructor(name: string, args: readonly Node[], x: Expander<Node>) {
    this.x = x;
    this.dictionary = x.dictionary ?? fail('ILLEGAL_TYPE_OF_ARGUMENT', `${name} takes the name of a dictionary`);
    this.#name = name;
    this.#args = args.slice(1);
  }

  get hasMore(): boolean {
    return this.#args.length > 0;
  }

  next(): Node {
    return this.#args.shift() ?? this.#wrongCount('few');
  }

  /** The positions of the attributes that the next argument names. */
  attributes(): number[] {
    const [node, { attributes, name: owner }] = [this.next(), this.dictionary.shape];
    const given = this.x.constantOf(node);
    const isTuple = this.x.typeOf(node).kind === 'Tuple' && Array.isArray(given);
    const names = attributes.map(({ name }) => name);
    return (isTuple ? given : [given]).map((value) => {
      if (typeof value !== 'string')
        return fail('ILLEGAL_TYPE_OF_ARGUMENT', `${this.#name} takes the constant name of an attribute`);
      const name = decodeUtf8(value);
      return names.includes(name)
        ? names.indexOf(name)
        : fail('BAD_ARGUMENTS', `Dictionary ${owner} has no attribute ${name}${suggestion(name, names)}`);
    });
  }

  /** The value in a type, which has to hold it exactly. */
  converted(node: Node, type: DataType): Node {
    const from = fullType(this.x.typeOf(node));
    const widens =
      from.kind === 'Int' &&
      type.kind === 'Int' &&
      (from.signed === type.signed ? from.bits <= type.bits : type.signed && from.bits < type.bits);
    if (this.x.typeOf(node).name === type.name) return node;
    const isLoose = widens || withoutNull(type).kind === 'Float' || from.name === type.name;
    return this.x.call(isLoose ? '_CAST' : 'accurateCast', [node, this.x.constant(STRING, encodeUtf8(type.name))]);
  }

  /** A part of a key. If it is NULL, so is the result. */
  keyPart(node: Node, type: DataType): Node {
    if (fullType(this.x.typeOf(node)).kind !== 'Nullable' || type.kind === 'Nullable')
      return this.converted(node, type);
    this.#nulls.push(this.x.call('isNull', [node]));
    return this.x.call('assumeNotNull', [this.converted(node, nullable(type))]);
  }

  /** Takes the key, and the point if the dictionary has ranges. */
  find(): Match<Node> {
    const { keyKind, keys, range, name } = this.dictionary.shape;
    const given = this.next();
    const parts = keyKind === 'simple' ? [given] : this.elementsOf(given);
    if (parts.length !== keys.length)
      fail('TYPE_MISMATCH', `The key of dictionary ${name} is (${keys.map(({ type }) => type.name).join(', ')})`);
    const key = parts.map((part, i) =>
      this.keyPart(part, keyKind === 'network' ? this.#addressType(part) : keys[i].type),
    );
    return this.dictionary.find(range ? [...key, this.keyPart(this.next(), range[0].type)] : key);
  }

  /** Anything but a tuple is its own only element. */
  elementsOf(node: Node): Node[] {
    const type = this.x.typeOf(node);
    return type.kind === 'Tuple'
      ? type.elements.map((_, i) => this.x.call('tupleElement', [node, this.x.constant(UINT32, i + 1)]))
      : [node];
  }

  /** Every argument must have been taken. */
  result(node: Node): Node {
    const { x } = this;
    if (this.hasMore) this.#wrongCount('many');
    if (this.#nulls.length === 0) return node;
    const type = x.typeOf(node);
    if (type.kind === 'Tuple') fail('UNSUPPORTED_METHOD', `${this.#name} takes a Nullable key only for one attribute`);
    const nothing = canBeNullable(withoutNull(type))
      ? x.constant(NULL_TYPE, null)
      : x.constant(type, defaultValue(type));
    return x.call('if', [this.#nulls.length > 1 ? x.call('or', this.#nulls) : this.#nulls[0], nothing, node]);
  }

  unsupported(): never {
    return fail('UNSUPPORTED_METHOD', `${this.#name} cannot be used on dictionary ${this.dictionary.shape.name}`);
  }

  #addressType(node: Node): DataType {
    const type = withoutNull(fullType(this.x.typeOf(node)));
    if (/^(IPv4|IPv6|UInt32|FixedString\(16\))$/.test(type.name)) return type;
    return fail(
      'TYPE_MISMATCH',
      `${this.#name} takes an IPv4 or an IPv6 here, not ${type.name}${isText(type) ? ': convert it with toIPv6' : ''}`,
    );
  }

  #wrongCount(how: 'few' | 'many'): never {
    return fail(
      'NUMBER_OF_ARGUMENTS_DOESNT_MATCH',
      `Function ${this.#name} has too ${how} arguments for dictionary ${this.dictionary.shape.name}`,
    );
  }
}
