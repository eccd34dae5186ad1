/** A tree of regular expressions, in which a node counts only where its parents match too. */
import { compileRegex } from '../../runtime/regex/engines.ts';
import type { Regex } from '../../runtime/regex/regex.ts';
import type { Value } from '../../runtime/types/value.ts';

export interface PatternNode {
  /** With its flags. */
  readonly pattern: string;
  /** For each attribute that it has: text, in which `\1` or `$1` stands for a group. */
  readonly values: readonly (string | undefined)[];
  readonly children: readonly PatternNode[];
}

const REFERENCE = /[\\$](\d)/g;

export const hasReferences = (text: string): boolean => text.search(REFERENCE) >= 0;

/**
 * Gives an attribute's values for a text: of the first leaf that matches, then of its parents, then of the other nodes in
 * the same way. A value that is only an empty group is undefined.
 */
export function patternMatcher(
  roots: readonly PatternNode[],
  attribute: number,
  parse: (text: string) => Value,
): (text: string, limit: number) => (Value | undefined)[] {
  const compiled = new Map<PatternNode, Regex>();
  function regexOf(node: PatternNode): Regex {
    const regex = compiled.get(node) ?? compileRegex(node.pattern);
    compiled.set(node, regex);
    return regex;
  }
  function filled(node: PatternNode, value: string, text: string): Value | undefined {
    if (!hasReferences(value)) return parse(value);
    const match = regexOf(node).searchIn(text)(0);
    const result = value.replace(REFERENCE, (_, group) => match?.[Number(group)] ?? '');
    return result === '' && value.length === 2 ? undefined : parse(result);
  }
  return (text, limit) => {
    const found: (Value | undefined)[] = [];
    /** The matching nodes above, whose values have not been given yet. */
    const above: PatternNode[] = [];
    const walk = (nodes: readonly PatternNode[]) => {
      for (const node of nodes) {
        if (found.length >= limit) return;
        if (!regexOf(node).test(text)) continue;
        above.push(node);
        walk(node.children);
        for (let next = above.pop(); next; next = above.pop()) {
          const value = next.values[attribute];
          if (value !== undefined && found.length < limit) found.push(filled(next, value, text));
        }
      }
    };
    walk(roots);
    return found;
  };
}
