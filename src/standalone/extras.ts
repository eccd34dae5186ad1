/** What only some queries need. */
export { conformed, indexed, sliced } from './blocks.ts';
export { linkAggregate, linkFunction } from './functions.ts';
export { readInput } from './input.ts';
export { readOwn } from './sources.ts';
export { subqueryValue } from './subqueries.ts';
