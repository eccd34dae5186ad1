/** What the `dictGet` family knows of a dictionary. */
import type { Field } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';

export interface Attribute extends Field {
  /** For a key that is not there. */
  readonly fallback: Value;
  readonly isInjective: boolean;
}

/** Plain data. */
export interface DictionaryShape {
  readonly name: string;
  /** What a key is looked up as: a UInt64, any values, an address among networks, or a text against patterns. */
  readonly keyKind: 'simple' | 'complex' | 'network' | 'pattern';
  readonly keys: readonly Field[];
  /** The first and the last point at which a row holds. */
  readonly range?: readonly [Field, Field];
  readonly attributes: readonly Attribute[];
  /** The position of the attribute that holds a key's parent. */
  readonly parent?: number;
}

/** A key's row. `attribute` gives the default where there is none. */
export interface Match<Node> {
  /** Under patterns, a row may have only some of the attributes. */
  has(attribute: number): Node;
  attribute(position: number): Node;
}

/** Each method takes values of exactly the right types, and is absent if the layout cannot do it. */
export interface DictionaryAccess<Node> {
  readonly shape: DictionaryShape;
  /** The parts of a key, then the point in a range. */
  find(key: readonly Node[]): Match<Node>;
  /** The key, then its parent, and so on. */
  ancestors?(key: Node): Node;
  /** Those at one depth below the key, or with 0 at any. */
  descendants?(key: Node, level: Node): Node;
  keysWith?(attribute: number, value: Node): Node;
  /** The attribute of each pattern that matches. */
  matches?(attribute: number, text: Node, limit: Node): Node;
}
