import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import type { TableFunction } from './definition.ts';
import { file } from './file.ts';
import { format } from './format.ts';
import { generateRandom, nullFunction } from './generated.ts';
import { numbers, series, zeros } from './numbers.ts';
import { REMOTE_FUNCTIONS } from './remote.ts';
import { s3 } from './s3.ts';
import { s3Cluster } from './s3-cluster.ts';
import { SQL_SERVER_FUNCTIONS } from './sql-server.ts';
import { url } from './url.ts';
import { values } from './values.ts';

const TABLE_FUNCTIONS: readonly TableFunction[] = [
  file,
  format,
  numbers,
  zeros,
  series,
  generateRandom,
  nullFunction,
  url,
  values,
  s3,
  s3Cluster,
  ...SQL_SERVER_FUNCTIONS,
  ...REMOTE_FUNCTIONS,
];

const namesOf = ({ name, aliases = [] }: TableFunction): string[] => [name, ...aliases];

export function tableFunctionNamed(name: string): TableFunction | undefined {
  return TABLE_FUNCTIONS.find((candidate) =>
    namesOf(candidate).some((own) => own.toLowerCase() === name.toLowerCase()),
  );
}

export function findTableFunction(name: string): TableFunction {
  return (
    tableFunctionNamed(name) ??
    fail('UNKNOWN_FUNCTION', `Unknown table function ${name}${suggestion(name, TABLE_FUNCTIONS.flatMap(namesOf))}`)
  );
}
