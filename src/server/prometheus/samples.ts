/** The samples of one series, which a response may have millions of, so they are not objects. */
export class Samples {
  /** Each sample's milliseconds, then its value. */
  #numbers = new Float64Array(8);
  #length = 0;

  add(milliseconds: number, value: number): void {
    if (2 * this.#length === this.#numbers.length) {
      const larger = new Float64Array(2 * this.#numbers.length);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    this.#numbers[2 * this.#length] = milliseconds;
    this.#numbers[2 * this.#length++ + 1] = value;
  }

  /** In order, and one for each time: a write that was sent again has stored its samples twice. */
  each(visit: (milliseconds: number, value: number) => void): void {
    const numbers = this.#numbers;
    const order = new Int32Array(this.#length).map((_, i) => 2 * i).sort((a, b) => numbers[a] - numbers[b]);
    let last: number | undefined;
    for (const at of order) {
      if (numbers[at] !== last) visit(numbers[at], numbers[at + 1]);
      last = numbers[at];
    }
  }
}
