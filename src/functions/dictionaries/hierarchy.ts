/** Walking from a key to its parents or its children. */

const DEEPEST = 1000;

/** Yields each key whose parent it needs, and is given undefined for one that is not there. `none` is no key's parent. */
export function* climb(key: bigint, none: bigint | null): Generator<bigint, bigint[], bigint | null | undefined> {
  const chain: bigint[] = [];
  for (let current: bigint | null = key; current !== null && current !== none && chain.length < DEEPEST; ) {
    if (chain.includes(current)) break;
    const parent: bigint | null | undefined = yield current;
    if (parent !== undefined || chain.length > 0) chain.push(current);
    current = parent ?? null;
  }
  return chain;
}

export function ancestorsOf(
  key: bigint,
  none: bigint | null,
  parentOf: (key: bigint) => bigint | null | undefined,
): bigint[] {
  const climbing = climb(key, none);
  let step = climbing.next();
  while (!step.done) step = climbing.next(parentOf(step.value));
  return step.value;
}

/** Those at that depth, or with 0 all of them. */
export function descendantsOf(key: bigint, level: number, childrenOf: (key: bigint) => readonly bigint[]): bigint[] {
  const found: bigint[] = [];
  const visited = new Set<bigint>();
  const pending = [{ key, depth: 1 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visited.has(next.key)) continue;
    visited.add(next.key);
    const children = childrenOf(next.key);
    if (level === 0 || next.depth === level) for (const child of children) found.push(child);
    if (next.depth !== level)
      for (const child of children.toReversed()) pending.push({ key: child, depth: next.depth + 1 });
  }
  return found;
}
