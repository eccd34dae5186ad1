import { fail } from '../../runtime/errors.ts';

/** A part of the configuration, as XML has it. Messages name its place, and never its text, which may be a secret. */
export class Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly text: string;
  readonly children: readonly Element[];
  /** As in `users.alice.profile`. */
  readonly place: string;

  constructor(
    place: string,
    name: string,
    text = '',
    children: readonly Element[] = [],
    attributes: ReadonlyMap<string, string> = new Map(),
  ) {
    this.place = place;
    this.name = name;
    this.text = text;
    this.children = children;
    this.attributes = attributes;
  }

  all(name: string): Element[] {
    return this.children.filter((child) => child.name === name);
  }

  child(name: string): Element | undefined {
    return this.children.find((child) => child.name === name);
  }

  /** The children of a child, if there is one. */
  within(name: string): readonly Element[] {
    return this.child(name)?.children ?? [];
  }

  required(name: string): Element {
    return this.child(name) ?? fail('NO_ELEMENTS_IN_CONFIG', `The configuration's ${this.place} needs ${name}`);
  }

  string(name: string): string | undefined {
    return this.child(name)?.text;
  }

  integer(name: string, most = Number.MAX_SAFE_INTEGER): number | undefined {
    const child = this.child(name);
    if (child && !(/^\d+$/.test(child.text) && Number(child.text) <= most))
      child.invalid(`must be a whole number, at most ${most}`);
    return child && Number(child.text);
  }

  flag(name: string): boolean | undefined {
    const child = this.child(name);
    if (child && !/^(0|1|true|false|yes|no|on|off)$/i.test(child.text)) child.invalid('must be true or false');
    return child && /^(1|true|yes|on)$/i.test(child.text);
  }

  /** Refuses any other child, for where ignoring one might let more in than was meant. */
  allowOnly(...names: string[]): void {
    const stray = this.children.find(({ name }) => !names.includes(name));
    if (stray)
      fail(
        'UNKNOWN_ELEMENT_IN_CONFIG',
        `The configuration's ${stray.place} is not supported: ${this.name} takes ${names.join(', ')}`,
      );
  }

  invalid(problem: string): never {
    return fail('INVALID_CONFIG_PARAMETER', `The configuration's ${this.place} ${problem}`);
  }

  /** Reports a failure to make sense of it by its place. */
  reading<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      return this.invalid(`cannot be used: ${(error as Error).message}`);
    }
  }
}
