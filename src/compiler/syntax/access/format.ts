/** Statements about access as SQL. A password is never written. */
import { quoteString } from '../../../runtime/text/quote.ts';
import { phrase } from '../format-expression.ts';
import { formatName, formatNames } from '../format-tokens.ts';
import {
  type AccessStatement,
  type Clauses,
  CURRENT_USER,
  type EntityName,
  type Grant,
  type GrantedPrivilege,
  type HostRule,
  type ObjectPath,
  type ProfileElement,
  type QuotaInterval,
  type RoleSet,
} from './ast.ts';
import { UNIT_SECONDS } from './clauses.ts';

const listed = <Item>(items: readonly Item[], format: (item: Item) => string): string =>
  items.map(format).join(', ') || 'NONE';
const granteeText = (name: string): string => (name === CURRENT_USER ? 'CURRENT_USER' : formatName(name));
const valueText = (value: string): string => (/^\d+(\.\d+)?$/.test(value) ? value : quoteString(value));

function roleSetText({ all, names }: RoleSet, everyone = 'ALL'): string {
  return all
    ? phrase(everyone, names.length > 0 && `EXCEPT ${listed(names, granteeText)}`)
    : listed(names, granteeText);
}

export function pathText([database, table]: ObjectPath): string {
  const part = (name: string | undefined) => (name === undefined ? '*' : formatName(name));
  return database === '' ? part(table) : `${part(database)}.${part(table)}`;
}

export const entityNameText = ({ name, on }: EntityName): string =>
  phrase(granteeText(name), on && `ON ${pathText(on)}`);

const hostsText = (hosts: readonly HostRule[]): string =>
  listed(hosts, ({ kind, value }) => phrase(kind, value !== undefined && quoteString(value)));

function elementText(element: ProfileElement): string {
  if ('profile' in element) return `PROFILE ${formatName(element.profile)}`;
  const { name, value, min, max, writability } = element;
  const part = (word: string, text: string | undefined) => text !== undefined && `${word} ${valueText(text)}`;
  return phrase(formatName(name), part('=', value), part('MIN', min), part('MAX', max), writability);
}

function intervalText({ seconds, randomized, limits }: QuotaInterval): string {
  const [unit, length] = Object.entries(UNIT_SECONDS).findLast(([, size]) => seconds % size === 0) ?? ['SECOND', 1];
  const most = Object.entries(limits ?? {}).map(([resource, limit]) => `${resource} = ${limit}`);
  const ending = most.length > 0 ? `MAX ${most.join(', ')}` : limits ? 'TRACKING ONLY' : 'NO LIMITS';
  return phrase('FOR', randomized && 'RANDOMIZED', `INTERVAL ${seconds / length} ${unit.toLowerCase()}`, ending);
}

function clausesText(clauses: Clauses): string {
  const { renameTo, identified, hosts, addHosts, dropHosts, validUntil, defaultRoles, defaultDatabase } = clauses;
  const { grantees, settings, filter, restrictive, keyedBy, intervals, appliesTo } = clauses;
  return phrase(
    renameTo && `RENAME TO ${formatName(renameTo)}`,
    identified &&
      `IDENTIFIED WITH ${listed(identified, ({ method, secret }) => (method === 'kerberos' && secret ? `kerberos REALM ${quoteString(secret)}` : method))}`,
    validUntil && `VALID UNTIL ${quoteString(validUntil)}`,
    hosts && `HOST ${hostsText(hosts)}`,
    addHosts && `ADD HOST ${hostsText(addHosts)}`,
    dropHosts && `DROP HOST ${hostsText(dropHosts)}`,
    defaultRoles && `DEFAULT ROLE ${roleSetText(defaultRoles)}`,
    defaultDatabase !== undefined && `DEFAULT DATABASE ${defaultDatabase ? formatName(defaultDatabase) : 'NONE'}`,
    settings && `SETTINGS ${listed(settings, elementText)}`,
    grantees && `GRANTEES ${roleSetText(grantees, 'ANY')}`,
    restrictive !== undefined && `AS ${restrictive ? 'RESTRICTIVE' : 'PERMISSIVE'}`,
    filter !== undefined && `FOR SELECT USING ${filter || 'NONE'}`,
    keyedBy && (keyedBy.length > 0 ? `KEYED BY ${keyedBy.join(', ')}` : 'NOT KEYED'),
    intervals?.map(intervalText).join(', '),
    appliesTo && `TO ${roleSetText(appliesTo)}`,
  );
}

/** Neighbours on the same object name it once. */
export function privilegesText(privileges: readonly GrantedPrivilege[]): string {
  const texts = privileges.map(({ privilege, columns, on }, i) => {
    const continues = i + 1 < privileges.length && pathText(privileges[i + 1].on) === pathText(on);
    return phrase(privilege + (columns ? `(${formatNames(columns)})` : ''), !continues && `ON ${pathText(on)}`);
  });
  return texts.join(', ');
}

function grantText({ revokes, privileges, roles, grantees, option, replaces }: Grant): string {
  const what = roles ? roleSetText(roles) : privilegesText(privileges);
  const optional = `${roles ? 'ADMIN' : 'GRANT'} OPTION`;
  return revokes
    ? phrase('REVOKE', option && `${optional} FOR`, what, 'FROM', roleSetText(grantees))
    : phrase(
        'GRANT',
        what,
        'TO',
        roleSetText(grantees),
        option && `WITH ${optional}`,
        replaces && 'WITH REPLACE OPTION',
      );
}

export function accessLine(statement: AccessStatement): string {
  if (statement.kind === 'grant') return grantText(statement);
  if (statement.kind === 'setRole') return `SET ROLE ${statement.roles ? roleSetText(statement.roles) : 'DEFAULT'}`;
  const names = statement.names.map(entityNameText).join(', ');
  switch (statement.kind) {
    case 'defineEntities': {
      const { verb, what, optional, orReplace, clauses } = statement;
      const condition = optional && (verb === 'CREATE' ? 'IF NOT EXISTS' : 'IF EXISTS');
      return phrase(verb, what, condition, orReplace && 'OR REPLACE', names, clausesText(clauses));
    }
    case 'dropEntities':
      return phrase('DROP', statement.what, statement.optional && 'IF EXISTS', names);
    case 'showAccess':
      return statement.shows === 'GRANTS'
        ? phrase('SHOW GRANTS', names && `FOR ${names}`)
        : phrase('SHOW CREATE', statement.what, names);
  }
}
