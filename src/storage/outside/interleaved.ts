/** The items of all, as they come. Each source is one item ahead at most. */
export async function* interleaved<Item>(sources: readonly AsyncGenerator<Item>[]): AsyncGenerator<Item> {
  const ready: (() => readonly [AsyncGenerator<Item>, IteratorResult<Item>])[] = [];
  let wake = () => {};
  const ask = (source: AsyncGenerator<Item>) =>
    source
      .next()
      .then(
        (result) => ready.push(() => [source, result]),
        (error) =>
          ready.push(() => {
            throw error;
          }),
      )
      .then(() => wake());
  sources.forEach(ask);
  for (let open = sources.length; open > 0; ) {
    while (ready.length === 0)
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    for (const [source, { done, value }] of ready.splice(0).map((outcome) => outcome())) {
      if (done) open--;
      else {
        void ask(source);
        yield value;
      }
    }
  }
}
