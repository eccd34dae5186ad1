import type { ProfileElement, SettingRule } from '../../compiler/syntax/access/ast.ts';
import { privilegesText } from '../../compiler/syntax/access/format.ts';
import { fail } from '../../runtime/errors.ts';
import { applySettings, DEFAULT_SETTINGS, type Settings, valuesIn } from '../settings.ts';
import { type Entity, entityNamed, findEntity, includes, reachedRoles } from './entity.ts';
import { asGranted, covers, type GrantRule, holdsOn, type Path } from './grants.ts';

export interface AccessOptions {
  /** The profile that every user's settings begin with. */
  readonly defaultProfile: string;
  /** The server's, if it is not the system's. */
  readonly timeZone?: string;
  /** Whether a user whom no permissive policy of a table names sees its rows. */
  readonly readsWithoutPolicy: boolean;
}

/** A client must not have the server write where it likes. */
const FIXED: SettingRule = { name: 'generated_code_folder', writability: 'CONST' };

/** The rules, with those of each profile in the place of its name. */
function expanded(
  entities: readonly Entity[],
  elements: readonly ProfileElement[],
  within: readonly string[] = [],
): SettingRule[] {
  return elements.flatMap((element) => {
    if (!('profile' in element)) return [element];
    const profile = findEntity(entities, 'SETTINGS PROFILE', { name: element.profile });
    return within.includes(element.profile)
      ? []
      : expanded(entities, profile?.settings ?? [], [...within, element.profile]);
  });
}

/** A user with some roles switched on, and all that follows from that. It never changes. */
export class Principal {
  readonly user: Entity;
  readonly name: string;
  /** In the order of their names. */
  readonly currentRoles: readonly string[];
  /** The current roles, and those that they bring. */
  readonly enabledRoles: readonly Entity[];
  readonly quotas: readonly Entity[];
  /** What its sessions start with. */
  readonly settings: Settings;
  readonly #entities: readonly Entity[];
  readonly #options: AccessOptions;
  readonly #names: readonly string[];
  readonly #grants: readonly (readonly GrantRule[])[];

  /** Of the roles, only those that the user has count. Without any given, its default ones do. */
  constructor(entities: readonly Entity[], options: AccessOptions, name: string, roles?: readonly string[]) {
    const user = entityNamed(entities, 'USER', { name });
    const isCurrent = (role: string) =>
      roles?.includes(role) ?? (!user.defaultRoles || includes(user.defaultRoles, [role]));
    this.user = user;
    this.name = name;
    this.currentRoles = (user.roles ?? [])
      .map((role) => role.name)
      .filter(isCurrent)
      .sort();
    this.enabledRoles = reachedRoles(entities, this.currentRoles);
    this.#entities = entities;
    this.#options = options;
    this.#names = [name, ...this.enabledRoles.map((role) => role.name)];
    this.#grants = [user, ...this.enabledRoles].map(({ grants = [] }) => grants);
    this.quotas = this.#applying('QUOTA');
    this.settings = this.#initialSettings();
  }

  holds(privilege: string, path: Path = [], withOption = false): boolean {
    return holdsOn(this.#grants, 'every', privilege, path, withOption);
  }

  /** Whether it has the privilege on any part of the object. */
  holdsSome(privilege: string, path: Path = []): boolean {
    return holdsOn(this.#grants, 'some', privilege, path);
  }

  /** Any privilege on an object shows that it is there. */
  sees(path: Path): boolean {
    return this.holdsSome('ALL', path);
  }

  /** Whether it has a role WITH ADMIN OPTION. */
  administers(role: string): boolean {
    return [this.user, ...this.enabledRoles].some(({ roles = [] }) =>
      roles.some(({ name, admin }) => admin && name === role),
    );
  }

  refusal(privilege: string, path: Path = [], withOption = false): string {
    const needed = privilegesText([asGranted(privilege, path)]) + (withOption ? ' WITH GRANT OPTION' : '');
    return `${this.name}: Not enough privileges. This needs the grant ${needed}`;
  }

  require(privilege: string, path: Path = [], withOption = false): void {
    if (!this.holds(privilege, path, withOption)) fail('ACCESS_DENIED', this.refusal(privilege, path, withOption));
  }

  /** The condition that the row policies put on a table, if they put one. */
  rowFilter(table: Path): string | undefined {
    const isOnTable = ({ kind, on = [], filter }: Entity) =>
      kind === 'ROW POLICY' && Boolean(filter) && covers(on, table);
    const own = this.#applying('ROW POLICY').filter(isOnTable);
    const filters = (restricts: boolean) =>
      own.flatMap(({ filter, restrictive = false }) => (restrictive === restricts ? [`(${filter})`] : []));
    const permitted = filters(false).join(' OR ');
    if (!permitted && !this.#options.readsWithoutPolicy && this.#entities.some(isOnTable)) return '0';
    return [...(permitted ? [`(${permitted})`] : []), ...filters(true)].join(' AND ') || undefined;
  }

  #applying(kind: Entity['kind']): Entity[] {
    return this.#entities.filter((entity) => entity.kind === kind && includes(entity.appliesTo, this.#names));
  }

  #initialSettings(): Settings {
    const entities = this.#entities;
    const sources = [...this.#applying('SETTINGS PROFILE'), ...this.enabledRoles, this.user];
    const { timeZone, defaultProfile } = this.#options;
    const rules = expanded(entities, [
      { name: 'session_timezone', value: timeZone },
      { profile: defaultProfile },
      ...sources.flatMap(({ settings = [] }) => settings),
    ]);
    const merged = new Map<string, SettingRule>();
    for (const { name, min, max, writability } of rules) {
      const before = merged.get(name);
      merged.set(name, {
        name,
        min: min ?? before?.min,
        max: max ?? before?.max,
        writability: writability ?? before?.writability,
      });
    }
    const profile = (name: string) =>
      expanded(entities, [{ profile: entityNamed(entities, 'SETTINGS PROFILE', { name }).name }]);
    return {
      ...applySettings(DEFAULT_SETTINGS, valuesIn(rules)),
      rules: { constraints: [...merged.values(), FIXED], profile },
    };
  }
}
