import { fail } from '../../runtime/errors.ts';
import type { Command } from './chatter.ts';

/** Every statement takes effect at once. This follows what the client takes for a transaction, to tell it the truth. */
export class Transaction {
  isManual = false;
  #hasBegun = false;
  #hasChanges = false;

  get isOpen(): boolean {
    return this.#hasBegun || this.#hasChanges;
  }

  noteChange(): void {
    this.#hasChanges ||= this.#hasBegun || this.isManual;
  }

  apply(step: Command['transaction']): void {
    if (step === undefined) return;
    if (step === 'begin') this.#hasBegun = true;
    else if (step === 'manual') this.isManual = true;
    else if (step !== 'automatic') this.#end(step === 'rollback');
    else if (this.isManual) {
      this.isManual = false;
      this.#end(false);
    }
  }

  #end(undoes: boolean): void {
    const hasChanges = this.#hasChanges;
    [this.#hasBegun, this.#hasChanges] = [false, false];
    if (undoes && hasChanges)
      fail('NOT_IMPLEMENTED', 'There are no transactions: ROLLBACK has undone nothing, and the changes stay');
  }
}
