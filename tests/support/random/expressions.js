/** Random expressions of a kind, over some columns. None can fail, and none depends on the order of rows. */
import { KINDS } from './tables.js';

const RELATIONS = ['=', '!=', '<', '<=', '>', '>='];
export const SCALAR_KINDS = ['int', 'int', 'big', 'float', 'text', 'text', 'date', 'money'];

export function literal(dice, kind) {
  const value = dice.pick(KINDS[kind].values);
  if (kind === 'int' || kind === 'text') return `(${value})`;
  return `CAST(${kind === 'money' ? `'${value}'` : value}, '${KINDS[kind].types[0]}')`;
}

export function expression(dice, columns, kind, depth = 2) {
  const own = columns.filter((column) => column.kind === kind);
  if (depth === 0 || dice.chance(0.45))
    return own.length > 0 && dice.chance(0.9) ? dice.pick(own).name : literal(dice, kind);
  const of = (wanted = kind) => expression(dice, columns, wanted, depth - 1);
  const general = [() => `if(${condition(dice, columns, depth - 1)}, ${of()}, ${of()})`];
  if (kind !== 'list') general.push(() => `coalesce(${of()}, ${of()})`);
  if (kind === 'int' || kind === 'text') general.push(() => `nullIf(${of()}, ${of()})`);
  const specific = {
    int: [
      () => `toInt32(${of()} ${dice.pick(['+', '-', '*'])} ${of()})`,
      () => `toInt32(${of(dice.pick(['int', 'big']))} % ${dice.pick([2, 3, 5])})`,
      () => `toInt32(intDiv(${of()}, 2))`,
      () => `toInt32(length(${of(dice.pick(['text', 'list']))}))`,
      () => `toInt32(${dice.pick(['toMonth', 'toYear', 'toDayOfWeek'])}(${of('date')}))`,
      () => `${of('list')}[${dice.pick([1, 2, -1])}]`,
      () => `${dice.pick(['least', 'greatest'])}(${of()}, ${of()})`,
    ],
    big: [
      () => `(${of()} ${dice.pick(['+', '-', '*'])} ${of(dice.pick(['int', 'big']))})`,
      () => `bitXor(${of()}, ${of()})`,
    ],
    float: [() => `(${of()} + ${of()})`, () => `(${of('int')} % 64 / 4)`, () => `negate(${of()})`],
    text: [
      () => `concat(${of()}, ${of()})`,
      () => `${dice.pick(['upper', 'lower'])}(${of()})`,
      () => `toString(${of('int')})`,
    ],
    date: [() => `toStartOfMonth(${of()})`],
    money: [() => `(${of()} ${dice.pick(['+', '-'])} ${of()})`],
    list: [
      () => `arrayFilter(e -> e ${dice.pick(RELATIONS)} ifNull(${of('int')}, 0), ${of()})`,
      () => `arrayMap(e -> toInt16(e + ifNull(${of('int')}, 1)), ${of()})`,
    ],
  };
  return dice.oneOf(...general, ...specific[kind]);
}

export function condition(dice, columns, depth = 2) {
  const kind = dice.chance(0.7) ? dice.pick(columns).kind : dice.pick(SCALAR_KINDS);
  const of = (wanted = kind) => expression(dice, columns, wanted, Math.max(depth - 1, 0));
  const inner = () => condition(dice, columns, depth - 1);
  if (depth > 0 && dice.chance(0.35))
    return dice.oneOf(
      () => `(${inner()} AND ${inner()})`,
      () => `(${inner()} OR ${inner()})`,
      () => `(NOT ${inner()})`,
    );
  const compare = () => `(${of()} ${dice.pick(RELATIONS)} ${of()})`;
  const listed = dice.pick(['int', 'big', 'text']);
  return dice.oneOf(
    compare,
    compare,
    compare,
    () => `(${of(dice.pick(SCALAR_KINDS))} IS ${dice.pick(['', 'NOT '])}NULL)`,
    () => `(${of(listed)} ${dice.pick(['', 'NOT '])}IN (${dice.times(2, 6, () => dice.pick(KINDS[listed].values))}))`,
    () => `(${of('text')} LIKE ${dice.pick(["'a%'", "'%b%'", "'_'"])})`,
  );
}

/** An aggregate call and the kind of its result. */
export function aggregate(dice, columns) {
  const kind = dice.pick(SCALAR_KINDS);
  const of = (wanted) => expression(dice, columns, wanted, 1);
  const call = (name, arg) =>
    dice.chance(0.2) ? `${name}If(${arg}, ${condition(dice, columns, 0)})` : `${name}(${arg})`;
  return dice.oneOf(
    () => ['toInt32(count())', 'int'],
    () => [`toInt32(${call(dice.pick(['count', 'uniqExact']), of(kind))})`, 'int'],
    () => [`toInt64(${call(dice.pick(['sum', 'sumDistinct', 'sumOrNull']), of(dice.pick(['int', 'big'])))})`, 'big'],
    () => [call('sum', of('float')), 'float'],
    () => [`toDecimal64(${call('sum', of('money'))}, 2)`, 'money'],
    () => [call(dice.pick(['min', 'max']), of(kind)), kind],
    () => [`toInt64(sumArray(${of('list')}))`, 'big'],
  );
}
