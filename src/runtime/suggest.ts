/** Edits between two names, where swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        current[j] = Math.min(current[j], before[j - 2] + 1);
      }
    }
    [before, previous] = [previous, current];
  }
  return previous[b.length];
}

/** A sentence to append to "Unknown x", naming the nearest known name; empty when none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let least = Math.min(4, Math.floor(name.length / 3) + 1) + 1;
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance < least && distance < name.length) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? '' : `. Did you mean '${nearest}'?`;
}
