import { fail, toMillraceError } from '../runtime/errors.ts';
import { checkTable, shown } from '../runtime/javascript/tables.ts';
import { MANIFEST, type Manifest, type WrittenPlan } from './artefact.ts';
import { type Call, type Extras, Run } from './run.ts';

const memberOf = (object: unknown, name: string): unknown => (object ? Reflect.get(Object(object), name) : undefined);

function rowsOf({ plan, tables: inputs }: Manifest<WrittenPlan>, extras: Extras, given: unknown, params: unknown) {
  const tables = inputs.map(({ key }) => {
    const data = memberOf(given, key) ?? fail('UNKNOWN_TABLE', `The query reads table ${key}, which was not given`);
    checkTable(key, data);
    return [key, data] as const;
  });
  const seed = Math.floor(Math.random() * 2 ** 32);
  const call: Call = { plan, extras, tables, late: [], kept: new Map(), now: Date.now(), seed };
  const acceptors = plan.acceptors();
  for (const [i, slot] of plan.late.entries()) {
    if (slot.kind === 'parameter') {
      const value = memberOf(params, slot.name);
      if (value === undefined) fail('UNKNOWN_QUERY_PARAMETER', `Parameter ${slot.name} has no value`);
      const accepted = acceptors[i]?.(value);
      if (accepted === undefined)
        fail(
          'BAD_QUERY_PARAMETER',
          `Parameter ${slot.name} is ${shown(value)}, which is not a value of ${slot.type.name}`,
        );
      call.late[i] = accepted;
    } else {
      const { types } = plan.programs[slot.program].result.shape;
      call.late[i] = extras.subqueryValue(slot, [...new Run(call, slot.program).blocks()], types);
    }
  }

  const rows: object[] = [];
  for (const block of new Run(call, 0).blocks()) plan.addRows(block, rows);
  return rows;
}

/** The function that an artefact exports for a query. */
export function queryFunction(manifest: Manifest<WrittenPlan>, extras: Extras) {
  const query = (tables: unknown, params: unknown): object[] => {
    try {
      return rowsOf(manifest, extras, tables, params);
    } catch (error) {
      throw toMillraceError(error);
    }
  };
  return Object.defineProperties(query, { name: { value: manifest.name }, [MANIFEST]: { value: manifest } });
}
