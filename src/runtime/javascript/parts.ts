/** What the converters of a type are put together from. */
export * from './acceptors.ts';
export * from './presenters.ts';
export * from './sinks.ts';
