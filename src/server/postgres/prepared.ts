import type { Field } from '../../runtime/types/data-type.ts';
import { type Command, isQuery } from '../wire/chatter.ts';
import type { Conversation } from '../wire/conversation.ts';
import { type Fields, violation } from '../wire/fields.ts';
import { type Argument, NULL_ARGUMENT, Template } from '../wire/placeholders.ts';
import { isBinary, OID } from './columns.ts';
import { refuse } from './messages.ts';
import { argumentOf, isUntyped, sampleOf } from './parameters.ts';
import { Portal } from './portal.ts';

export const takeList = <Item>(body: Fields, take: () => Item): Item[] => Array.from({ length: body.big(2) }, take);

function takeFormats(body: Fields): number[] {
  const formats = takeList(body, () => body.big(2));
  return formats.every((format) => format <= 1) ? formats : violation('A format is neither text nor binary');
}

/** A statement that has been parsed, and has no values yet. */
export class Prepared {
  readonly #conversation: Conversation;
  readonly #command: Command;
  readonly #template: Template;
  readonly #declared: readonly number[];
  /** Set once the client has been told what to expect. */
  #description: { readonly oids: readonly number[]; readonly fields?: readonly Field[] } | undefined;

  constructor(conversation: Conversation, command: Command, oids: readonly number[]) {
    this.#conversation = conversation;
    this.#command = command;
    this.#template = new Template(command.sql ?? '', '$');
    conversation.check(this.#template);
    const length = Math.max(this.#template.count, oids.length);
    this.#declared = Array.from({ length }, (_, i) => oids[i] ?? OID.unspecified);
  }

  /** About how many bytes it takes to keep. */
  get size(): number {
    return this.#template.size + 16 * this.#declared.length;
  }

  /** The query is planned with values that stand in for the real ones: samples or, if those do not fit, NULLs. */
  async describe(): Promise<{ readonly oids: readonly number[]; readonly fields?: readonly Field[] }> {
    const { numeric } = this.#template;
    const oids = this.#declared.map((oid, i) => (!isUntyped(oid) ? oid : numeric.has(i) ? OID.int8 : OID.text));
    const fields = !isQuery(this.#command)
      ? undefined
      : await this.#fieldsWith(oids.map(sampleOf)).catch((error) => {
          if (!oids.includes(OID.text) || /^(QUERY_WAS_CANCELLED|TIMEOUT_EXCEEDED)$/.test(error.codeName)) throw error;
          return this.#fieldsWith(oids.map((oid) => (oid === OID.text ? NULL_ARGUMENT : sampleOf(oid))));
        });
    this.#description = { oids, fields };
    return this.#description;
  }

  /** Takes the rest of a Bind message. */
  bind(body: Fields): Portal {
    const formats = takeFormats(body);
    const given = takeList(body, () => {
      const size = body.take(4).readInt32BE();
      return size === -1 ? undefined : body.take(size);
    });
    const reading = { formats: takeFormats(body), described: this.#description?.fields };
    const { length } = this.#declared;
    if (given.length !== length || (formats.length > 1 && formats.length !== length))
      refuse('08P01', `The statement takes ${length} parameters, and was given ${given.length}`);
    const values = given.map((bytes, i) => {
      const inBinary = isBinary(formats, i);
      const oids = (inBinary && this.#description?.oids) || this.#declared;
      return argumentOf(oids[i], bytes, inBinary, this.#template.numeric.has(i));
    });
    const isSilent = this.#description && !this.#description.fields;
    const command = isSilent ? { ...this.#command, isSilent } : this.#command;
    return new Portal(this.#conversation, command, this.#template.bind(values), reading);
  }

  async #fieldsWith(values: readonly Argument[]): Promise<readonly Field[] | undefined> {
    let fields: readonly Field[] | undefined;
    await this.#conversation.run(this.#command, this.#template.bind(values), async (rows) => {
      fields = rows.fields;
    });
    return fields;
  }
}
